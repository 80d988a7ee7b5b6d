import { UsageError } from '../core/errors.js';
import type { Finding } from '../core/finding.js';
import type { Summary } from '../core/summary.js';
import { deliver } from '../notify/deliver.js';
import type { Notice } from '../notify/notice.js';
import { mostSerious, safeLink } from '../notify/notice.js';
import type { Recipient } from '../notify/recipients.js';
import { recipientsOf } from '../notify/recipients.js';
import { incompleteMessage, unreadPhrase } from '../report/closing.js';
import type { ReportContext } from '../report/context.js';
import { Extent } from '../report/extent.js';
import { createLinker } from '../report/links.js';
import { HeldFindings } from '../report/mask/held-findings.js';
import { Masker } from '../report/mask/masker.js';
import { SafeText } from '../report/safe-text.js';
import type { Options } from '../settings/options.js';
import type { Outbox } from '../store/outbox.js';
import { HttpError } from '../support/http/request.js';
import { counted } from '../support/numbers.js';
import type { Surroundings } from './surroundings.js';

type Outside = Pick<Surroundings, 'log' | 'signal'>;

/** Tells the recipients of `--notify` what one scan found. */
export class Notifier {
  private readonly recipients: Recipient[];
  private readonly masker: Masker;
  private held: HeldFindings | undefined;

  /** Made before the scan, so that a missing address does not waste one. */
  constructor(
    private readonly options: Options,
    private readonly outside: Outside,
  ) {
    this.recipients = recipientsOf(options);
    this.masker = new Masker(options);
  }

  get names(): string[] {
    return this.recipients.map(({ name }) => name);
  }

  /** Without a store, the findings are taken from the scan as they pass. */
  add(finding: Finding): void {
    this.held ??= new HeldFindings(this.masker, this.options);
    this.held.add(finding, Extent.none);
  }

  /** False if anyone could not be told. A store then keeps the findings for the next run. */
  async send(
    summary: Summary,
    target: Pick<ReportContext, 'projectPath' | 'remoteUrl'>,
    outbox?: Outbox,
  ): Promise<boolean> {
    const { projectPath: scan } = target;
    const linker = createLinker(await target.remoteUrl?.().catch(() => undefined));
    const upTo = outbox?.lastRow() ?? 0;
    const ofScan = mostSerious(this.held?.drain() ?? []);
    let isDelivered = true;
    for (const recipient of this.recipients) {
      const { counts, top } = outbox ? mostSerious(outbox.undelivered(recipient.name, scan, upTo)) : ofScan;
      // The store names the repository of every finding, and keeps that name whole.
      const own = top.map((finding) => (finding.repository === scan ? { ...finding, repository: undefined } : finding));
      const listed = this.masker.findings(own).map((finding) => ({ finding, link: safeLink(linker(finding)) }));
      const notice = { target: this.masker.name(scan), areNew: Boolean(outbox), counts, listed, ...gapsIn(summary) };
      const isTold =
        (listed.length === 0 && summary.complete) || (await this.tell(recipient, notice, outbox && listed.length > 0));
      if (isTold) outbox?.markDelivered(recipient.name, scan, upTo);
      isDelivered &&= isTold;
    }
    return isDelivered;
  }

  /** For a scan that ended in an error. */
  async sendFailure(commandLine: string, cause: string): Promise<void> {
    const safe = new SafeText({ ...this.options, redact: true });
    const notice = {
      target: safe.message(commandLine),
      areNew: false,
      counts: {},
      listed: [],
      incomplete: `It failed: ${safe.message(cause)}`,
    };
    for (const recipient of this.recipients) await this.tell(recipient, notice);
  }

  private async tell(recipient: Recipient, notice: Notice, isKept = false): Promise<boolean> {
    const { log, signal } = this.outside;
    try {
      await deliver(recipient, notice, signal);
      log.info(`Notified ${recipient.name}.`);
      return true;
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      log.error(`Could not notify ${recipient.name}: ${error.message}${isKept ? '. The next run sends it again' : ''}`);
      return false;
    }
  }
}

function gapsIn(summary: Summary): Pick<Notice, 'incomplete' | 'partial'> {
  if (!summary.complete) return { incomplete: incompleteMessage(summary) };
  if (summary.skipped.partial) return { partial: 'The search is partial.' };
  if (summary.skipped.history) return { partial: `${unreadPhrase(summary)}.` };
  return summary.unread ? { partial: `Not read: ${counted(summary.unread, 'file')}.` } : {};
}

/** Tells of a scan that ended in an error, if `--notify` asks for that and is not itself the cause. */
export async function notifyOfFailure(
  commandLine: string,
  cause: string,
  options: Options,
  outside: Outside,
): Promise<void> {
  try {
    await new Notifier(options, outside).sendFailure(commandLine, cause);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
  }
}
