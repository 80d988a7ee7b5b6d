import { verify } from 'node:crypto';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import aws4 from 'aws4';
import S3rver from 's3rver';
import { expect, onTestFinished, test } from 'vitest';
import { linesOnPage } from '../../bench/support/pdf.js';
import { tar } from '../content/packing.js';
import { pdf } from '../documents/support.js';
import { scanJson, tartufo } from '../support/command.js';
import { rsaKeys } from '../support/keys.js';
import { awsKeyId as key } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { makeFolder } from '../support/workspace.js';
import { mockProvider } from '../verify/support.js';
import mocks from './mocks/buckets.js';
import { item, serveWorld } from './world.js';

const [s3, gcs] = mocks;
/** The account that s3rver comes with. */
const LOGIN = 'S3RVER';

async function startS3rver() {
  const server = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory: makeFolder(),
    configureBuckets: [{ name: 'acme' }],
  });
  const url = `http://127.0.0.1:${(await server.run()).port}`;
  onTestFinished(() => server.close());
  const put = async (name, body) =>
    expect((await fetch(`${url}/acme/${encodeURI(name).replaceAll('+', '%2B')}`, { method: 'PUT', body })).status).toBe(
      200,
    );
  return { url, put };
}

slow.test(
  "on a server that is not ours: the profile's files, archives, documents, a large object, and a rescan",
  async () => {
    const { url, put } = await startS3rver();
    await put('notes/é & a+b (1).txt', key(1));
    await put('backup.tgz', gzipSync(await tar({ 'a.pdf': pdf({ content: linesOnPage([key(2)]) }) })));
    await put('large.log', `${'plain text\n'.repeat(200_000)}${key(3)}\n`);
    await put('video', Buffer.concat([Buffer.from('\0\0\0\x18ftypmp42'), Buffer.alloc(2 ** 21)]));
    const HOME = makeFolder({
      '.aws/config': `[default]\nregion = other\n[profile scan]\r\nregion = eu-west-1\r\nendpoint_url = ${url}\r\n`,
      '.aws/credentials': `[scan]\naws_access_key_id=${LOGIN}\naws_secret_access_key = ${LOGIN}\n`,
    });
    const options = { cwd: makeFolder(), env: { HOME, AWS_PROFILE: 'scan' } };
    const scan = (...flags) =>
      scanJson(['scan-bucket', 's3://acme', '--store', join(HOME, 'store.db'), ...flags], options);
    const { findings, report } = await scan();
    expect(findings.map(({ file_path, matched_string }) => [file_path, matched_string])).toEqual([
      ['backup.tgz!a.pdf', key(2)],
      ['large.log', key(3)],
      ['notes/é & a+b (1).txt', key(1)],
    ]);
    expect(report.summary.skipped).toEqual({ binary: 1 });

    await put('new.txt', key(4));
    const again = await scan('--redact');
    expect([again.findings.length, again.report.summary.scanned.files]).toEqual([4, 1]);

    const refused = await tartufo(['scan-bucket', 's3://acme'], {
      ...options,
      env: { ...options.env, AWS_ACCESS_KEY_ID: 'other', AWS_SECRET_ACCESS_KEY: 'other' },
    });
    expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining('InvalidAccessKeyId')]);
  },
);

test('a key with dots between slashes is asked for as it is, and signed so', async () => {
  const world = await serveWorld(s3, [{ name: 'a/../b', items: [item(1, key(1))] }]);
  const env = s3.env(world.token);
  expect((await scanJson(s3.args(world.url), { cwd: makeFolder(), env })).values).toEqual([key(1)]);
  const {
    url,
    headers: { authorization, host, 'user-agent': _, connection, ...headers },
  } = world.requests.at(-1);
  const credentials = { accessKeyId: env.AWS_ACCESS_KEY_ID, secretAccessKey: env.AWS_SECRET_ACCESS_KEY };
  const signer = new aws4.RequestSigner(
    { host, path: url.pathname, service: 's3', region: 'eu-west-1', headers, doNotModifyHeaders: true },
    credentials,
  );
  signer.datetime = headers['x-amz-date'];
  expect(signer.canonicalString()).toContain('\n/acme/a/../b/note%201%2B.txt\n');
  expect(signer.authHeader()).toBe(authorization);
});

test("a service account's key file gives a token that may only read", async () => {
  const world = await serveWorld(gcs, [{ name: 'ops', items: [item(1, key(1))] }]);
  const issuer = await mockProvider(() => [200, { access_token: world.token, expires_in: 3600 }]);
  const { privateKey, publicKey } = rsaKeys(1024);
  const file = {
    type: 'service_account',
    client_email: 'scan@acme.test',
    private_key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
    token_uri: issuer.url,
  };
  const cwd = makeFolder({ 'key.json': JSON.stringify(file) });
  expect(
    (await scanJson(gcs.args(world.url), { cwd, env: { GOOGLE_APPLICATION_CREDENTIALS: 'key.json' } })).values,
  ).toEqual([key(1)]);
  expect(issuer.requests).toHaveLength(1);
  const [head, claims, signature] = new URLSearchParams(issuer.requests[0].body).get('assertion').split('.');
  expect(verify('sha256', Buffer.from(`${head}.${claims}`), publicKey, Buffer.from(signature, 'base64url'))).toBe(true);
  expect(JSON.parse(Buffer.from(claims, 'base64url'))).toMatchObject({
    iss: file.client_email,
    scope: expect.stringMatching(/read_only$/),
  });
});

test.each([
  ['acme', 's3://NAME'],
  ['s3://acme', '--anonymous'],
  ['gs://acme', 'GOOGLE_APPLICATION_CREDENTIALS'],
])('%s with no credentials is refused with the fix', async (address, fix) => {
  const cwd = makeFolder();
  expect(
    await tartufo(['scan-bucket', address, '--base-url', 'http://127.0.0.1:1'], { cwd, env: { HOME: cwd } }),
  ).toMatchObject({ code: 2, stderr: expect.stringContaining(fix) });
});
