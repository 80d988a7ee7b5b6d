import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { pdfPieces } from '../../bench/support/pdf.js';
import { scanJson } from '../support/command.js';
import { madeUp } from '../support/secrets.js';
import { makeFolder } from '../support/workspace.js';

export const password = (seed) => madeUp('Harbor-<alnum:9><digit:2>', seed);

/** Runs a shell script among these files, and gives a reader for what it wrote. */
export function make(script, files = {}) {
  const cwd = makeFolder(files);
  execFileSync('sh', ['-ec', script], { cwd, stdio: 'pipe' });
  return (...names) => Object.fromEntries(names.map((name) => [name, readFileSync(join(cwd, name))]));
}

export function sqlite(script) {
  const path = join(makeFolder(), 'app.db');
  const database = new Database(path);
  database.exec(script);
  database.close();
  return readFileSync(path);
}

export const pdf = (...pages) => Buffer.concat([...pdfPieces(pages.length, (index) => pages[index])]);

export const scanFiles = (files, ...flags) => scanJson(['scan-folder', makeFolder(files), ...flags]);

/** By value, where it was found. */
export const placesOf = ({ findings }) =>
  Object.fromEntries(findings.map(({ matched_string, document }) => [matched_string, document]));

export const problemsOf = ({ report }) => report.summary.problems.map(({ path, reason }) => `${path} ${reason}`);
