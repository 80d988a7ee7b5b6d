import type { Confidence } from '../core/finding.js';
import { readCatalog } from '../rules/catalog.js';
import type { Options } from '../settings/options.js';
import { FORMATLESS_RULES } from './finders/formatless-rules.js';
import { ENTROPY_RULE_ID } from './match.js';
import { PERSONAL_RULES } from './personal/rules.js';

export interface ListedRule {
  id: string;
  name: string;
  /** A rule that goes by context has no fixed confidence: each value gets its own. */
  confidence: Confidence | 'varies';
  source: 'built-in' | 'custom';
  verifiable: boolean;
  link: string | null;
}

interface Described {
  id: string;
  name: string;
  confidence?: Confidence;
  verify?: unknown;
  link?: string;
}

const ENTROPY_RULE: Described = { id: ENTROPY_RULE_ID, name: 'High entropy', confidence: 'low' };

function listed(source: ListedRule['source'], { id, name, confidence, verify, link }: Described): ListedRule {
  return { id, name, confidence: confidence ?? 'varies', source, verifiable: verify !== undefined, link: link ?? null };
}

export function rulesOf({ profile, entropy, regex, defaultRegexes, pii, ruleSet }: Options): ListedRule[] {
  const builtIn: Described[] = entropy ? [ENTROPY_RULE] : [];
  if (regex && defaultRegexes)
    builtIn.push(...readCatalog(profile), ...(profile === 'default' ? FORMATLESS_RULES : []));
  if (pii) builtIn.push(...Object.entries(PERSONAL_RULES).map(([id, name]) => ({ id, name })));
  const custom = regex ? ruleSet.rules : [];
  return [
    ...builtIn.map((rule) => listed('built-in', rule)),
    ...custom.map((rule) => listed('custom', { ...rule, link: rule.asWritten?.link })),
  ];
}
