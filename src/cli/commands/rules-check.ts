import { setImmediate } from 'node:timers/promises';
import { loadRuleSet } from '../../config/rule-files/rule-set.js';
import { ExitCode } from '../../core/run.js';
import { printable, printableJson } from '../../report/printable.js';
import { readCatalog } from '../../rules/catalog.js';
import { checkCatalog, checkCustomRules, detectorFor, type RuleResult } from '../../rules-check/check.js';
import { checkEvidence } from '../../rules-check/evidence.js';
import type { Options } from '../../settings/options.js';
import { counted } from '../../support/numbers.js';
import type { Invocation } from '../invocation.js';
import { wantsJson } from './rules-list.js';

async function* resultsFor({ args, log }: Invocation, options: Options): AsyncIterable<RuleResult> {
  if (args.length === 0) {
    if (options.defaultRegexes) yield* checkCatalog(readCatalog(options.profile), options);
    yield* checkCustomRules(options.ruleSet.rules, options);
    return;
  }
  const files = args.map((path) => ({ path, trusted: true }));
  const { ruleSet } = await loadRuleSet({ files, maxConfigSize: options.maxConfigSize, onWarning: log.warn });
  yield* checkCustomRules(ruleSet.rules, options);
}

export async function run(invocation: Invocation): Promise<number> {
  const { args, signal, stdout, log } = invocation;
  const json = wantsJson(invocation);
  const options = await invocation.loadOptions(args.length > 0 ? undefined : { target: '.' });
  const results: RuleResult[] = [];
  const take = async (checked: AsyncIterable<RuleResult> | Iterable<RuleResult>): Promise<number> => {
    const before = results.length;
    for await (const result of checked) {
      results.push(result);
      for (const problem of json ? [] : result.problems)
        await stdout.write(`${printable(`${result.id}: ${problem}`)}\n`);
      // Lets Ctrl-C through.
      await setImmediate(undefined, { signal });
    }
    return results.length - before;
  };
  const rules = await take(resultsFor(invocation, options));
  const weighs = args.length === 0 && options.defaultRegexes && options.profile === 'default';
  const evidence = weighs ? await take(checkEvidence(detectorFor(options, { showFiltered: true }))) : 0;
  const failures = results.filter(({ problems }) => problems.length > 0).map(({ id, problems }) => ({ id, problems }));
  const trials = results.reduce((sum, result) => sum + result.trials, 0);
  const bare = results.filter((result) => result.trials === 0).length;
  if (json) await stdout.write(`${printableJson({ rules, ...(weighs && { evidence }), trials, failures })}\n`);
  else {
    const outcome = failures.length > 0 ? `${failures.length} failed` : 'none failed';
    const caveat = bare > 0 ? ` Without examples, and so only timed: ${bare}.` : '';
    const pieces = weighs ? ` and ${evidence} pieces of evidence` : '';
    log.info(`Checked ${counted(rules, 'rule')}${pieces} on ${counted(trials, 'text')}: ${outcome}.${caveat}`);
  }
  return failures.length > 0 ? ExitCode.findings : ExitCode.clean;
}
