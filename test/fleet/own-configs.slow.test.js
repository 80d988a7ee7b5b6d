// How a run's settings meet the configs of the repositories that it clones or visits.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scanJson, tartufo } from '../support/command.js';
import { serveGit } from '../support/git-server.js';
import { git, makeFolder, makeRepo } from '../support/workspace.js';
import { acmeKey, acmeRule, deadEnd, mockProvider, npmToken } from '../verify/support.js';

const ruleNamed = (name) => `[tool.tartufo]\nrule-patterns = [{ reason = "${name}", pattern = 'private-\\d+' }]`;

function repoWith(files) {
  const repo = makeRepo();
  repo.commit(files);
  return repo.path;
}

async function serve(repos) {
  const root = makeFolder();
  for (const [name, files] of Object.entries(repos)) git(root, ['clone', '-q', '--bare', repoWith(files), name]);
  return serveGit(root);
}

test.each([
  ['tartufo.toml', ruleNamed('npm access token')],
  ['.gitleaks.toml', `[[rules]]\nid = "npm-access-token"\nregex = 'private-\\d+'`],
])("a repository's rule in %s cannot borrow a verifier by its id", async (name, config) => {
  const [mock, { env, requests: escaped }] = [await mockProvider(), await deadEnd()];
  const repos = [repoWith({ [name]: config, a: 'private-8271' }), repoWith({ a: npmToken(1), b: acmeKey(1) })];
  const flags = ['--verify', '--verify-base-url', `npm=${mock.url}`, ...acmeRule(mock)];
  const { findings } = await scanJson(['scan-repos', ...repos, ...flags], { env });
  expect(findings.find((finding) => finding.matched_string === 'private-8271')).toMatchObject({
    rule_id: 'npm-access-token',
    verification: { status: 'unknown', reason: expect.stringContaining("repository's own config") },
  });
  const sent = mock.requests.map(({ headers }) => headers.authorization).sort();
  expect([sent, escaped]).toEqual([[`Bearer ${acmeKey(1)}`, `Bearer ${npmToken(1)}`], []]);
});

test.each(['scan-remote-repo', 'scan-repos'])("%s can run on the target's own rules alone", async (command) => {
  const { url } = await serve({ own: { 'tartufo.toml': ruleNamed('Door'), a: 'private-8271' }, bare: { a: 'text' } });
  const args = (name) => [command, `${url}/${name}`, '--no-entropy', '--no-default-regexes'];
  expect(await scanJson(args('own'))).toMatchObject({ code: 1, values: ['private-8271'] });
  expect(await tartufo(args('bare'))).toMatchObject({ code: 2, stderr: expect.stringContaining('No detector is on') });
});

test.each([
  ['scan-remote-repo', ['one']],
  ['scan-repos', ['one', 'two']],
])('%s warns once and clones the rules once', async (command, names) => {
  const rules = { 'door.json': JSON.stringify({ Door: 'private-\\d+' }) };
  const { url, requests } = await serve({ rules, one: { a: 'private-1' }, two: { a: 'private-2' } });
  const config = join(makeFolder({ 'own.toml': '[tool.tartufo]\nentrpy = true' }), 'own.toml');
  const flags = ['--config', config, '--git-rules-repo', `${url}/rules`];
  const { findings, stderr } = await scanJson([command, ...names.map((name) => `${url}/${name}`), ...flags]);
  expect(findings).toHaveLength(names.length);
  expect(stderr.match(/entrpy/g)).toHaveLength(1);
  expect(requests.filter(({ path }) => path.startsWith('/rules/info/refs'))).toHaveLength(1);
});
