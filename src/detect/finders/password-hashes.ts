import { Candidate } from '../candidate.js';
import type { KeywordFinder, LineScan } from '../finder.js';
import { Specificity, type Verdict } from '../match.js';
import { formatlessVerdict } from './formatless-rules.js';

/** By keyword, what follows it. */
const SCHEMES: [keywords: string[], rest: string][] = [
  [['$2a$', '$2b$', '$2x$', '$2y$'], String.raw`[0-9]{2}\$[\w./]{53}`],
  [['$1$', '$apr1$'], String.raw`[\w./]{1,8}\$[\w./]{22}`],
  [['$5$', '$6$'], String.raw`(?:rounds=[0-9]{1,9}\$)?[\w./+]{1,32}\$[\w./]{43,86}`],
  [['$y$', '$7$'], String.raw`[\w./$]{1,120}\$[\w./]{43}`],
  [['$argon2', '$scrypt$', '$pbkdf2'], String.raw`[\w$=,.+/-]{8,120}\$[\w.+/]{22,172}={0,2}`],
  [['pbkdf2_sha', 'pbkdf2:sha', 'scrypt:'], String.raw`[\w:$]{1,24}\$[\w./+]{4,64}\$[\w+/]{27,128}={0,2}`],
  [['$P$', '$H$', '$S$'], String.raw`[\w./]{31,52}`],
  [['{SHA}', '{SSHA}', '{SMD5}', '{SSHA256}', '{SSHA512}'], '[A-Za-z0-9+/]{22,120}={0,2}'],
  // ASP.NET Identity
  [['AQAAAAEAA', 'AQAAAAIAA'], '[A-Za-z0-9+/]{73}=='],
];

/** A hash in one of the usual schemes, whole. It counts as a format, so that no piece of it is proposed by itself. */
export function passwordHashes(): KeywordFinder[] {
  const verdict: Verdict = { ...formatlessVerdict('password-hash'), specificity: Specificity.format };
  return SCHEMES.map(([keywords, rest]) => {
    let pattern: RegExp | undefined;
    return {
      triggers: keywords.map((keyword) => ({ keyword, matchCase: true })),
      find({ line, found }: LineScan, hits: readonly number[]): void {
        pattern ??= new RegExp(`(?:${keywords.join('|').replace(/[${}]/g, '\\$&')})${rest}`, 'y');
        for (const hit of hits) {
          pattern.lastIndex = hit;
          if (pattern.test(line.text)) found.push(new Candidate(line, hit, pattern.lastIndex, verdict));
        }
      },
    };
  });
}
