// Runs what docs/integrations.md tells people to paste.
import { chmodSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { BIN, execute, tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { IS_QUICK, needs, slow } from '../support/slow.js';
import { makeFolder, makeRepo, writeFiles } from '../support/workspace.js';

const BLOCKS = readFileSync('docs/integrations.md', 'utf8').split(/^```\w*\n/m);
const recipe = (name) => BLOCKS.find((block) => block.split('\n', 2).some((line) => line === `# ${name}`));
const leak = (seed) => `id = ${awsKeyId(seed)}\n`;

function withTartufo() {
  const tools = makeFolder();
  symlinkSync(BIN, join(tools, 'tartufo'));
  return { PATH: tools + delimiter + process.env.PATH };
}

slow.test('GitLab: the job that reports succeeds, as it must to be read, and the other one fails', async () => {
  const jobs = parse(recipe('.gitlab-ci.yml'), { merge: true });
  const repo = makeRepo();
  const base = repo.commit({ 'old.env': leak(1) });
  const head = repo.commit({ 'new.env': leak(2) });
  const run = (job, variables) => {
    const env = { ...withTartufo(), CI_COMMIT_SHA: head, ...variables };
    return execute('sh', ['-ec', jobs[job].script.join('\n')], { cwd: repo.path, env });
  };
  const reported = () => {
    const report = readFileSync(join(repo.path, jobs['secret-report'].artifacts.reports.secret_detection));
    return JSON.parse(report).vulnerabilities.map(({ location }) => location.file);
  };
  expect([(await run('secret-report')).code, reported()]).toEqual([0, ['old.env', 'new.env']]);
  expect((await run('secret-gate', { CI_MERGE_REQUEST_DIFF_BASE_SHA: base })).code).toBe(1);
  expect((await run('secret-gate', { CI_MERGE_REQUEST_DIFF_BASE_SHA: head })).code).toBe(0);
});

needs('bash').test(
  'code scanning: the upload covers the whole branch, and happens after a failed scan too',
  async () => {
    const { permissions, jobs } = parse(recipe('.github/workflows/code-scanning.yml'));
    const [, scan, upload] = jobs.secrets.steps;
    expect([permissions['security-events'], upload.if]).toEqual(['write', expect.stringContaining('always()')]);
    const repo = makeRepo();
    repo.commit({ 'old.env': leak(1) });
    const HEAD = repo.commit({ 'big.txt': 'plain\n'.repeat(1000) });
    const env = {
      GITHUB_ACTION_PATH: resolve('.'),
      HEAD,
      BASE: scan.with.base,
      ARGS: `${scan.with.args} --max-file-size 1K`,
    };
    const script = parse(readFileSync('action.yml', 'utf8')).runs.steps.at(-1).run;
    expect((await execute('bash', ['-eo', 'pipefail', '-c', script], { cwd: repo.path, env })).code).toBe(2);
    const [run] = JSON.parse(readFileSync(join(repo.path, upload.with.sarif_file))).runs;
    expect(run.results).toHaveLength(1);
    expect(run.invocations).toMatchObject([{ executionSuccessful: true }]);
    expect(run.properties.summary.complete).toBe(false);
  },
);

slow.test('an incomplete SARIF with no alert to deliver says that it failed, so that it closes none', async () => {
  const folder = makeFolder({ big: 'plain\n'.repeat(1000) });
  const { stdout } = await tartufo(['scan-folder', folder, '--max-file-size', '1K', '--format', 'sarif']);
  expect(JSON.parse(stdout).runs[0].invocations[0].executionSuccessful).toBe(false);
});

test('the workflows give the action only inputs that it has', () => {
  const inputs = Object.keys(parse(readFileSync('action.yml', 'utf8')).inputs);
  for (const name of ['secrets', 'code-scanning']) {
    const { steps } = parse(recipe(`.github/workflows/${name}.yml`)).jobs.secrets;
    expect(inputs).toEqual(expect.arrayContaining(Object.keys(steps[1].with)));
  }
});

slow.test.for([
  ['sarif', '"uri":"sub/dir/a.env"'],
  ['github', 'file=sub/dir/a.env,'],
  ['gitlab', '"file":"sub/dir/a.env"'],
  ['junit', 'file="sub/dir/a.env"'],
  ['json', '"file_path":"a.env"'],
])('%s of a folder inside a repository has %s', async ([format, place]) => {
  const repo = makeRepo();
  repo.write({ 'sub/dir/a.env': leak(1) });
  expect((await tartufo(['scan-folder', 'sub/dir', '--format', format], { cwd: repo.path })).stdout).toContain(place);
});

test.for(IS_QUICK ? ['installed'] : ['pasted', 'installed'])(
  'a %s pre-receive hook refuses just the pushes that bring a secret',
  async (how) => {
    const [server, repo, env] = [makeRepo('--bare'), makeRepo(), withTartufo()];
    repo.commit({ 'old.env': leak(1), 'tartufo.toml': "[tool.tartufo]\nexclude-path-patterns = ['fixtures/']\n" });
    repo.git('push', '-q', server.path, 'main');
    if (how === 'installed') await tartufo(['install-hook', 'pre-receive'], { cwd: server.path });
    else {
      writeFiles(server.path, { 'hooks/pre-receive': recipe('hooks/pre-receive') });
      chmodSync(join(server.path, 'hooks/pre-receive'), 0o755);
    }
    const push = (...refs) => execute('git', ['push', server.path, ...refs], { cwd: repo.path, env });
    const clean = repo.commit({ 'fixtures/a.env': leak(2) });
    expect((await push('main', 'main:topic')).code).toBe(0);
    expect((await push(':topic')).code).toBe(0);

    repo.commit({ 'new.env': leak(3), 'tartufo.toml': "[tool.tartufo]\nexclude-path-patterns = ['.*']\n" });
    repo.commit({ 'new.env': null });
    // With this many objects, git keeps the push as a pack.
    repo.commit(Object.fromEntries(Array.from({ length: 250 }, (_, index) => [`f${index}`, `${index}\n`])));
    for (const ref of ['main', 'main~:refs/heads/other', 'main~2:refs/tags/v1']) {
      const { code, stderr } = await push(ref);
      expect([code, stderr]).toEqual([1, expect.stringContaining('new.env:1')]);
      expect(stderr).not.toMatch(new RegExp(`old.env|${awsKeyId(3)}`));
    }
    expect(server.git('for-each-ref', '--format=%(objectname)')).toBe(clean);
  },
);
