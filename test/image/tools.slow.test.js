// Images made by umoci and skopeo, and served by docker-registry.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CLEAN_ENV, scanJson, tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { needs } from '../support/slow.js';
import { makeFolder, writeFiles } from '../support/workspace.js';
import { startRegistry } from './servers.js';

const [DELETED, KEPT, ARGUMENT, VARIABLE, LABEL] = [1, 2, 3, 4, 5].map(awsKeyId);
const BUILD_STEP = `RUN |1 DEPLOY_KEY=${ARGUMENT} /bin/sh -c rm app/.env`;
/** The login `tester`, with the password `open-sesame`. */
const HTPASSWD = 'tester:$2b$04$tDaMY6oPjlKmuJ4gOYSNieRf5vAew7vPd4tizeu3saroJkDUWsLt6\n';

let cwd;
const run = (program, ...args) => execFileSync(program, args, { cwd, env: CLEAN_ENV, stdio: 'pipe' });
const copy = (to, ...flags) => run('skopeo', '--insecure-policy', 'copy', ...flags, 'oci:layout:v1', to);

async function expectAllFound(name, options) {
  const { code, findings, stderr } = await scanJson(['scan-image', name], { cwd, ...options });
  const layer = (number, instruction) => ({ number, instruction, digest: expect.stringMatching(/^sha256:/) });
  expect(Object.fromEntries(findings.map((finding) => [finding.file_path, finding])), stderr).toEqual({
    'app/.env': expect.objectContaining({
      matched_string: DELETED,
      line: 2,
      layer: layer(1, 'COPY app /app'),
      in_final_image: false,
    }),
    'app/settings.ini': expect.objectContaining({ matched_string: KEPT, in_final_image: true }),
    'image:history': expect.objectContaining({ matched_string: ARGUMENT, layer: layer(2, BUILD_STEP) }),
    'image:env': expect.objectContaining({ matched_string: VARIABLE }),
    'image:labels': expect.objectContaining({ matched_string: LABEL }),
  });
  expect(code, stderr).toBe(1);
}

needs('umoci', 'skopeo').describe('an image from umoci and skopeo', () => {
  beforeAll(() => {
    cwd = mkdtempSync(join(tmpdir(), 'tartufo-test-'));
    writeFiles(cwd, { 'app/.env': `MODE=live\nKEY=${DELETED}\n`, 'app/settings.ini': `key=${KEPT}\n` });
    const umoci = (command, ...args) => run('umoci', command, '--image', 'layout:v1', ...args);
    run('umoci', 'init', '--layout', 'layout');
    umoci('new');
    umoci('insert', '--rootless', '--history.created_by', 'COPY app /app # buildkit', 'app', '/app');
    umoci('insert', '--rootless', '--history.created_by', BUILD_STEP, '--whiteout', '/app/.env');
    umoci('config', '--no-history', '--config.env', `KEY=${VARIABLE}`, '--config.label', `deploy.key=${LABEL}`);
  });
  afterAll(() => rmSync(cwd, { recursive: true }));

  test('an OCI layout, as a folder', () => expectAllFound('layout'));

  test('an OCI layout with zstd layers, as a tar', () => {
    copy('oci-archive:oci.tar', '--dest-compress', '--dest-compress-format', 'zstd');
    return expectAllFound('oci-archive:oci.tar');
  });

  test('a docker save tar: plain, gzipped and piped', async () => {
    copy('docker-archive:saved.tar:app:v1');
    const saved = readFileSync(join(cwd, 'saved.tar'));
    writeFileSync(join(cwd, 'saved.tar.gz'), gzipSync(saved));
    await expectAllFound('saved.tar');
    await expectAllFound('saved.tar.gz');
    await expectAllFound('-', { input: saved });
  });

  test('the text report names the layer and its instruction, and masks a build argument in it', async () => {
    const { stdout, stderr } = await tartufo(['scan-image', 'layout'], { cwd });
    expect(stdout).toContain('COPY app /app');
    for (const secret of [DELETED, ARGUMENT]) expect(stdout + stderr).not.toContain(secret);
  });

  needs('docker-registry').test("a registry, by tag and by digest, with OCI's manifests and Docker's", async () => {
    const host = await startRegistry();
    copy(`docker://${host}/team/app`, '--dest-tls-verify=false');
    copy(`docker://${host}/team/app:old`, '--dest-tls-verify=false', '--format', 'v2s2', '--digestfile', 'digest');
    await expectAllFound(`${host}/team/app`);
    await expectAllFound(`docker://${host}/team/app@${readFileSync(join(cwd, 'digest'))}`);
    const { code, stderr } = await tartufo(['scan-image', `${host}/team/app:none`], { cwd });
    expect([code, stderr]).toEqual([2, expect.stringContaining('has no team/app:none')]);
  });

  needs('docker-registry').test("a registry with basic authentication, and Docker's config.json", async () => {
    const host = await startRegistry(HTPASSWD);
    const login = ['tester', 'open-sesame'].join(':');
    copy(`docker://${host}/app:v1`, '--dest-tls-verify=false', '--dest-creds', login);
    const config = JSON.stringify({ auths: { [host]: { auth: btoa(login) } } });
    await expectAllFound(`${host}/app:v1`, { env: { HOME: makeFolder({ '.docker/config.json': config }) } });
    const { code, stderr } = await tartufo(['scan-image', `${host}/app:v1`], { cwd, env: { HOME: makeFolder() } });
    expect([code, stderr]).toEqual([2, expect.stringContaining(`docker login ${host}`)]);
  });

  needs('docker-registry').test('a login that skopeo stored for a namespace', async () => {
    const host = await startRegistry(HTPASSWD);
    const file = join(makeFolder(), 'auth.json');
    run(
      'skopeo',
      'login',
      '--authfile',
      file,
      '--tls-verify=false',
      '-u',
      'tester',
      '-p',
      'open-sesame',
      `${host}/team`,
    );
    copy(`docker://${host}/team/app:v1`, '--dest-tls-verify=false', '--authfile', file);
    await expectAllFound(`${host}/team/app:v1`, { env: { HOME: makeFolder(), REGISTRY_AUTH_FILE: file } });
  });

  test('a tag or position after the path picks one image of several', async () => {
    copy('oci:several:v1');
    run('umoci', 'new', '--image', 'several:empty');
    run('tar', '-cf', 'several.tar', '-C', 'several', '.');
    copy('docker-archive:named.tar:app:v1');
    for (const name of [
      'oci:several:v1',
      'oci-archive:several.tar:v1',
      'docker-archive:named.tar:app:v1',
      'docker-archive:named.tar:@0',
    ]) {
      await expectAllFound(name);
    }
    expect(await scanJson(['scan-image', 'oci:several:empty'], { cwd })).toMatchObject({ code: 0, findings: [] });
    const { code, stderr } = await tartufo(['scan-image', 'oci:several:v2'], { cwd });
    expect([code, stderr]).toEqual([2, expect.stringContaining('no image v2 in it. It has v1, empty')]);
  });
});
