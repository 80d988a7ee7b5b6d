import { existsSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, execute, tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { needs, slow } from '../support/slow.js';
import { inTerminal } from '../support/terminal.js';
import { makeFolder, makeRepo } from '../support/workspace.js';

const FILES = ['tartufo-baseline.json', 'tartufo.toml', '.git/hooks/pre-commit'];

function leakyRepo(files = {}) {
  const repo = makeRepo();
  repo.commit({ 'src/a.txt': `${awsKeyId(1)}\n`, ...files });
  const init = (...args) => tartufo(['init', ...args], { cwd: join(repo.path, 'src') });
  return {
    ...repo,
    init,
    made: () => FILES.filter((file) => existsSync(join(repo.path, file))),
    read: (file) => readFileSync(join(repo.path, file), 'utf8'),
  };
}

const snapshot = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => [name, statSync(join(folder, name)).mtimeMs]);

needs('script').test(
  "the README's first commands run as written, and take a repository from nothing to protected",
  async () => {
    const repo = leakyRepo();
    const bin = makeFolder();
    symlinkSync(BIN, join(bin, 'tartufo'));
    const shell = (line) =>
      execute('sh', ['-c', line], { cwd: repo.path, env: { PATH: `${bin}:${process.env.PATH}` } });
    const [scan, init, review] = readFileSync('README.md', 'utf8')
      .match(/^tartufo [^#\n]*/gm)
      .map((line) => line.trim());
    expect((await shell(scan)).code).toBe(1);
    const asked = await inTerminal(init.split(' ').slice(1), Array(4).fill(['[Y/n] ', '\r']), { cwd: repo.path });
    expect([asked.code, asked.left, repo.made()]).toEqual([0, [], FILES]);
    expect(asked.screen).toContain('AWS access key ID AKIA******** at src/a.txt:1:1');
    expect(asked.screen + FILES.map(repo.read)).not.toContain(awsKeyId(1));
    expect(repo.read('tartufo.toml')).toContain('fail-on = "medium"');
    expect((await shell(`${scan} && git add . && git commit -m Protect`)).code).toBe(0);

    repo.stage({ 'b.txt': `${awsKeyId(2)}\n` });
    expect((await shell('git commit -m Leak')).code).toBe(1);
    const steps = [
      ['Quit', 'a'],
      ['Why is it harmless?', 'A fixture\r'],
    ];
    expect((await inTerminal(review.split(' ').slice(1), steps, { cwd: repo.path })).code).toBe(0);
    expect((await shell('git commit -m Fixture')).code).toBe(0);
  },
);

slow.test('a second run changes nothing, even after another leak', async () => {
  for (const repo of [leakyRepo(), leakyRepo({ 'src/a.txt': 'clean\n' })]) {
    expect((await repo.init('--yes')).code).toBe(0);
    repo.stage({ 'b.txt': `${awsKeyId(2)}\n` });
    repo.git('commit', '--no-verify', '--message', 'Leak');
    const before = snapshot(repo.path);
    expect((await repo.init('--yes')).stdout).toMatch(/Found 1 (new )?secret/);
    expect(snapshot(repo.path)).toEqual(before);
  }
});

test('what is not committed yet stays out of the baseline', async () => {
  const repo = makeRepo();
  repo.stage({ 'a.txt': `${awsKeyId(1)}\n` });
  expect((await tartufo(['init', '--yes'], { cwd: repo.path })).code).toBe(0);
  expect((await tartufo(['pre-commit'], { cwd: repo.path })).code).toBe(1);
});

needs('script').test('each step can be declined, and Ctrl-D declines', async () => {
  const repo = leakyRepo();
  const steps = [
    ['history? ', 'y\r'],
    ['baseline.json, ', 'no\r'],
    ['above? ', '\r'],
    ['commit? ', '\x04'],
  ];
  expect((await inTerminal(['init'], steps, { cwd: repo.path })).code).toBe(0);
  expect(repo.made()).toEqual(['tartufo.toml']);
  expect(repo.read('tartufo.toml')).not.toContain('baseline');
});

test('without a terminal, or if the scan is incomplete, nothing is written', async () => {
  const repo = leakyRepo({ 'big.txt': 'x'.repeat(2000) });
  expect(await repo.init()).toMatchObject({ code: 2, stderr: expect.stringContaining('--yes') });
  expect(await repo.init('--yes', '--max-file-size', '1K')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Nothing was set up'),
  });
  expect(repo.made()).toEqual([]);
});

test('a config, a hook and a link that are there stay as they are', async () => {
  const repo = leakyRepo({ 'pyproject.toml': '[tool.tartufo]\nentropy = false\n' });
  const outside = join(makeFolder(), 'victim');
  symlinkSync(outside, join(repo.path, FILES[0]));
  repo.write({ [FILES[2]]: '#!/bin/sh\nmake lint\n' });
  const { code, stdout } = await repo.init('--yes');
  expect([code, existsSync(outside), repo.made(), repo.read(FILES[2])]).toEqual([
    0,
    false,
    [FILES[2]],
    '#!/bin/sh\nmake lint\n',
  ]);
  expect(stdout).toContain('tartufo pre-commit || exit $?');
});

slow.test.each([
  ['.pre-commit-config.yaml', 'repos:\n', 'entry: tartufo pre-commit'],
  ['.husky/pre-commit', 'npm test\n', '\ntartufo pre-commit\n'],
  ['lefthook.yml', '', 'run: tartufo pre-commit'],
  ['package.json', '{ "simple-git-hooks": {} }', '"pre-commit": "tartufo pre-commit"'],
])('with %s, it prints the lines for that manager and installs no hook', async (file, content, line) => {
  const repo = leakyRepo({ [file]: content });
  const { stdout } = await repo.init('--yes');
  expect(stdout).toContain(`add this to ${file}:`);
  expect([stdout.includes(line), repo.made(), repo.read(file)]).toEqual([true, FILES.slice(0, 2), content]);
  repo.write({ [file]: content + stdout.split(`${file}:\n`)[1] });
  expect((await repo.init('--yes')).stdout).toContain('runs tartufo already');
});
