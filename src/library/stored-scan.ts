import type { Week } from '../core/week.js';
import type { FindingSource } from '../pipeline/finding-source.js';
import type { Options } from '../settings/options.js';
import { scopeOf } from '../store/detection-digest.js';
import { needsWholeValues, ResumedSource } from '../store/resumed-source.js';
import type { ServiceAddress } from '../store/store.js';
import { Store } from '../store/store.js';
import { StoredSource } from '../store/stored-source.js';

/** What `--store` adds to a scan. */
export class StoredScan {
  private constructor(
    readonly store: Store,
    private readonly options: Options,
    private readonly name: string,
    private readonly whole: unknown,
  ) {}

  static async open(
    options: Options,
    target: { projectPath: string; whole?: unknown; service?: ServiceAddress },
  ): Promise<StoredScan> {
    const { projectPath: name, whole, service } = target;
    const store = await Store.open(options.store, { create: true });
    if (service) store.saveService(name, service);
    return new StoredScan(store, options, name, whole === undefined ? undefined : [name, whole]);
  }

  resumed(source: FindingSource): FindingSource {
    const { store, name, options } = this;
    return new ResumedSource(source, { store, name, needsWhole: needsWholeValues(options) });
  }

  recorded(source: FindingSource, recipients: readonly string[] | undefined): FindingSource {
    return new StoredSource(source, this.store, this.name, { scope: scopeOf(this.whole, this.options), recipients });
  }

  /** Of this source alone, unless the scan is of many. */
  weeks(): Week[] {
    return this.store.weeks({ ...this.options, repository: this.whole ? this.name : this.options.repository });
  }
}
