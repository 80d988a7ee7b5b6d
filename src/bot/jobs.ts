import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { isUrl } from '../config/trust.js';
import { UsageError } from '../core/errors.js';
import { withoutCredentials } from '../git/url.js';
import type { Options } from '../settings/options.js';
import { packageFile } from '../support/assets.js';
import { objectIn, objectOf, stringOf } from '../support/json.js';
import { startProgram } from '../support/program.js';

export interface Target {
  name: string;
  address: string;
}

export interface JobResult {
  /** Undefined if the scan gave no report. */
  isComplete?: boolean;
  findings: number;
  /** By the provider's verdict. */
  verdicts: Record<string, number>;
}

export class Jobs {
  readonly targets: readonly Target[];
  running: Target | undefined;
  private last: Promise<unknown> = Promise.resolve();

  /** Each of `given` is a path or a URL, with `NAME=` before it if its last part will not do as a name. */
  constructor(
    given: readonly string[],
    private readonly options: Options,
    private readonly signal: AbortSignal,
  ) {
    this.targets = given.map(targetOf);
    const twice = this.targets.find(
      ({ name }, index) => this.targets.findIndex((other) => other.name === name) < index,
    );
    if (twice) throw new UsageError(`Two targets are called ${twice.name}. Write one as NAME=TARGET`);
  }

  start(target: Target, verifies: boolean): Promise<JobResult> {
    this.running = target;
    const job = this.scan(target, verifies).finally(() => {
      this.running = undefined;
    });
    this.last = job.catch(() => {});
    return job;
  }

  /** So that a scan which is stopped can remove its clone. */
  async finished(): Promise<void> {
    await this.last;
  }

  private async scan({ address }: Target, verifies: boolean): Promise<JobResult> {
    const { store = '', config, verifyBaseUrl, verifyTrustRefusals } = this.options;
    const flags = [
      ...[`--store=${store}`, '--output-format=jsonl', '--redact', verifies ? '--verify' : '--no-verify'],
      ...config.map((file) => `--config=${file}`),
      ...verifyBaseUrl.map((each) => `--verify-base-url=${each}`),
      ...(verifyTrustRefusals ? ['--verify-trust-refusals'] : []),
    ];
    const args = [packageFile('bin/tartufo.js'), 'scan', ...flags, '--', address];
    const child = startProgram(process.execPath, args, { shares: 'stderr', signal: this.signal, isAwaited: true });
    child.stdin.end();
    const result: JobResult = { findings: 0, verdicts: {} };
    createInterface(child.stdout).on('line', (line) => {
      const { type, verification, complete } = objectIn(line);
      const verdict = stringOf(objectOf(verification).status);
      if (type === 'summary') result.isComplete = complete === true;
      if (type === 'finding') result.findings++;
      if (type === 'finding' && verdict) result.verdicts[verdict] = (result.verdicts[verdict] ?? 0) + 1;
    });
    const { failure } = await child.exit;
    if (failure) throw failure;
    return result;
  }
}

function targetOf(given: string): Target {
  const [, name, address] = /^(?:([\w.-]+)=)?(.+)$/s.exec(given) ?? [];
  if (existsSync(address)) return { name: name ?? basename(resolve(address)), address: resolve(address) };
  if (!isUrl(address ?? ''))
    throw new UsageError(`There is no file or folder ${address}. A target is a path or a repository's URL`);
  if (withoutCredentials(address) !== address)
    throw new UsageError("Leave the login out of a target's URL: the token goes in TARTUFO_GIT_TOKEN");
  return { name: name ?? basename(address, '.git'), address };
}
