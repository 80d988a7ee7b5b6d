// What the install tests share. They are the only tests that need a registry, and only for what npm's cache lacks.
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, relative, resolve } from 'node:path';
import { expect } from 'vitest';
import { execute } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { git, makeFolder } from '../support/workspace.js';

export const INSTALL_TIMEOUT_MS = 600_000;

const PROJECT = resolve('.');
const BUILD_TOOLS = ['cc', 'c++', 'gcc', 'g++', 'clang', 'clang++', 'make'];

/** The user's way to a registry, without what `npm test` says about this project. */
const NETWORK_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      /^(npm_config_.*|NODE_EXTRA_CA_CERTS|.*_proxy)$/i.test(name) && !/^npm_config_(\w+_)?prefix$/i.test(name),
  ),
);

/**
 * A folder with `source`, a repository of the project as it is now, and `run`, which runs an installer where no compiler
 * works. Installing builds dist/, so it cannot use the project itself while other tests run that.
 */
export function makeInstallSite() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'tartufo-install-')));
  const source = join(root, 'source');
  const filter = (path) => !/^(\.git|node_modules|dist|\.build-\w+)$/.test(relative(PROJECT, path));
  cpSync(PROJECT, source, { recursive: true, filter });
  for (const args of [['init'], ['add', '--all'], ['commit', '--message', 'Copy the project']]) git(source, args);

  // npm hides the failure of an optional package, so each tool also leaves a mark.
  const tools = join(root, 'no-compiler');
  const mark = join(tools, 'called');
  mkdirSync(tools);
  for (const tool of BUILD_TOOLS)
    writeFileSync(join(tools, tool), `#!/bin/sh\n: > '${mark}'\nexit 127\n`, { mode: 0o755 });

  // `npm test` puts this project's own tools on the path, where they would hide one that an install lacks.
  const path = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  const env = {
    ...NETWORK_ENV,
    PATH: [tools, ...path].join(delimiter),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    npm_config_fund: 'false',
  };

  async function run(program, args, options) {
    const result = await execute(program, args, { cwd: options.cwd, env: { ...env, ...options.env } });
    expect(result.code, result.stdout + result.stderr).toBe(0);
    expect(existsSync(mark), 'the install called a compiler').toBe(false);
    return result.stdout.trim();
  }

  return { root, source, env, run, remove: () => rmSync(root, { recursive: true, force: true }) };
}

/** Runs one scan that needs every part of an install: the rules, a custom pattern, a worker thread and SQLite. */
export async function expectWorkingCommand([program, ...args], env) {
  // Workers start at 500 files.
  const padding = Object.fromEntries(Array.from({ length: 500 }, (_, index) => [`notes/${index}.txt`, 'hello\n']));
  const folder = makeFolder({
    ...padding,
    'tartufo.toml': "[[tool.tartufo.rule-patterns]]\nreason = 'Ticket'\npattern = 'TKT-(?:\\d+-)+\\d+'\n",
    'app.env': `id = ${awsKeyId()}\nticket = TKT-49-2817\n`,
  });
  const cwd = makeFolder();
  const scan = ['scan-folder', folder, '--json', '--threads', '2', '--store', 'findings.db'];
  const { code, stdout, stderr } = await execute(program, [...args, ...scan], {
    cwd,
    env: { ...env, NODE_DEBUG: 'worker' },
  });
  expect(code, stderr).toBe(1);
  expect(JSON.parse(stdout).found_issues.map((finding) => finding.matched_string)).toEqual([awsKeyId(), 'TKT-49-2817']);
  expect(stderr).toMatch(/starts worker script .*worker\.cjs/);

  const stored = await execute(program, [...args, 'findings', 'list', '--store', 'findings.db'], { cwd, env });
  expect(stored.stdout).toContain('app.env');
}
