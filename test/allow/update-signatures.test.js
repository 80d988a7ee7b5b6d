import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { signatureOf } from '../../dist/index.js';
import { toml } from '../config/support.js';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId, madeUp, randomString } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { git, makeFolder, makeRepo, writeFiles } from '../support/workspace.js';

const RANDOM = randomString(1);
const CURRENT = signatureOf(RANDOM, 'a.txt');
const STALE = madeUp('<hex:64>', 2);
const listing = (...lines) => toml('exclude-signatures = [', ...lines.map((line) => `  ${line}`), ']');
const quoted = (signatures) => signatures.map((signature) => `"${signature}",`);

async function update(cwd, ...args) {
  const result = await tartufo(['update-signatures', ...args], { cwd });
  return { ...result, config: readFileSync(join(cwd, 'tartufo.toml'), 'utf8') };
}

test('old signatures are rewritten, repeats dropped, and what matches nothing is listed until it is pruned', async () => {
  const [added, removed] = [...'+-'].map((mark) => signatureOf(mark + RANDOM, 'a.txt'));
  const before = listing(
    '# Ours',
    `"${removed}",`,
    `{signature = '${added}', reason = 'Fixture'}, # keep`,
    `"${STALE}", # old`,
  );
  const repo = makeRepo();
  repo.commit({ 'a.txt': `${RANDOM}\n`, 'tartufo.toml': before });

  const listed = await update(repo.path, '--no-update-configuration', '--prune');
  expect(listed).toMatchObject({ code: 0, config: before });
  expect(listed.stdout.trim().split('\n')).toEqual([
    `tartufo.toml:4: ${removed} is repeated`,
    `tartufo.toml:5: ${added} is now ${CURRENT}`,
    `tartufo.toml:6: ${STALE} matches nothing`,
  ]);
  const kept = `{signature = '${CURRENT}', reason = 'Fixture'}, # keep`;
  expect((await update(repo.path, '--no-remove-duplicates')).config).toBe(
    listing('# Ours', `"${CURRENT}",`, kept, `"${STALE}", # old`),
  );
  expect((await update(repo.path, '--prune')).config).toBe(listing('# Ours', kept));
  expect((await scanJson(['scan-local-repo', repo.path])).code).toBe(0);
});

test('pruning keeps what only one profile, an old name, a patch header or the working copy needs', async () => {
  const [checksum, name] = [madeUp('<hex:40>', 3), `${randomString(5)}.txt`];
  const repo = makeRepo();
  repo.commit({
    'ci.yml': `uses: acme/build@${checksum}\n`,
    'old.txt': awsKeyId(1),
    [name]: '',
    'value.txt': awsKeyId(2),
  });
  repo.commit({ 'old.txt': null, 'new.txt': awsKeyId(1) }, `Use ${awsKeyId(4)}`);
  const inMessage = (await scanJson(['scan-local-repo', repo.path])).findings.find(
    (finding) => finding.found_in === 'message',
  );
  const needed = [
    signatureOf(checksum, 'ci.yml'),
    inMessage.signature,
    signatureOf(awsKeyId(1), 'old.txt'),
    signatureOf(`a/${randomString(5)}`, name),
    signatureOf(awsKeyId(3), 'uncommitted.txt'),
    awsKeyId(2),
  ];
  repo.write({ 'uncommitted.txt': awsKeyId(3), 'tartufo.toml': listing(...quoted([STALE, ...needed])) });
  expect((await update(repo.path, '--prune', '--no-entropy')).config).toBe(listing(...quoted(needed)));
});

slow.test('nothing is pruned after a scan that did not see everything', async () => {
  const repo = makeRepo();
  const config = listing(`"${STALE}",`);
  repo.commit({ 'big.txt': 'text\n'.repeat(1000) });
  repo.commit({ 'tartufo.toml': config });
  const above = makeFolder({ 'tartufo.toml': config });
  git(above, ['clone', '--quiet', '--depth=1', `file://${repo.path}`, 'shallow']);
  git(above, ['clone', '--quiet', repo.path, 'inner']);
  writeFiles(above, { 'inner/tartufo.toml': null });
  for (const [cwd, args, message] of [
    [repo.path, ['--max-depth', '1'], 'max-depth leaves out'],
    [repo.path, ['--max-file-size', '1K'], 'incomplete'],
    [join(above, 'shallow'), [], 'shallow clone'],
    [above, ['inner'], 'lies above the repository'],
  ]) {
    expect(await update(cwd, '--prune', ...args)).toMatchObject({
      code: 2,
      config,
      stderr: expect.stringContaining(message),
    });
  }
});
