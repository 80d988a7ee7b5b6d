// Personal data is found in a file's text as a whole, since bulk and a table's header count. A match never holds the
// value, only a stand-in, so no later step can show or store it.

import type { Options } from '../../settings/options.js';
import type { FilterId } from '../evidence/filters.js';
import { isAllowedInline } from '../inline-allow.js';
import { Line } from '../line.js';
import type { Match, Verdict } from '../match.js';
import { Specificity } from '../match.js';
import { findLists } from './lists.js';
import { findNumbers } from './numbers.js';
import type { Sighting } from './rules.js';
import { PERSONAL_RULES } from './rules.js';

const TEST_VALUE_FILTER: FilterId = 'placeholder';

export class PersonalData {
  /** One object for each combination, which lets packed matches share it. */
  private readonly verdicts = new Map<string, Verdict>();

  constructor(private readonly options: Options) {}

  find(bytes: Buffer): Match[] {
    const text = bytes.toString('latin1');
    let line: Line | undefined;
    return [...findNumbers(text), ...findLists(text)]
      .filter(({ ruleId }) => !this.options.disableRule.includes(ruleId))
      .sort((a, b) => a.start - b.start)
      .map((sighting) => {
        const { start, end, standIn } = sighting;
        if (!line || start > line.end) line = Line.around(bytes, start);
        const isAllowed = this.options.inlineAllow && isAllowedInline(line, sighting);
        return { start, end, value: standIn, verdict: this.verdictOf(sighting, isAllowed) };
      });
  }

  private verdictOf({ ruleId, confidence, isTestValue }: Sighting, allowedInline: boolean): Verdict {
    const isHidden = isTestValue && !this.options.disableFilter.includes(TEST_VALUE_FILTER);
    const key = `${ruleId} ${confidence} ${isHidden} ${allowedInline}`;
    const verdict = this.verdicts.get(key) ?? {
      ...{ ruleId, ruleName: PERSONAL_RULES[ruleId], confidence, specificity: Specificity.personal },
      personal: ruleId === 'email-list' || ruleId === 'phone-list' ? 'list' : 'number',
      ...(isHidden && { hiddenBy: TEST_VALUE_FILTER }),
      ...(allowedInline && { allowedInline }),
    };
    this.verdicts.set(key, verdict);
    return verdict;
  }
}
