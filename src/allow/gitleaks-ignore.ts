import type { Finding } from '../core/finding.js';
import type { Options } from '../settings/options.js';
import { signatureOf } from './signature.js';

const ENTRY = /^(?:([0-9a-f]{40}|[0-9a-f]{64}):)?(?:\.\/)?(.+):([^:]*):(\d+)$/i;

/** gitleaks may start or end a value at other places than we do. */
const isSameSecret = (one: string, other: string): boolean => one.includes(other) || other.includes(one);

/**
 * Entries of the form `[commit:]file:rule-id:line`. Our built-in rules have other ids than gitleaks', so an id counts
 * only where it names one of the user's own rules.
 */
export class GitleaksIgnore {
  /** For each place, the rules and values that are ignored there. Undefined stands for any. */
  private readonly places = new Map<string, { id: string | undefined; secret: string | undefined }[]>();

  private readonly accepted = new Set<string>();

  constructor({ gitleaksIgnore, ruleSet }: Options) {
    const ownIds = new Set(ruleSet.rules.map(({ id }) => id));
    for (const entry of gitleaksIgnore) {
      const [written, secret] = entry.split(/\n(.*)/s);
      const [, commit = '', path, id, line] = ENTRY.exec(written) ?? [];
      if (path === undefined) continue;
      const place = `${commit.toLowerCase()}:${path}:${line}`;
      this.places.set(place, [...(this.places.get(place) ?? []), { id: ownIds.has(id) ? id : undefined, secret }]);
    }
  }

  /** An entry names a line in a commit. The value that it accepted there stays accepted under the file's later names. */
  accepts(finding: Finding, names: readonly string[], nameLine: number): boolean {
    // gitleaks gives the line where its match begins, which is the name's for a rule that reads names.
    const lines = [...new Set([finding.line, nameLine])];
    const isNamed = names.some((name) => lines.some((line) => this.has(finding, name, line)));
    if (isNamed) this.accepted.add(finding.signature);
    return (
      isNamed || (this.accepted.size > 0 && names.some((name) => this.accepted.has(signatureOf(finding.value, name))))
    );
  }

  private has({ commit, foundIn, ruleId, value }: Finding, path: string, line: number): boolean {
    // gitleaks gives line 0 to a file that is reported for its name.
    const place = `:${path}:${foundIn === 'name' ? 0 : line}`;
    return [place, `${commit?.hash}${place}`].some((key) =>
      this.places.get(key)?.some(({ id = ruleId, secret = value }) => id === ruleId && isSameSecret(secret, value)),
    );
  }
}
