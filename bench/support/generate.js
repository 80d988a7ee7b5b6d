// Made-up inputs for the benchmarks. The same on every run.
import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';

export const digestOf = (seed) => createHash('sha512').update(String(seed)).digest();

/** Something shaped like an AWS key id, which is a finding in either profile. */
export function madeUpKey(seed) {
  const letters = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
  return `AKIA${Array.from(digestOf(seed).subarray(0, 16), (byte) => letters[byte & 31]).join('')}`;
}

/** Makes a repository with one commit for each `{ path: content }` that `commits` gives. */
export async function importHistory(folder, commits, settings = []) {
  execFileSync('git', ['init', '--quiet', '--initial-branch=main', folder]);
  const args = [...settings.flatMap((setting) => ['-c', setting]), 'fast-import', '--quiet'];
  const importer = spawn('git', args, { cwd: folder, stdio: ['pipe', 'inherit', 'inherit'] });
  let time = 1.7e9;
  for (const files of commits) {
    let commit = `commit refs/heads/main\ncommitter Test Author <author@example.test> ${time++} +0000\ndata 6\nChange\n`;
    for (const [path, content] of Object.entries(files)) {
      commit +=
        content === null ? `D ${path}\n` : `M 100644 inline ${path}\ndata ${Buffer.byteLength(content)}\n${content}\n`;
    }
    if (!importer.stdin.write(commit)) await once(importer.stdin, 'drain');
  }
  importer.stdin.end();
  const [code] = await once(importer, 'close');
  if (code !== 0) throw new Error('git fast-import failed');
}
