import { CONFIDENCES, type Finding } from '../core/finding.js';
import { ExitCode } from '../core/run.js';
import type { Summary } from '../core/summary.js';
import type { Options } from '../settings/options.js';
import { counted } from '../support/numbers.js';

/** Decides the exit code. Every finding is reported, but only those at or above `fail-on` fail the scan. */
export class Gate {
  private below = 0;
  private rejected = 0;

  constructor(
    private readonly options: Options,
    private readonly passesRejected = false,
  ) {}

  /** One that its provider accepts fails the scan whatever its confidence. */
  add({ hiddenBy, confidence, verification }: Finding): void {
    const isBelow = CONFIDENCES.indexOf(confidence) > CONFIDENCES.indexOf(this.options.failOn);
    if (hiddenBy || verification?.status === 'live') return;
    if (this.passesRejected && verification?.status === 'rejected') this.rejected++;
    else if (isBelow) this.below++;
  }

  /** The summary with a note of what was let through, which no `quiet` hides. */
  noted(summary: Summary): Summary {
    if (this.below === 0) return summary;
    const verb = this.below === 1 ? 'does' : 'do';
    const note = `${counted(this.below, 'finding')} below ${this.options.failOn} confidence ${verb} not fail the scan (fail-on).`;
    return { ...summary, notes: [...(summary.notes ?? []), note] };
  }

  exitCode({ complete, findings }: Summary): number {
    if (!complete) return ExitCode.error;
    return findings > this.below + this.rejected ? this.options.exitCode : ExitCode.clean;
  }
}
