// Makes up secrets and the lines that hold them. The same seed gives the same set.
import { CHECKSUMS } from '../../src/detect/checksums.js';
import { expandTemplate, seededRandom } from '../../src/rules/template.js';
import { ASSIGNMENTS, KEY_PLACES, PASSWORD_PLACES } from './settings.js';

const KEY_NAMES =
  'api_key apikey secret_key client_secret access_token auth_token token secret app_key signing_key webhook_secret acme_key acme_token license_key api_key_prod encryption_key'.split(
    ' ',
  );
const PASSWORD_NAMES = 'password db_password passwd smtp_pass admin_pwd keystore_password passphrase root_pw'.split(
  ' ',
);
const KEYS = [
  '<hex:32>',
  '<hex:40>',
  '<hex:64>',
  '<HEX:32>',
  '<uuid>',
  '<alnum:16>',
  '<alnum:20>',
  '<alnum:24>',
  '<alnum:32>',
  '<alnum:48>',
  '<loweralnum:20>',
  '<loweralnum:32>',
  '<upperalnum:20>',
  '<alpha:24>',
  '<lower:32>',
  '<url:43>',
  '<base64:43>=',
  '<base64:22>==',
  'acme_<alnum:30>',
  '<alnum:8>.<alnum:32>',
  '<digit:8>:<hex:24>',
];
const ONE_TOKEN = /^[^\s"'`<>]+$/;

export function makePlants(catalog, wordLists, seed, formatlessCount) {
  const random = seededRandom(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const made = (template) => expandTemplate(template, random);
  const word = () => pick(pick(wordLists));
  const capital = () => word().replace(/./, (letter) => letter.toUpperCase());
  const passwords = [
    () => made(`${capital()}<digit:4>!`),
    () => made(`${word()}<digit:2>`),
    () => made(`${capital()}20<[012]:1><digit:1>`),
    () => made(`${word()}19<digit:2>`),
    () => made(`${capital()}-${capital()}-${capital()}-<digit:2>!`),
    () => made(`${capital()}<[_!*]:1>${capital()}<digit:2>`),
    () => `${word()}${word()}`.replaceAll('e', '3').replaceAll('o', '0'),
    () => `${word()}-${word()}-${word()}`,
    () => made('<alnum:12>'),
    () => made('<[A-Za-z0-9!#$%^*()+=?~]:18>'),
  ];

  function write(table, secret, name = '') {
    const [ending, line] = pick(Object.entries(table).flatMap(([key, lines]) => lines.map((each) => [key, each])));
    const camelName = name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
    const parts = { S: secret, NAME: name.toUpperCase(), camelName, name };
    // Where `name` is the syntax's own word, `NAME` stands for the secret's.
    const slots = /name"?: "?NAME/.test(line) ? /\b(?:S|NAME)\b/g : /(?<=-p)S\b|\b(?:S|NAME|camelName|name)\b/g;
    return { ending, setting: line, secret, text: line.replace(slots, (slot) => parts[slot]) };
  }

  function known(rule, template) {
    const example = made(template);
    const secret = rule.checksum ? CHECKSUMS[rule.checksum].seal(example) : example;
    const name = rule.near ? pick(rule.near) : 'item';
    if (ONE_TOKEN.test(secret) && /^\w+$/.test(name)) return write(ASSIGNMENTS, secret, name);
    const text = rule.near ? `${name} ${secret}` : secret;
    return { ending: pick(['env', 'yml', 'md']), setting: 'as in the catalog', secret, text };
  }

  const formatless = [
    () => write(ASSIGNMENTS, made(pick(KEYS)), pick(KEY_NAMES)),
    () => write(ASSIGNMENTS, pick(passwords)(), pick(PASSWORD_NAMES)),
    () => write(KEY_PLACES, made(pick(KEYS))),
    () => write(PASSWORD_PLACES, pick(passwords)()),
  ];
  return [
    ...catalog.flatMap((rule) => rule.examples.map((each) => ({ ...known(rule, each), kind: 'known', rule }))),
    ...Array.from({ length: formatlessCount }, (_, index) => ({
      ...formatless[index % 4](),
      kind: index % 2 ? 'password' : 'key',
    })),
  ];
}
