import { chmodSync, cpSync, existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { execute } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { makeFolder } from '../support/workspace.js';

/** The package as a Node other than the build's finds it: with no bytecode that suits. */
function withoutBytecode() {
  const [copy, home, cwd] = [makeFolder(), makeFolder(), makeFolder({ 'a.txt': `${awsKeyId(1)}\n` })];
  for (const name of ['bin', 'dist', 'package.json'])
    cpSync(name, join(copy, name), { recursive: true, filter: (file) => !file.endsWith('.bytecode') });
  const scan = (env) =>
    execute(process.execPath, [join(copy, 'bin/tartufo.js'), 'scan-folder', '.'], { cwd, env: { HOME: home, ...env } });
  return { scan, cache: join(home, '.cache/tartufo-ts') };
}

test('the build records bytecode for each kind of scan', () => {
  const kinds = readdirSync('dist').flatMap((name) => /^(.*)-[0-9a-f]{12}-v.*\.bytecode$/.exec(name)?.[1] ?? []);
  expect(kinds).toEqual(expect.arrayContaining(['folder', 'history', 'hook']));
});

test("another Node keeps its bytecode in the user's cache, once, and reports the same with it", async () => {
  const { scan, cache } = withoutBytecode();
  const first = await scan();
  const [name, ...others] = readdirSync(cache);
  const { mtimeMs, mode } = statSync(join(cache, name));
  expect([first.code, others, mode & 0o777]).toEqual([1, [], 0o600]);
  expect(await scan()).toEqual(first);
  expect(statSync(join(cache, name)).mtimeMs).toBe(mtimeMs);
});

test('a cache that others may write to is not read', async () => {
  const { scan, cache } = withoutBytecode();
  await scan();
  // This notes each file that the command reads.
  const spy = makeFolder({
    'spy.cjs': `const fs = require('fs'), read = fs.readFileSync;
      fs.readFileSync = (path, ...rest) => (console.error(String(path)), read(path, ...rest));`,
  });
  const env = { NODE_OPTIONS: `--require ${join(spy, 'spy.cjs')}` };
  expect((await scan(env)).stderr).toContain(cache);
  chmodSync(cache, 0o777);
  expect((await scan(env)).stderr).not.toContain(cache);
});

test.each([
  { NODE_DISABLE_COMPILE_CACHE: '1' },
  { NODE_OPTIONS: '--max-old-space-size=900' },
  { XDG_CACHE_HOME: '/dev/null' },
])('with %j, nothing is kept and the scan works', async (env) => {
  const { scan, cache } = withoutBytecode();
  expect([(await scan(env)).code, existsSync(cache)]).toEqual([1, false]);
});
