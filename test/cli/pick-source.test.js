import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { needs } from '../support/slow.js';
import { git, makeFolder, makeRepo } from '../support/workspace.js';

const [OLD, NOW] = [awsKeyId(1), awsKeyId(2)];

function repoWithHistory() {
  const repo = makeRepo();
  repo.commit({ 'src/a.txt': `${OLD}\n` });
  repo.commit({ 'src/a.txt': `${NOW}\n` });
  return repo;
}

test('a repository is scanned by its history: by path, from a folder inside, bare, and by URL', async () => {
  const { path } = repoWithHistory();
  const bare = makeFolder();
  git(bare, ['clone', '--quiet', '--bare', path, '.']);
  for (const [args, cwd, command] of [
    [[path], undefined, 'scan-local-repo'],
    [[], join(path, 'src'), 'scan-local-repo'],
    [[bare], undefined, 'scan-local-repo'],
    [[`file://${path}`], undefined, 'scan-remote-repo'],
  ]) {
    const { code, values, stderr } = await scanJson(['scan', ...args], { cwd });
    expect([code, values]).toEqual([1, [OLD, NOW]]);
    expect(stderr).toMatch(new RegExp(`^Scanning the history of .*\\(${command}\\)\\.$`, 'm'));
  }
});

test('a folder, a file and standard input are scanned as they are', async () => {
  const { path: cwd } = repoWithHistory();
  for (const [target, says] of [
    ['src', 'the folder src'],
    ['src/a.txt', 'the file src/a.txt'],
    ['-', 'standard input'],
  ]) {
    const { values, stderr } = await scanJson(['scan', target], { cwd, input: `${NOW}\n` });
    expect([values, stderr]).toEqual([[NOW], expect.stringContaining(`Scanning ${says} (scan-folder).`)]);
  }
});

test('a repository with no commit does not pass for clean', async () => {
  const repo = makeRepo();
  repo.write({ 'a.txt': `${NOW}\n` });
  const { values, stderr } = await scanJson(['scan'], { cwd: repo.path });
  expect([values, stderr]).toEqual([[NOW], expect.stringContaining('has no commit yet')]);
});

needs('tar', 'gzip', 'sha256sum').test.each(['-cf', '-czf'])(
  'a saved image is told from another tar with a manifest.json (tar %s)',
  async (mode) => {
    const cwd = makeFolder({
      'app/a.txt': `${NOW}\n`,
      'app/manifest.json': '{"name":"shop"}',
      'image/manifest.json': '',
    });
    const run = (script) => execFileSync('sh', ['-ec', script], { cwd });
    run(`tar ${mode} app.tar -C app .
    tar -cf layer.tar -C app .
    layer=$(sha256sum layer.tar | cut -c1-64)
    printf '{"os":"linux","architecture":"amd64","rootfs":{"type":"layers","diff_ids":["sha256:%s"]}}' $layer > config
    config=$(sha256sum config | cut -c1-64)
    mkdir image/$layer; mv layer.tar image/$layer; mv config image/$config.json
    printf '[{"Config":"%s.json","Layers":["%s/layer.tar"]}]' $config $layer > image/manifest.json
    tar ${mode} image.tar -C image .`);
    const [image, app] = await Promise.all(['image.tar', 'app.tar'].map((file) => scanJson(['scan', file], { cwd })));
    expect([image.stderr, app.stderr]).toEqual([
      expect.stringContaining('(scan-image)'),
      expect.stringContaining('(scan-folder)'),
    ]);
    expect(image.findings).toMatchObject([{ matched_string: NOW, layer: { number: 1 } }]);
    expect(app.values).toEqual([NOW]);
  },
);

test.each([
  [['acme/shop'], 'There is no file or folder acme/shop'],
  [['.', '--branch', 'main'], '--branch does not apply to this folder'],
])('scan %j is refused', async (args, message) => {
  const { code, stderr } = await tartufo(['scan', ...args], { cwd: makeFolder({ a: '' }) });
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("a URL's credentials are not shown", async () => {
  const { stderr } = await tartufo(['scan', `http://ops:${NOW}@127.0.0.1:1/shop.git`]);
  expect(stderr).toContain('Scanning the history of http://127.0.0.1:1/shop.git');
  expect(stderr).not.toContain(NOW);
});
