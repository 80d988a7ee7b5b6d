import { startProgram } from '../../support/program.js';
import { gitEnvironment } from '../environment.js';
import { cloneFailure, type Remote, STALL_SECONDS } from '../remote.js';
import { causeOf, endOf, NO_FILE } from './git.js';

/** It reads the credentials from its environment, so that no argument and no file holds them. */
const CREDENTIAL_HELPER =
  '!f() { test "$1" != get || printf "username=%s\\npassword=%s\\n" "$TARTUFO_CLONE_USERNAME" "$TARTUFO_CLONE_PASSWORD"; }; f';

const CONFIG = [
  'protocol.ext.allow=never',
  'protocol.fd.allow=never',
  `core.hooksPath=${NO_FILE}`,
  'core.fsmonitor=',
  'clone.rejectShallow=false',
  'http.lowSpeedLimit=1',
  `http.lowSpeedTime=${STALL_SECONDS}`,
];

/** As GitHub and Gitea, GitLab, and Bitbucket Data Center name them. */
const PULL_REFS = ['refs/pull/*/head', 'refs/merge-requests/*/head', 'refs/pull-requests/*/from'];

const NO_PROMPTS = {
  GIT_TERMINAL_PROMPT: '0',
  GCM_INTERACTIVE: 'never',
  SSH_ASKPASS: undefined,
  SSH_ASKPASS_REQUIRE: 'never',
};

/** A bare clone of every branch and tag. */
export async function cloneWithGit(
  program: string,
  remote: Remote,
  folder: string,
  { signal, interactive, pullRefs }: { signal?: AbortSignal; interactive?: boolean; pullRefs?: boolean },
): Promise<void> {
  const config = [...CONFIG, ...credentialConfig(remote)].flatMap((setting) => ['-c', setting]);
  const more = pullRefs ? PULL_REFS.map((refs) => `--config=remote.origin.fetch=+${refs}:${refs}`) : [];
  const args = [
    ...config,
    'clone',
    ...more,
    '--bare',
    '--quiet',
    '--no-local',
    '--template=',
    '--',
    remote.url,
    folder,
  ];
  const env = {
    ...gitEnvironment(false),
    ...(interactive ? {} : NO_PROMPTS),
    LC_ALL: 'C',
    GIT_NO_LAZY_FETCH: '1',
    TARTUFO_CLONE_USERNAME: remote.credentials?.username,
    TARTUFO_CLONE_PASSWORD: remote.credentials?.password,
  };
  // In a session of its own, ssh finds no terminal to ask on, and one signal reaches all of git's helpers.
  const child = startProgram(program, args, { env, signal, hasOwnSession: !interactive });
  child.stdin.end();
  child.stdout.resume();
  const ended = await endOf(child, signal);
  if (ended.code !== 0) throw cloneFailure(remote, causeOf(ended));
}

/** The empty value turns the user's own helpers off for this origin: they would store the token. */
function credentialConfig({ origin, credentials, username }: Remote): string[] {
  if (credentials) return [`credential.${origin}.helper=`, `credential.${origin}.helper=${CREDENTIAL_HELPER}`];
  return username ? [`credential.${origin}.username=${username}`] : [];
}
