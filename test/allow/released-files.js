// Files whose secret is now cut otherwise than release 35ea306 cut it. The fixtures under test/fixtures/35ea306 are what
// that release wrote for them, so neither a template nor its place in the list may change.
import { madeUp } from '../support/secrets.js';

const TEMPLATES = {
  'escaped.json': '{"pass<>word": "Ab3<alnum:9>\\"Zq<alnum:5>7!dnxb"}',
  'doubled.yml': "pass<>word: 'Ab3<alnum:9>''Zq<alnum:5>7'",
  'spaces.yml': 'pass<>word: Ab3<alnum:9> Zq<alnum:4>7!Ii5k',
  'gitlab.txt': 'gldt-<url:36>.01.10<loweralnum:7>',
  'atlassian.properties': 'jira=ATATT3<url:177>\\=<HEX:8>',
  'azure.txt': '1.A<alnum:53>.Ag<alnum:700>',
};

export const RELEASED_FILES = Object.fromEntries(
  Object.entries(TEMPLATES).map(([path, template], index) => [path, `${madeUp(template, index + 1)}\n`]),
);
