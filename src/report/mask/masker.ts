/**
 * Masking is one step before any format, the store and the queue, so none of them holds a raw value. It takes two passes:
 * `note` learns each finding's secrets, and only then does `mask` hide them all in every finding. One pass would show a
 * password in a commit message whenever the finding that reveals it comes later.
 */

import type { Excerpt, Finding, MaskedFinding, Span } from '../../core/finding.js';
import { isMasked, STARS } from '../../core/finding.js';
import type { Summary } from '../../core/summary.js';
import type { SecretFinder } from '../../detect/secret-finder.js';
import { secretFinderFor } from '../../detect/secret-finder.js';
import type { Options } from '../../settings/options.js';
import { Extent } from '../extent.js';
import { secretIdOf } from '../secret-id.js';
import { markExcerpt, maskExcerpt, maskExcerptFurther } from './excerpt.js';
import { SHORTEST_VALUE } from './hashed-values.js';
import { isCommonWord, isNoise, KnownSecrets } from './known-secrets.js';
import { maskOptions } from './options.js';
import { maskSpans, maskValue, occurrences } from './spans.js';
import { secretsIn } from './text.js';

const MAX_REMEMBERED = 2000;
const TARGET_NOTE = /^(.*?)(The target's )(.*[\\/])?(.*)$/s;

/** What is known of a text that many findings share, such as a path or a commit message. */
interface SharedText {
  /** What detection finds in it. */
  found: Span[];
  /** Each is valid while `revision` is the masker's. */
  asName?: string;
  asText?: string;
  revision: number;
}

export class Masker {
  private readonly finder: SecretFinder;
  private readonly known = new KnownSecrets();
  private readonly shared = new Map<string, SharedText>();
  /** Counts the findings that were noted. */
  private revision = 0;

  /** The store finds its rows by the repository's name, so it needs that whole. */
  constructor(
    private readonly settings: Options,
    private readonly keeps?: 'repository',
  ) {
    this.finder = secretFinderFor(settings);
  }

  /** Learns what is secret in a finding. Gives it as `mask` takes it, with only as much of the excerpt as is wanted. */
  note(finding: Finding, extent: Extent = Extent.whole): Finding {
    const { known } = this;
    const { value, partner, commit, layer, byPath } = finding;
    this.revision++;
    if (isMasked(finding)) {
      if (!isNoise(finding) && !byPath) known.addMasked(finding);
      return finding;
    }
    if (commit) this.sharedText(commit.message);
    if (layer?.instruction) this.sharedText(layer.instruction);
    if (byPath) return finding;
    for (const secret of [value, partner ?? '']) known.add(secret, isNoise(finding));
    return { ...finding, excerpt: markExcerpt(finding, this.finder, known, extent) };
  }

  /** For what `note` gave, once every finding has been noted. */
  mask(finding: Finding): MaskedFinding {
    const { commit, layer, origin, partner, verification, byPath, hiddenBy, foundIn, document } = finding;
    const wasMasked = finding.secretId !== undefined;
    const own = byPath || wasMasked ? '' : finding.value;
    // `known` does not hunt these everywhere, but their own finding must not show them.
    const unhunted = hiddenBy || own.length < SHORTEST_VALUE ? own : '';
    const inNames = isCommonWord(own) ? (foundIn === 'name' ? own : '') : unhunted;
    const text = (raw: string): string => this.masked(raw, 'asText', unhunted, wasMasked);
    const name = (raw: string): string => this.masked(raw, 'asName', inNames, wasMasked);
    // The field goes before the spread, because V8 adds it much faster there.
    const masked: Finding = { secretId: undefined, ...finding, path: name(finding.path) };
    masked.secretId = secretIdOf(finding);
    if (byPath) [masked.value, masked.excerpt] = [name(finding.value), wholeExcerpt(name(finding.excerpt.text))];
    else if (wasMasked) masked.excerpt = maskExcerptFurther(finding.excerpt, this.known);
    else [masked.value, masked.excerpt] = [maskValue(own), maskExcerpt(finding.excerpt, this.known)];
    if (partner && !wasMasked) masked.partner = maskValue(partner);
    if (commit)
      masked.commit = {
        ...commit,
        message: text(commit.message),
        author: name(commit.author),
        email: name(commit.email),
      };
    if (layer?.instruction) masked.layer = { ...layer, instruction: text(layer.instruction) };
    // A link that is made of ids holds no secret by chance, but detection would take a long id for one.
    const link = (raw: string): string =>
      origin?.kind === 'post' && origin.id ? maskSpans(raw, this.known.inName(raw)).text : name(raw);
    if (finding.url) masked.url = link(finding.url);
    for (const key of ['branch', 'repository'] as const) {
      const raw = finding[key];
      if (raw && key !== this.keeps) masked[key] = name(raw);
    }
    if (document?.table)
      masked.document = { ...document, table: name(document.table), column: name(document.column ?? '') };
    if (origin)
      masked.origin = {
        ...origin,
        author: origin.author && name(origin.author),
        link: origin.link && link(origin.link),
      };
    if (verification) {
      const { reason, details } = verification;
      masked.verification = {
        ...verification,
        ...(reason && { reason: text(reason) }),
        ...(details && { details: Object.fromEntries(Object.entries(details).map(([key, raw]) => [key, text(raw)])) }),
      };
    }
    return masked as MaskedFinding;
  }

  /** Both passes, for findings that are in memory. */
  findings(findings: readonly Finding[]): MaskedFinding[] {
    return findings.map((finding) => this.note(finding)).map((finding) => this.mask(finding));
  }

  text(text: string): string {
    return this.masked(text, 'asText');
  }

  /** For a path or an address, in which a common word is no secret. */
  name(name: string): string {
    return this.masked(name, 'asName');
  }

  summary(summary: Summary): Summary {
    const mask = (text: string): string => this.name(text);
    return {
      ...summary,
      problems: summary.problems.map((skip) => ({ ...skip, path: mask(skip.path), detail: mask(skip.detail ?? '') })),
      warnings: summary.warnings.map(mask),
      ...(summary.notes && { notes: summary.notes.map((note) => this.closingNote(note)) }),
    };
  }

  /** Only the repository and the folders: a rule that matches everything must not hide the line that names its own file. */
  private closingNote(note: string): string {
    const [, repository, words, folders = '', rest] = TARGET_NOTE.exec(note) ?? [];
    if (words) return this.name(repository) + words + this.name(folders) + rest;
    return /^\d[\d,]* findings? below/.test(note) ? note : this.name(note);
  }

  /** The options, as a report may print them. */
  options(): Options {
    return maskOptions(this.settings, (text) => this.name(text));
  }

  private masked(text: string, as: 'asName' | 'asText', own = '', wasMasked = false): string {
    const shared = this.sharedText(text, wasMasked);
    if (shared.revision !== this.revision)
      Object.assign(shared, { asName: undefined, asText: undefined, revision: this.revision });
    const withSpans = (more: Span[]): string => {
      const known = as === 'asName' ? this.known.inName(text) : this.known.inText(text);
      return maskSpans(text, [...shared.found, ...known, ...more]).text;
    };
    const places = occurrences(text, own);
    if (places.length > 0) return withSpans(places);
    shared[as] ??= withSpans([]);
    return shared[as];
  }

  private sharedText(text: string, wasMasked = false): SharedText {
    const remembered = this.shared.get(text);
    if (remembered) return remembered;
    // Detection would take a mask for a value, and hide what is left of it.
    const found = wasMasked && text.includes(STARS) ? [] : secretsIn(text, this.finder);
    for (const { start, end } of found) this.known.add(text.slice(start, end), true);
    if (this.shared.size >= MAX_REMEMBERED) this.shared.clear();
    const shared = { found, revision: this.revision };
    this.shared.set(text, shared);
    return shared;
  }
}

function wholeExcerpt(text: string): Excerpt {
  return { text, firstLine: 1, value: { start: 0, end: text.length }, neighbours: [] };
}
