// How far an allowance reaches through a history.
import { expect, test } from 'vitest';
import { FolderScanner, GitRepoScanner } from '../../dist/index.js';
import { toml } from '../config/support.js';
import { scanJson } from '../support/command.js';
import { forSeeds } from '../support/property.js';
import { awsKeyId } from '../support/secrets.js';
import { makeRepo } from '../support/workspace.js';

const [OLD, NEW] = [awsKeyId(1), awsKeyId(2)];
const ALLOW = ' # tartufo:allow';
/** Enough text that a file is known again after a rename. */
const file = (name, ...lines) =>
  `${[...Array.from({ length: 12 }, (_, index) => `line ${index} of ${name}`), ...lines].join('\n')}\n`;
const SCOPED = { 'tartufo.toml': toml("exclude-regex-patterns = [{pattern = 'AKIA', path-pattern = '^test/'}]") };

async function placesIn(repo) {
  const { findings } = await scanJson(['scan-local-repo', repo.path]);
  return findings.map((finding) => [finding.file_path, finding.matched_string]);
}

test('a pattern for test/ does not cover what a file gains after it has left', async () => {
  const repo = makeRepo();
  repo.commit({ ...SCOPED, 'test/a.txt': file('a', OLD) });
  repo.commit({ 'test/a.txt': null, 'src/a.txt': file('a', OLD) });
  repo.commit({ 'src/a.txt': file('a', NEW) });
  repo.commit({ 'src/a.txt': file('a') });
  expect(await placesIn(repo)).toEqual([['src/a.txt', NEW]]);
});

test('a comment accepts the history of a value, but not from a branch that was never merged', async () => {
  const repo = makeRepo();
  repo.commit({ 'a.txt': `${OLD}\n` });
  repo.git('switch', '--create', 'side');
  repo.commit({ 'a.txt': `${OLD}${ALLOW}\n` });
  repo.git('switch', 'main');
  expect(await placesIn(repo)).toEqual([['a.txt', OLD]]);
  repo.git('merge', 'side');
  expect(await placesIn(repo)).toEqual([]);
  repo.commit({ 'a.txt': `${OLD}\n` });
  expect(await placesIn(repo)).toEqual([['a.txt', OLD]]);
});

test('what .gitleaksignore accepts stays accepted after a rename, and no more', async () => {
  const repo = makeRepo();
  const commit = repo.commit({ 'a.txt': file('a', OLD) });
  repo.commit({ '.gitleaksignore': `${commit}:a.txt:aws:13\n` });
  repo.commit({ 'a.txt': null, 'b.txt': file('a', OLD, NEW) });
  expect(await placesIn(repo)).toEqual([['b.txt', NEW]]);
});

async function reported(scanner) {
  const places = [];
  for await (const { path, value } of scanner.scan()) places.push(`${path} ${value}`);
  return places;
}

test('history reports all that the files of any tip do', { timeout: 600_000 }, async () => {
  const options = {
    excludeRegexPatterns: [
      { pattern: 'AKIA', pathPattern: '^test/' },
      { startPattern: '^# begin', endPattern: '^# end' },
    ],
  };
  let compared = 0;
  await forSeeds(12, async ({ below, pick }) => {
    const repo = makeRepo();
    repo.commit({});
    const branches = new Map([['main', {}]]);
    for (let step = 0, current = 'main'; step < 16; step++) {
      if (below(4) === 0) {
        const next = pick(['main', 'one', 'two']);
        repo.git('switch', ...(branches.has(next) ? [] : ['--create']), next);
        branches.set(next, { ...branches.get(branches.has(next) ? next : current) });
        current = next;
      }
      const files = branches.get(current);
      const name = pick(['a', 'b']);
      const before = files[name];
      const lines = () => [1, 2, 3].filter(() => below(2)).map((seed) => awsKeyId(seed) + pick(['', '', ALLOW]));
      const path = `${pick(['test', 'src', 'lib'])}/${name}.txt`;
      const fenced = (inside) => [pick(['# begin', '']), ...inside.filter((line) => /^AKIA/.test(line)), '# end'];
      files[name] =
        before && below(2)
          ? { ...before, path }
          : { path: before?.path ?? path, lines: fenced(before && below(2) ? before.lines : lines()) };
      repo.commit({ ...(before && { [before.path]: null }), [files[name].path]: file(name, ...files[name].lines) });
    }
    if (below(2)) repo.git('gc', '--quiet');
    const history = await reported(new GitRepoScanner(repo.path, options));
    for (const branch of branches.keys()) {
      repo.git('switch', branch);
      const atTip = await reported(new FolderScanner(repo.path, options));
      expect(atTip.filter((place) => !history.includes(place))).toEqual([]);
      compared += atTip.length;
    }
  });
  expect(compared).toBeGreaterThan(10);
});
