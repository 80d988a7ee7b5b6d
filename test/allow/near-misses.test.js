// An acceptance that names a value's neighbouring line, or its former path, means that value.
import { expect, test } from 'vitest';
import { scanFiles } from '../documents/support.js';
import { scanJson } from '../support/command.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { makeRepo } from '../support/workspace.js';

const armour = (word) => `-----${word} PRIVATE KEY-----`;
const KEY = [armour('BEGIN'), ...[1, 2, 3].map((seed) => madeUp('<alnum:64>', seed)), armour('END')].join('\n');
const indented = (text) => text.replace(/^/gm, '  ');

test("a comment counts on a value's last line, after its closing quotes, and on the header of its block", async () => {
  const filesWith = (comment) => ({
    'last.py': `KEY = """${KEY}"""  ${comment}\n`,
    'closing.py': `KEY = """${KEY}\n"""  ${comment}\n`,
    'header.yml': `key: |  ${comment}\n${indented(KEY)}\n`,
    'second.yml': `env: >-  ${comment}\n  REGION=north\n  ID=${awsKeyId(1)}\n`,
    'name.py': `key_id = (  ${comment}\n  "${awsKeyId(1)}"\n)\n`,
  });
  const [plain, marked] = await Promise.all(['# note', '# gitleaks:allow'].map((text) => scanFiles(filesWith(text))));
  expect([plain.findings.length, marked.findings]).toEqual([5, []]);
});

test("but not when it is another line's", async () => {
  const { findings } = await scanFiles({
    'after.yml': `key: |  # tartufo:allow\n  text\nid: ${awsKeyId(1)}\n`,
    'child.yml': `aws:  # tartufo:allow\n  id: ${awsKeyId(1)}\n`,
    'next.py': `KEY = """${KEY}"""\nOTHER = 1  # tartufo:allow\n`,
  });
  expect(findings).toHaveLength(3);
});

test('a commit that .gitleaks.toml allows covers its value after renames, and a path does not', async () => {
  const repo = makeRepo();
  const first = repo.commit({ 'a.py': `id = "${awsKeyId(1)}"\n` });
  for (const [from, to] of ['ab', 'bc']) {
    repo.git('mv', `${from}.py`, `${to}.py`);
    repo.commit({});
  }
  const pathsWith = async (line) => {
    repo.write({ '.gitleaks.toml': `[allowlist]\n${line}\n` });
    return (await scanJson(['scan-local-repo', repo.path])).findings.map((finding) => finding.file_path);
  };
  expect(await pathsWith(`commits = ['${first}']`)).toEqual([]);
  expect(await pathsWith("paths = ['a.py']")).toEqual(['b.py', 'c.py']);
});

test("an entry of .gitleaksignore may give the line of the value's name, and no other", async () => {
  const code = `api_key =\n  "${madeUp('<alnum:40>')}"\nid = "${awsKeyId(1)}"\n`;
  const { values } = await scanFiles({ 'k.py': code, '.gitleaksignore': 'k.py:generic-api-key:1\n' });
  expect(values).toEqual([awsKeyId(1)]);
});
