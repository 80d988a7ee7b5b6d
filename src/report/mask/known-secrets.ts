import type { Finding, MaskedFinding, Span } from '../../core/finding.js';
import { OWN_CONFIG, STARS } from '../../core/finding.js';
import { isPlainWords } from '../../detect/values/shapes.js';
import { secretIdOf } from '../secret-id.js';
import { decodedForms, encodedForms } from './forms.js';
import { HashedValues, SHORTEST_VALUE } from './hashed-values.js';
import { maskValue } from './spans.js';

/** A password such as `postgres` or `4821` is a folder's name by chance. A mask there would give it away and break the path. */
const COMMON_WORD = /^(?:[A-Za-z][a-z]{0,7}|[A-Z]{1,8}|[A-Za-z\d]{1,4})$/;
const ALPHANUMERIC = /[A-Za-z\d]+/g;
/** Noise is worth hunting only if it could be a password that a filter misjudged. */
const SHORTEST_NOISE = 6;
const ENCODED_RUN = /[A-Za-z\d+/]{8,}={0,2}/g;
/** Three ways to cut a text into what may be whole values: at spaces, also at quotes and brackets, also at separators. */
const WORDS = [/\S+/g, /[^\s"'`()<>[\]{}]+/g, /[^\s"'`()<>[\]{}=:/@,;]+/g];

/** The secrets that one report knows of, and where they stand in any text of it. */
export class KnownSecrets {
  private readonly values = new HashedValues();
  private readonly noise = new HashedValues();
  /** These values are masked only as whole words, and not in names. */
  private readonly commonWords = new Set<string>();
  /** Of findings that came masked, only the digest and the mask are known. */
  private readonly ids = new Set<string>();
  private readonly masks = new Set<string>();

  /** What a filter hid is noise. It is often a name or a path, so it is not hunted in those. */
  add(value: string, isNoise = false): void {
    for (const form of [value, ...decodedForms(value)]) this.addForm(form, isNoise);
  }

  private addForm(value: string, isNoise: boolean): void {
    if (value.length < SHORTEST_VALUE) return;
    if (isNoise) {
      if (value.length >= SHORTEST_NOISE && !isPlainWords(value)) this.noise.add(value);
    } else if (isCommonWord(value)) this.commonWords.add(value);
    else this.values.add(value);
  }

  addMasked({ secretId, value }: MaskedFinding): void {
    this.ids.add(secretId);
    this.masks.add(value);
  }

  /** In a path, a branch, an author or an address. */
  inName(name: string): Span[] {
    const byDigest = this.byDigest(name).filter(({ start, end }) => !isCommonWord(name.slice(start, end)));
    return [...this.values.in(name), ...this.encodedIn(name), ...byDigest];
  }

  inText(text: string): Span[] {
    const { commonWords } = this;
    const words = commonWords.size > 0 ? wordsIn(text, ALPHANUMERIC, (word) => commonWords.has(word)) : [];
    return [...this.values.in(text), ...this.noise.in(text), ...words, ...this.encodedIn(text), ...this.byDigest(text)];
  }

  /** The words that hide a value, each as short as it can be cut. Keeping every value's encodings would take more memory. */
  private encodedIn(text: string): Span[] {
    const hides = (word: string): boolean =>
      decodedForms(word).some((form) => this.commonWords.has(form) || this.values.in(form).length > 0);
    const spans = wordsIn(text, ENCODED_RUN, hides);
    if (!/[%\\&]/.test(text)) return spans;
    for (const pattern of WORDS.toReversed()) {
      const escaped = wordsIn(text, pattern, (word) => hides(word) && this.values.in(word).length === 0);
      spans.push(...escaped.filter((word) => !spans.some(({ start, end }) => start >= word.start && end <= word.end)));
    }
    return spans;
  }

  private byDigest(text: string): Span[] {
    if (this.ids.size === 0) return [];
    const words = WORDS.flatMap((pattern) => wordsIn(text, pattern, (word) => word.length >= SHORTEST_VALUE)).flatMap(
      (word) => ('.,;:!?'.includes(text[word.end - 1]) ? [word, { ...word, end: word.end - 1 }] : word),
    );
    const verdicts = new Map<string, boolean>();
    return words.filter(({ start, end }) => {
      const value = text.slice(start, end);
      if (!verdicts.has(value)) {
        // A mask or a plain word is nobody's password in another form.
        const isPlain = value.includes(STARS) || /^[A-Za-z_]*$/.test(value);
        const others = isPlain ? [] : [...decodedForms(value), ...encodedForms(value)];
        verdicts.set(
          value,
          [value, ...others].some((form) => this.hasDigestOf(form)),
        );
      }
      return verdicts.get(value);
    });
  }

  private hasDigestOf(value: string): boolean {
    return this.masks.has(maskValue(value)) && this.ids.has(secretIdOf({ value }));
  }
}

/** A finding that its provider rejects, or that a config accepts, is hidden too, yet as secret as any. */
export function isNoise({ hiddenBy, verification }: Finding): boolean {
  return hiddenBy !== undefined && hiddenBy !== OWN_CONFIG && hiddenBy !== 'min-confidence' && !verification;
}

export function isCommonWord(value: string): boolean {
  return COMMON_WORD.test(value);
}

function wordsIn(text: string, pattern: RegExp, isWanted: (word: string) => boolean): Span[] {
  const spans: Span[] = [];
  for (const { 0: word, index } of text.matchAll(pattern))
    if (isWanted(word)) spans.push({ start: index, end: index + word.length });
  return spans;
}
