import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { findProgram } from '../../bench/support/measure.js';
import { signatureOf } from '../../src/allow/signature.js';
import { tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { needsThat } from '../support/slow.js';
import { makeFolder, makeRepo } from '../support/workspace.js';
import { token } from './support.js';

const executablePath = ['chromium', 'chromium-browser', 'google-chrome'].map(findProgram).find(Boolean);

needsThat(executablePath, 'chromium').describe('the HTML report in Chromium', () => {
  let browser;
  beforeAll(async () => {
    const args = ['--disable-background-networking', '--disable-component-update', '--disable-quic'];
    browser = await chromium.launch({ executablePath, args });
  });
  afterAll(() => browser?.close());

  /** Scans, and opens the report. `trouble` gathers errors, policy violations, dialogs and further requests. */
  async function open(...args) {
    const file = join(makeFolder(), 'report.html');
    await tartufo([...args, '-o', file]);
    const page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write'] });
    onTestFinished(() => page.close());
    const trouble = [];
    for (const event of ['pageerror', 'console', 'dialog']) page.on(event, (what) => trouble.push(what));
    page.on('request', (request) => request.isNavigationRequest() || trouble.push(request.url()));
    await page.goto(pathToFileURL(file).href);
    return { page, trouble, rows: page.locator('#rows details') };
  }

  test('speaks of confidence, and never of flags', async () => {
    const files = {
      'a.env': `${token(1)}\nsha256:${signatureOf('', '')}\n`,
      'b.bin': '\0\x01\x02',
      'big.txt': 'x'.repeat(2000),
    };
    const { page } = await open('scan-folder', makeFolder(files), '--max-file-size', '1K');
    const text = await page.textContent('main');
    for (const part of ['Any confidence', 'Skipped 2', 'Hid 1', 'big.txt: it is larger than 1 KiB.'])
      expect(text).toContain(part);
    expect(text).not.toMatch(/severity| --?[a-z]/i);
  });

  test('shows a row a secret, filters, copies the allow command, and treats markup as text', async () => {
    const hostile = '<img src=x onerror=alert(1)>.env';
    const repo = makeRepo();
    repo.commit({ [hostile]: `</script><script>alert(1)</script> ${token(1)}\n`, 'old.env': `${token(2)}\n` });
    repo.commit({ 'copy.env': `${token(1)}\n`, 'old.env': null }, '<!--<script>');
    const { page, trouble, rows } = await open('scan-local-repo', repo.path);

    expect(await page.textContent('h1')).toBe('2 secrets found');
    expect(await page.locator('#by-rule .bar').count()).toBe(1);
    expect(await page.locator('#over-time div').last().getAttribute('title')).toBe('Jan 2024: 3 findings');
    expect(await page.locator('#time-axis time').last().textContent()).toBe('Jan 2024');
    expect(await page.textContent('#time-label')).toBe('Month in which they were added');
    await page.selectOption('#presence', 'false');
    expect(await rows.allTextContents()).toEqual([expect.stringContaining('old.env')]);
    await page.selectOption('#presence', '');
    await page.fill('#search', 'COPY.env');
    await rows.locator('summary').click();
    await page.click('.copy');
    await page.getByText('Copied').waitFor();
    const signatures = [hostile, 'copy.env'].map((path) => signatureOf(token(1), path).slice(0, 8));
    expect(await page.evaluate('navigator.clipboard.readText()')).toBe(
      `tartufo allow ${signatures.join(' ')} --reason "…"`,
    );
    expect(await rows.textContent()).toContain('</script><script>alert(1)</script> ghp_********');
    expect([await page.locator('img').count(), trouble]).toEqual([0, []]);

    const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
    const light = await background();
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await background()).not.toBe(light);
  });

  test('builds a page of rows at a time, and searches all 20,000 findings', async () => {
    const keys = Array.from({ length: 20_000 }, (_, seed) => awsKeyId(seed));
    const folder = makeFolder({ 'keys.txt': `${keys.join('\n')}\n` });
    const { page, trouble, rows } = await open('scan-folder', folder, '--profile', 'classic');
    await page.click('#more');
    expect(await page.textContent('#shown')).toBe('Showing 200 of 20,000');
    await page.fill('#search', signatureOf(keys.at(-1), 'keys.txt'));
    expect(await rows.allTextContents()).toEqual([expect.stringContaining('keys.txt:20000:1')]);
    expect(trouble).toEqual([]);
  });

  test('calls a scan clean only if it was complete', async () => {
    const folder = makeFolder({ 'a.txt': 'words '.repeat(100) });
    expect(await (await open('scan-folder', folder)).page.textContent('h1')).toBe('No secrets detected');
    const { page } = await open('scan-folder', folder, '--max-file-size', '10');
    expect(await page.textContent('h1')).toContain('Incomplete scan');
    expect(await page.innerText('#problems')).toContain('a.txt');
  });
});
