import { expect, onTestFinished, test } from 'vitest';
import { scanJson, tartufo } from '../support/command.js';
import { serveGit } from '../support/git-server.js';
import { freePort, startRedis } from '../support/redis.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { needs } from '../support/slow.js';
import { makeFolder } from '../support/workspace.js';
import { makeRepositories } from './repositories.js';

const TOKEN = madeUp('<alnum:30>');
const env = { TARTUFO_GIT_TOKEN: TOKEN };

function startWorker(args) {
  const { child } = tartufo(['worker', '--stall-timeout', '2', '--temp-dir', makeFolder(), ...args], { env });
  onTestFinished(() => child.kill('SIGKILL'));
  return child;
}

test('an unreachable Redis is an error that hides its password', async () => {
  const { code, stderr } = await tartufo(['worker', '--queue', `redis://:${TOKEN}@127.0.0.1:${await freePort()}`]);
  expect([code, stderr]).toEqual([2, expect.stringContaining('Cannot reach Redis')]);
  expect(stderr).not.toContain(TOKEN);
});

needs('redis-server').describe('with a real Redis', () => {
  test('50 repositories over two workers equal a local run, also when one is killed', {
    timeout: 240_000,
  }, async () => {
    const names = Array.from({ length: 50 }, (_, index) => `repo-${index}`);
    const { queue, written } = await startRedis();
    let intercept;
    const { url } = await serveGit(makeRepositories(names), { password: TOKEN, intercept: () => intercept?.() });
    const args = ['scan-repos', ...names.map((name) => `${url.replace('//', `//me:${TOKEN}@`)}/${name}`), '--redact'];
    const local = await scanJson(args);
    expect(local.findings).toHaveLength(50);

    const worker = () => startWorker([...queue, '--token-host', url]);
    // Alone at first, so the clone that is left hanging is surely its own.
    const doomed = worker();
    intercept = () => {
      intercept = undefined;
      worker();
      worker();
      return doomed.kill('SIGKILL');
    };
    const queued = await scanJson([...args, ...queue]);
    expect([queued.code, doomed.signalCode]).toEqual([1, 'SIGKILL']);
    expect(queued.findings).toEqual(local.findings);
    expect(written()).toContain(local.findings[0].signature);
    for (const secret of [TOKEN, ...names.map((_, index) => awsKeyId(index + 1))])
      expect(written()).not.toContain(secret);
  });

  test('a cluster is refused as such', async () => {
    const { queue } = await startRedis({ 'cluster-enabled': 'yes', 'cluster-port': await freePort() });
    const { code, stderr } = await tartufo(['scan-repos', makeRepositories(['one']), ...queue]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: Redis at .* cluster mode/)]);
  });

  test('a worker takes no folder, and sends its token to no server, without leave', async () => {
    const { queue } = await startRedis();
    const root = makeRepositories(['one']);
    const { url, requests } = await serveGit(root, { password: TOKEN });
    startWorker(queue);
    const { code, stderr } = await tartufo(['scan-repos', root, `${url}/one`, ...queue]);
    expect([code, stderr]).toEqual([2, expect.stringContaining('--allow-local')]);
    expect(requests.map(({ password }) => password)).toEqual([undefined, undefined, undefined]);
  });
});
