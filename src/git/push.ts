// What a push sends, from what git tells a pre-push hook.
import { UsageError } from '../errors.js';
import type { HistoryScope } from './history.js';
import { IGNORE } from './plan.js';
import type { Repository } from './repository.js';
import { withoutCredentials } from './url.js';

/** One ref of a push. No `from`: the remote lacks the ref. No `to`: it is being deleted. */
export interface RefUpdate {
  from?: string;
  to?: string;
}

/** The local ref may be any revision, so it may hold spaces. */
const LINE = /^.+ ([0-9a-f]{40,64}) \S+ ([0-9a-f]{40,64})$/;

export function parseRefLines(text: string): RefUpdate[] {
  const lines = text.split('\n').map((line) => line.trim());
  return lines.flatMap((line, index) => {
    const match = LINE.exec(line);
    if (match) return { to: unlessZero(match[1]), from: unlessZero(match[2]) };
    if (!line) return [];
    throw new UsageError(
      `Line ${index + 1} of the input is not "LOCAL_REF LOCAL_ID REMOTE_REF REMOTE_ID", as git writes it`,
    );
  });
}

/** The pre-commit framework reads git's lines itself. For a push of a whole history it names only the branch. */
export function updateFromFramework(env: NodeJS.ProcessEnv): RefUpdate | undefined {
  const to = env.PRE_COMMIT_TO_REF || env.PRE_COMMIT_LOCAL_BRANCH;
  return to ? { from: unlessZero(env.PRE_COMMIT_FROM_REF), to: unlessZero(to) } : undefined;
}

/** The commits being sent: not those that this remote is known to have, on any of its branches. */
export async function scopeOfPush(
  repository: Repository,
  updates: readonly RefUpdate[],
  remote: string | undefined,
): Promise<HistoryScope> {
  const refs = remote ? await repository.listRefs(IGNORE) : [];
  const prefixes = (remote ? await namesOf(remote, repository) : []).map((name) => `refs/remotes/${name}/`);
  const tracking = refs.filter(({ name }) => prefixes.some((prefix) => name.startsWith(prefix))).map(({ id }) => id);
  return {
    include: updates.flatMap(({ to }) => to ?? []),
    exclude: [...updates.flatMap(({ from }) => from ?? []), ...tracking],
  };
}

/** For a push to a URL, git gives that URL as the remote's name. */
async function namesOf(remote: string, repository: Repository): Promise<string[]> {
  const plain = (url: string): string => withoutCredentials(url).replace(/^file:\/\/|(?:\.git)?\/*$/g, '');
  const remotes = await repository.remotes();
  if (remotes.has(remote)) return [remote];
  return [remote, ...[...remotes].filter(([, url]) => plain(url) === plain(remote)).map(([name]) => name)];
}

function unlessZero(id: string | undefined): string | undefined {
  return id && /[^0]/.test(id) ? id : undefined;
}
