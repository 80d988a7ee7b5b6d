import { createServer } from 'node:http';
import { join } from 'node:path';
import { stringify } from 'smol-toml';
import { onTestFinished } from 'vitest';
import { scanJson } from '../support/command.js';
import { rsaKeys } from '../support/keys.js';
import { madeUp } from '../support/secrets.js';
import { makeFolder } from '../support/workspace.js';

/**
 * A provider on loopback. `answer(request)` gives `[status, body, headers]`, or nothing to leave the request waiting.
 * As a proxy it records each tunnel that is asked for, and opens none.
 */
export async function mockProvider(answer = () => [200, {}]) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const request = { method, url, headers, body: (await incoming.toArray()).join(''), time: Date.now() };
    requests.push(request);
    const [status, body, fields] = (await answer(request)) ?? [];
    if (status) response.writeHead(status, fields).end(typeof body === 'string' ? body : JSON.stringify(body));
  });
  server.on('connect', ({ method, url, headers }, socket) => {
    requests.push({ method, url, headers });
    socket.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  const host = `127.0.0.1:${server.address().port}`;
  return { host, url: `http://${host}`, requests };
}

/** Under its `env`, whatever is meant for a host that is not on loopback ends at this proxy. */
export async function deadEnd() {
  const proxy = await mockProvider();
  return { ...proxy, env: { HTTPS_PROXY: proxy.url } };
}

export const acmeKey = (seed) => madeUp('acme_<alnum:24>', seed);
export const npmToken = (seed) => madeUp('npm_<alnum:36>', seed);

export const SERVICE_ACCOUNT = 'deploy@shop-4711.iam.gserviceaccount.com';

/** A Google key file with a made-up key, in the order in which Google writes its fields. */
export function serviceAccount(modulusLength, fields = {}) {
  const { privateKey, publicKey } = rsaKeys(modulusLength);
  const pem = privateKey.export({ type: 'pkcs8', format: 'pem' });
  const file = { type: 'service_account', private_key: pem, client_email: SERVICE_ACCOUNT, ...fields };
  return { pem, publicKey, file: JSON.stringify(file, null, 2) };
}

function configFile(settings) {
  return join(makeFolder({ 'own.toml': stringify({ tool: { tartufo: settings } }) }), 'own.toml');
}

/** The arguments that add these entries of `rule-patterns`. */
export const ownRules = (entries) => ['--config', configFile({ 'rule-patterns': entries })];

/** The arguments that add the rule `acme-key`, whose verifier asks this mock. */
export function acmeRule({ url }, verify = {}, pattern = 'acme_[A-Za-z0-9]{24}') {
  const usual = { url: `${url}/me`, headers: { Authorization: 'Bearer {{KEY}}' }, live: [200], rejected: [401] };
  return ownRules([{ reason: 'Acme key', pattern, verify: { ...usual, ...verify } }]);
}

/** Scans these files behind a dead end, whose requests are `escaped`. `verdicts` are in the report's order. */
export async function scanFiles(files, args) {
  const { env, requests: escaped } = await deadEnd();
  const result = await scanJson(['scan-folder', makeFolder(files), ...args], { env });
  return { ...result, escaped, verdicts: result.findings.map((finding) => finding.verification) };
}
