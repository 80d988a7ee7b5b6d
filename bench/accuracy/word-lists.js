// The words that planted passwords are made of: a dictionary of English, and BIP 39's lists for five more languages.
import { readFileSync } from 'node:fs';
import { wordlist as czech } from '@scure/bip39/wordlists/czech';
import { wordlist as english } from '@scure/bip39/wordlists/english';
import { wordlist as french } from '@scure/bip39/wordlists/french';
import { wordlist as italian } from '@scure/bip39/wordlists/italian';
import { wordlist as portuguese } from '@scure/bip39/wordlists/portuguese';
import { wordlist as spanish } from '@scure/bip39/wordlists/spanish';
import dictionary from 'word-list';

/** People leave the accents out of a password. */
const typed = (words) => words.map((word) => word.replace(/\p{M}/gu, '')).filter((word) => /^[a-z]{4,10}$/.test(word));

export const WORD_LISTS = [
  readFileSync(dictionary, 'utf8').split('\n'),
  english,
  spanish,
  french,
  italian,
  portuguese,
  czech,
].map(typed);
