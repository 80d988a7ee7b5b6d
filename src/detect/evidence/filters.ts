/** The names under which noise is hidden, counted and turned off. Each piece of evidence against belongs to one. */
export const FILTER_IDS = [
  'checksum',
  'commit-id',
  'public-key',
  'encrypted',
  'sequence',
  'reference',
  'placeholder',
  'identifier',
  'embedded-data',
  'word-built',
  'url-part',
  'label',
  'bare-hash',
  'expression',
  'sample-word',
] as const;

export type FilterId = (typeof FILTER_IDS)[number];
