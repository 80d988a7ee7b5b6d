import { GitError } from '../../core/errors.js';
import type { Exit, Program } from '../../support/program.js';
import { startProgram } from '../../support/program.js';
import { gitEnvironment } from '../environment.js';
import type { Complaints } from '../repository.js';

/** Git for Windows knows this name too. */
export const NO_FILE = '/dev/null';

/** Nothing that the repository configures may run or reshape history, and git's memory stays bounded. */
const READ_ONLY_CONFIG = [
  'core.fsmonitor=',
  'core.useReplaceRefs=false',
  'core.commitGraph=false',
  'core.warnAmbiguousRefs=false',
  'advice.graftFileDeprecated=false',
  'diff.relative=false',
  'core.packedGitLimit=96m',
  'core.packedGitWindowSize=8m',
  'core.deltaBaseCacheLimit=32m',
  'core.bigFileThreshold=16m',
].flatMap((setting) => ['-c', setting]);

const READ_ONLY_ENV = {
  LC_ALL: 'C',
  GIT_FLUSH: '0',
  // Without optional locks the index is never written, so no hook runs.
  GIT_OPTIONAL_LOCKS: '0',
  GIT_NO_REPLACE_OBJECTS: '1',
  GIT_GRAFT_FILE: NO_FILE,
  GIT_REF_PARANOIA: '1',
  GIT_NO_LAZY_FETCH: '1',
  // Older versions know no GIT_NO_LAZY_FETCH. This leaves them no protocol to fetch with.
  GIT_ALLOW_PROTOCOL: 'none',
};

/** What git says, while still exiting 0, when it has passed over something. */
const DAMAGE =
  /^(error|fatal):|^warning: (ignoring (broken ref|ref with broken name)|could not open directory|.*\b(packfile|index file)\b)/;

/** How a git ended. Throws if it was stopped or never started, since its silence would pass for an answer. */
export async function endOf({ exit }: Program, signal: AbortSignal | undefined): Promise<Exit> {
  const ended = await exit;
  signal?.throwIfAborted();
  if (ended.failure) throw new GitError(ended.failure.message, { cause: ended.failure });
  return ended;
}

/** The gist of what a failed git said, on one line. */
export function causeOf({ code, stderr, killedBy }: Exit): string {
  const said = killedBy ? `${stderr}\nkilled by ${killedBy}` : stderr;
  const lines = said.split('\n').filter((line) => line.trim() && !line.startsWith('hint:'));
  const gist = [...new Set(lines.map((line) => line.replace(/^(fatal|error): /, '').trim()))].slice(-4);
  return gist.join('; ').replace(/:; /g, ': ') || `git exited with status ${code}`;
}

/** Passes on what a git that succeeded wrote to stderr. */
export function relay(stderr: string, complaints: Complaints): void {
  for (const line of stderr.split('\n')) {
    if (DAMAGE.test(line)) complaints.unreadable('(repository)', `git says "${line}"`);
    else if (line.startsWith('warning: ')) complaints.warn(`git: ${line.slice('warning: '.length)}`);
  }
}

/** Runs the system's git in one repository, to read it. */
export class Git {
  private environment: NodeJS.ProcessEnv | undefined;

  constructor(
    private readonly program: string,
    readonly folder: string,
    private readonly inherit: boolean,
    readonly signal?: AbortSignal,
  ) {}

  /** Made on first use, since most commits start no git. */
  get env(): NodeJS.ProcessEnv {
    this.environment ??= Object.assign(gitEnvironment(this.inherit), READ_ONLY_ENV);
    return this.environment;
  }

  start(args: readonly string[]): Program {
    const { env, signal } = this;
    const all = ['-C', this.folder, '--no-pager', ...READ_ONLY_CONFIG, ...args];
    return startProgram(this.program, all, { env, signal });
  }

  /** Hands the output over as it comes, and tells how git ended. */
  async pipe(args: readonly string[], input: string, take: (data: Buffer) => void): Promise<Exit> {
    const child = this.start(args);
    child.stdout.on('data', take);
    child.stdin.end(input);
    return endOf(child, this.signal);
  }

  async attempt(
    args: readonly string[],
    input = '',
    encoding: BufferEncoding = 'utf8',
  ): Promise<Exit & { stdout: string }> {
    const parts: Buffer[] = [];
    const exit = await this.pipe(args, input, (data) => parts.push(data));
    return { ...exit, stdout: Buffer.concat(parts).toString(encoding) };
  }

  /** The output of a command that must succeed. Without `complaints` to tell, a report of damage is a failure too. */
  async output(args: readonly string[], complaints?: Complaints, encoding?: BufferEncoding): Promise<string> {
    const result = await this.attempt(args, '', encoding);
    const damaged = !complaints && result.stderr.split('\n').some((line) => DAMAGE.test(line));
    if (result.code !== 0 || damaged) throw new GitError(`git ${args[0]} failed in ${this.folder}: ${causeOf(result)}`);
    if (complaints) relay(result.stderr, complaints);
    return result.stdout;
  }
}
