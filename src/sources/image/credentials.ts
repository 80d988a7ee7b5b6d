import { ScanError } from '../../core/errors.js';
import { objectOf, stringOf } from '../../support/json.js';
import { NotInstalledError, startProgram } from '../../support/program.js';
import { type AuthConfig, authConfigs } from './auth-configs.js';
import type { ImageContext } from './image.js';
import { parseJson } from './parse-json.js';
import { DOCKER_HUB, registryHost } from './reference.js';

export interface RegistryLogin {
  /** `user:password` in base64. */
  basic?: string;
  /** An OAuth refresh token. */
  identityToken?: string;
  /** A bearer token, ready to use. */
  registryToken?: string;
}

export interface LoginContext extends ImageContext {
  /** A login may be for one namespace of a registry. */
  repository: string;
}

const HELPER_TIMEOUT_MS = 60_000;
const LONGEST_ANSWER = 2 ** 20;
const SCHEME = /^https?:\/\//;

export async function credentialsFor(host: string, context: LoginContext): Promise<RegistryLogin> {
  for await (const authConfig of authConfigs(context.warn)) {
    const credentials = await credentialsIn(authConfig, host, context);
    if (credentials) return credentials;
  }
  return {};
}

async function credentialsIn(
  { source, config, isDockers }: AuthConfig,
  host: string,
  context: LoginContext,
): Promise<RegistryLogin | undefined> {
  const matching = (table: unknown): unknown[] => entriesFor(table, host, context.repository, isDockers);
  const helper = stringOf(matching(config.credHelpers)[0] ?? config.credsStore);
  if (!/^[\w.-]*$/.test(helper)) throw new ScanError(`${source} names a credential helper that is no plain name`);
  const helped = helper && (await askHelper(helper, host, context));
  if (helped) return helped;
  return matching(config.auths)
    .map(credentialsOf)
    .find((credentials) => Object.values(credentials).some(Boolean));
}

/** The values whose keys cover the repository, the longest namespace first. */
function entriesFor(table: unknown, host: string, repository: string, isDockers: boolean): unknown[] {
  const rankOf = (key: string): number => {
    if (registryHost(key) !== host) return 0;
    // The path of a URL, as in `https://index.docker.io/v1/`, is no namespace.
    const namespace = SCHEME.test(key) ? '' : key.split('/').slice(1).filter(Boolean).join('/');
    if (!namespace) return key === host ? 3 : 2;
    if (`${repository}/`.startsWith(`${namespace}/`)) return 3 + namespace.length;
    return isDockers ? 1 : 0;
  };
  return Object.entries(objectOf(table))
    .filter(([key]) => rankOf(key) > 0)
    .sort(([a], [b]) => rankOf(b) - rankOf(a))
    .map(([, value]) => value);
}

function credentialsOf(entry: unknown): RegistryLogin {
  const { auth, username, password, identitytoken, registrytoken } = objectOf(entry);
  return {
    basic: stringOf(auth) || basicOf(username, password),
    identityToken: stringOf(identitytoken),
    registryToken: stringOf(registrytoken),
  };
}

function basicOf(user: unknown, password: unknown): string | undefined {
  return user ? Buffer.from(`${user}:${stringOf(password)}`).toString('base64') : undefined;
}

/** A helper that fails is worth only a warning: the image may be public. */
async function askHelper(name: string, host: string, context: ImageContext): Promise<RegistryLogin | undefined> {
  const program = `docker-credential-${name}`;
  const helper = startProgram(program, ['get'], { signal: context.signal });
  const timer = setTimeout(helper.stop, HELPER_TIMEOUT_MS);
  helper.stdin.end(host === DOCKER_HUB ? 'https://index.docker.io/v1/' : host);
  let output = '';
  helper.stdout.setEncoding('utf8').on('data', (text: string) => {
    output += text;
    if (output.length > LONGEST_ANSWER) helper.stop();
  });
  const { code, failure } = await helper.exit;
  clearTimeout(timer);
  context.signal?.throwIfAborted();
  if (code !== 0) {
    const cause = failure instanceof NotInstalledError ? `${program} is not on PATH` : failure?.message;
    if (!/credentials not found/i.test(output))
      context.warn(`${cause ?? `${program} failed`}, so its login is not used`);
    return undefined;
  }
  const { Username, Secret } = objectOf(output && parseJson(output, `The answer of ${program}`));
  if (!Secret) return undefined;
  return Username === '<token>' ? { identityToken: stringOf(Secret) } : { basic: basicOf(Username, Secret) };
}
