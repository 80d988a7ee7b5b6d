import { ConfigError } from '../core/errors.js';
import { readCatalog } from '../rules/catalog.js';
import type { CatalogRule } from '../rules/catalog-rule.js';
import type { Options } from '../settings/options.js';
import { type Call, faultInBase, parseRevoker, parseVerifier, type Revoker, type Verifier } from './verifier.js';

type Rule = Pick<CatalogRule, 'id' | 'verify' | 'revoke'>;

/** Each rule's verifier, with the user's settings applied. Every table is checked before anything is sent. */
export class Verifiers {
  private readonly builtIn = new Map<string, CatalogRule>(readCatalog('default').map((rule) => [rule.id, rule]));
  private readonly rules: Map<string, Rule>;
  private readonly verifiers = new Map<string, Verifier>();
  private readonly bases: Map<string, string>;

  constructor({ profile, ruleSet, verifyBaseUrl, verifyTrustRefusals }: Options) {
    // A rule that the user named takes its id over, verifier or none. A discovered one does not: its findings are marked.
    const named = ruleSet.rules.filter(({ isDiscovered }) => !isDiscovered);
    const builtIn = profile === 'classic' ? readCatalog(profile) : this.builtIn.values();
    this.rules = new Map([...ruleSet.rules, ...builtIn, ...named].map((rule) => [rule.id, rule]));
    this.bases = new Map(verifyBaseUrl.map(parseBase));
    const providers = new Set<string>();
    for (const rule of [...this.builtIn.values(), ...named]) {
      if (rule.verify === undefined) continue;
      const verifier = parseVerifier(rule.id, this.written(rule, 'verify'));
      providers.add(verifier.provider);
      if (this.rules.get(rule.id) !== rule) continue;
      // A user's rule that borrows a table has named the vendor by doing so.
      const isBorrowed = typeof rule.verify === 'string' && !this.catalogRule(rule.id);
      this.verifiers.set(rule.id, this.settled(verifier, verifyTrustRefusals, isBorrowed));
    }
    if ([...this.bases.keys()].some((provider) => !providers.has(provider)))
      throw new ConfigError(
        `verify-base-url names an unknown provider. These are known: ${[...providers].sort().join(', ')}`,
      );
  }

  hasRule(ruleId: string): boolean {
    return this.rules.has(ruleId);
  }

  /** The built-in rule with this id, unless a user's rule has taken the id over. */
  catalogRule(ruleId: string): CatalogRule | undefined {
    const rule = this.builtIn.get(ruleId);
    return rule === this.rules.get(ruleId) ? rule : undefined;
  }

  /** The verifier, or why there is none. */
  of(ruleId: string): Verifier | string {
    const verifier = this.verifiers.get(ruleId);
    if (verifier) return verifier;
    return this.builtIn.get(ruleId)?.verify
      ? 'no verifier: another rule has the id of the one that has it'
      : 'no verifier for this rule';
  }

  revokerOf(ruleId: string): Revoker | undefined {
    const rule = this.rules.get(ruleId);
    if (rule?.revoke === undefined) return undefined;
    // A built-in rule whose values cannot be verified has the provider of the rule whose table it shares.
    const lender = typeof rule.revoke === 'string' && this.catalogRule(ruleId) && this.builtIn.get(rule.revoke);
    const verifier = this.verifiers.get(ruleId) ?? (lender && parseVerifier(lender.id, this.written(lender, 'verify')));
    if (!verifier) return undefined;
    const revoker = parseRevoker(ruleId, this.written(rule, 'revoke'));
    return { ...revoker, call: this.rebased(revoker.call, verifier.provider) };
  }

  get ruleIds(): string[] {
    return [...this.verifiers.keys()];
  }

  /** In place of a table, a rule may name the built-in rule whose table it shares. */
  private written(rule: Rule, key: 'verify' | 'revoke'): unknown {
    const own = rule[key];
    if (typeof own !== 'string') return own;
    const lender = this.builtIn.get(own);
    if (lender?.[key]) return this.written(lender, key);
    throw new ConfigError(`${key} of the rule ${rule.id} must be a table, or the id of a built-in rule that has one`);
  }

  private settled(verifier: Verifier, trustsRefusals: boolean, isVendorNamed: boolean): Verifier {
    const { provider, call, regions } = verifier;
    const hasBase = this.bases.has(provider);
    const kinds = Object.entries(verifier.kinds).map(([prefix, kind]) => [
      prefix,
      this.settled(kind, trustsRefusals, isVendorNamed),
    ]);
    return {
      ...verifier,
      call: this.rebased(call, provider),
      regions: hasBase ? [] : regions,
      kinds: Object.fromEntries(kinds),
      hasBase,
      trustsRefusals: trustsRefusals || hasBase,
      isVendorNamed,
    };
  }

  private rebased(call: Call, provider: string): Call {
    return { ...call, base: this.bases.get(provider) ?? call.base };
  }
}

function parseBase(setting: string): [provider: string, base: string] {
  const [, provider, base] = /^([^=:/]+)=(.+?)\/*$/.exec(setting) ?? [];
  if (!base) throw new ConfigError('verify-base-url takes PROVIDER=URL, such as gitlab=https://gitlab.example.com');
  const fault = faultInBase(base);
  if (fault) throw new ConfigError(`verify-base-url for ${provider} ${fault}`);
  return [provider, base];
}
