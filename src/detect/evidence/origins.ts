/** Why a value was proposed: its format, its name or its place. */
import type { Candidate } from '../candidate.js';
import { ENTROPY_RULE_ID, Specificity } from '../match.js';
import type { NameRole } from '../values/names.js';
import { NAMED, SHAPELESS, type TextEvidence } from './piece.js';

/** Whether the value is given to a name of such a role, and does not merely follow one. */
function isCalled({ name, tie }: Candidate, ...roles: NameRole[]): boolean {
  return name.role !== undefined && roles.includes(name.role) && (tie === undefined || tie === 'operator');
}

export const ORIGINS: TextEvidence[] = [
  {
    id: 'known-format',
    says: 'it has a format that can hardly be anything else',
    on: ['token'],
    holds: ({ verdict }) => verdict.confidence === 'high',
    acts: ['sk_<>live_<alnum:24>'],
    spares: ['sk_<>test_<alnum:24>'],
  },
  {
    id: 'likely-format',
    says: 'it fits a known format',
    on: ['token'],
    holds: ({ verdict }) => verdict.confidence !== 'high',
    acts: ['sk_<>test_<alnum:24>'],
    spares: ['sk_<>live_<alnum:24>'],
  },
  {
    id: 'vendor-near',
    says: "it has the shape of a vendor's keys, and the vendor is named near it",
    on: ['vendor'],
    holds: ({ verdict }) => verdict.partner === undefined,
    acts: ['datadog = <hex:32>'],
    spares: ['api_key = <hex:32>'],
  },
  {
    id: 'beside-its-id',
    says: 'it stands beside the id that it goes with',
    on: ['vendor'],
    holds: ({ verdict }) => verdict.partner !== undefined,
    acts: ['AKIA<base32:16>,<alnum:20>/<alnum:19>'],
    spares: ['datadog = <hex:32>'],
  },
  {
    id: 'connection-string',
    says: "it is the password in a database's connection string",
    on: ['password'],
    holds: ({ verdict }) => verdict.specificity >= Specificity.format,
    acts: ['postgres:<>//shop:<alnum:12>@db/shop'],
    spares: ['ftp:<>//ops:<alnum:12>@host/'],
  },
  {
    id: 'password-name',
    says: 'its name says that it is a password',
    on: SHAPELESS,
    holds: (candidate) => !candidate.verdict.traits?.place && isCalled(candidate, 'password'),
    acts: ['db_pass<>word = "Harbor<digit:4>"', 'p<>w = "Harbor<digit:4>"', 'sen<>ha: Harbor<digit:4>'],
    spares: ['PWD_<>ADMIN=Harbor<digit:4>', 'proxy_pass = "<alnum:40>"'],
  },
  {
    id: 'secret-name',
    says: 'its name says that it is a credential',
    on: SHAPELESS,
    holds: (candidate) => isCalled(candidate, 'secret', 'signing'),
    acts: ['client_secret = "<hex:32>"', 'API key: <uuid>', '<key>API_KEY</key>\n<string><hex:32></string>'],
    spares: ['client_secret_id = "<hex:32>"'],
  },
  {
    id: 'key-name',
    says: 'its name calls it a key or a token',
    on: SHAPELESS,
    holds: (candidate) => isCalled(candidate, 'key'),
    acts: ['acme_token = "<hex:32>"', "define('LOGGED_IN_SALT', '<alnum:40>');"],
    spares: ['token_bucket = "<hex:32>"'],
  },
  {
    id: 'secret-word-near',
    says: 'a word for a secret stands near it',
    on: [...NAMED, 'bare'],
    holds: (candidate) =>
      !candidate.verdict.traits?.place &&
      candidate.verdict.ruleId !== ENTROPY_RULE_ID &&
      !isCalled(candidate, 'password', 'secret', 'signing', 'key'),
    acts: ['The key for staging was <hex:32> until May.', 'PWD_<>ADMIN=Harbor<digit:4>'],
    spares: ['api_key = "<hex:32>"', 'run("<alnum:40>")'],
  },
  {
    id: 'password-place',
    says: 'it stands where a URL, a command or a call takes a password',
    on: ['password'],
    holds: ({ verdict }) => verdict.traits?.place === 'syntax',
    acts: ['my<>sql -u shop -pHarbor<digit:4>', 'ftp:<>//ops:<alnum:12>@host/'],
    spares: ['feed add -u builder -<>p Harbor<digit:4>'],
  },
  {
    id: 'likely-place',
    says: 'it stands where a password often does',
    on: ['password'],
    holds: ({ verdict }) => verdict.traits?.place === 'guess',
    acts: ['feed add -u builder -<>p Harbor<digit:4>', 'users.create<>User(admin, "Harbor<digit:4>")'],
    spares: ['my<>sql -u shop -pHarbor<digit:4>'],
  },
  {
    id: 'auth-scheme',
    says: 'it follows a scheme such as Bearer or Basic',
    on: NAMED,
    holds: ({ verdict }) => verdict.traits?.place === 'header',
    acts: ['-H "Bearer <hex:32>"'],
    spares: ['token = "<hex:32>"'],
  },
  {
    id: 'secret-structure',
    says: "the file's structure says that it is a secret",
    on: NAMED,
    holds: ({ verdict }) => verdict.traits?.place === 'store',
    acts: ['kind: Secret\nstringData:\n  smtp: Harbor<digit:4>', 'user,password\nops,Harbor<digit:4>'],
    spares: ['kind: ConfigMap\ndata:\n  smtp: <alnum:40>'],
  },
  {
    id: 'no-name',
    says: 'nothing calls it a secret',
    on: ['bare'],
    filter: 'bare-hash',
    holds: ({ verdict }) => verdict.ruleId === ENTROPY_RULE_ID,
    acts: ['run("<alnum:40>")'],
    spares: ['The key for staging was <alnum:40> until May.'],
  },
];
