import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { scanJson, tartufo } from '../support/command.js';
import { madeUp } from '../support/secrets.js';
import { needs } from '../support/slow.js';
import { makeFolder, makeRepo } from '../support/workspace.js';

/** Of letters that have no look-alike. */
const KEY = madeUp('AKIA<[ABEHKMNPRTX]:16>');
const SCAN = ['scan-folder', '.', '--ocr'];

/** A picture or a video, in the format that the extension names. A video shows the text from 2.5 s to 4.5 s. */
function draw(extension, { paper = 'white', ink = 'black', box = '', moves = false } = {}) {
  const cwd = makeFolder({ text: `id ${KEY}` });
  const letters = `drawtext=font=monospace:textfile=text:fontsize=18:x=10:y=12:fontcolor=${ink}${box}`;
  const source = `color=${paper}:s=520x80:r=4:d=6,format=rgba,${letters}${moves ? ":enable='between(t,2.5,4.5)'" : ''}`;
  const output = [...(moves ? [] : ['-frames:v', '1']), `out.${extension}`];
  execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', source, ...output], { cwd });
  return readFileSync(join(cwd, `out.${extension}`));
}

const filesOf = (extensions, style) => Object.fromEntries(extensions.map((each) => [`a.${each}`, draw(each, style)]));
const pathsOf = ({ findings }) => findings.map(({ file_path }) => file_path);

/** An environment in which this shell script stands in for tesseract. */
function withTesseract(script) {
  const folder = makeFolder({ tesseract: `#!/bin/sh\n${script}\n` });
  chmodSync(join(folder, 'tesseract'), 0o755);
  return { PATH: `${folder}${delimiter}${process.env.PATH}` };
}

needs('ffmpeg', 'tesseract').describe('--ocr', () => {
  test('reads each picture format, a dark theme, a selection and a clear background, and only when asked to', async () => {
    const files = {
      ...filesOf(['gif', 'jpg', 'png', 'webp']),
      'clear.png': draw('png', { paper: 'black@0' }),
      'dark.png': draw('png', { paper: '0x002b36', ink: '0x586e75' }),
      'selected.png': draw('png', { ink: 'white', box: ':box=1:boxcolor=0x3874d8:boxborderw=3' }),
    };
    const cwd = makeFolder(files);
    const scan = await scanJson(SCAN, { cwd });
    expect([scan.code, pathsOf(scan)]).toEqual([1, Object.keys(files)]);
    for (const finding of scan.findings) expect(finding).toMatchObject({ matched_string: KEY, approximate: true });
    expect((await tartufo(['scan-folder', '.'], { cwd })).code).toBe(0);
  });

  test('finds a token shown for two seconds in each video format, once, with its time', async () => {
    const files = filesOf(['apng', 'gif', 'mkv', 'mp4', 'webm'], { paper: 'black', ink: 'white', moves: true });
    const temporary = makeFolder();
    const { code, findings } = await scanJson(SCAN, { cwd: makeFolder(files), env: { TMPDIR: temporary } });
    expect(findings).toMatchObject(Object.keys(files).map((file_path) => ({ file_path, timestamp: 3 })));
    expect([code, readdirSync(temporary)]).toEqual([1, []]);
  });

  test('takes frames at --ocr-fps, and reads a repeated one once', async () => {
    const cwd = makeFolder(filesOf(['apng'], { moves: true }));
    const log = join(makeFolder(), 'log');
    const env = withTesseract(`echo "$OMP_THREAD_LIMIT" >> '${log}'; [ $(wc -l < '${log}') != 2 ] || echo ${KEY}`);
    const { findings } = await scanJson([...SCAN, '--ocr-fps', '4'], { cwd, env });
    expect(findings).toMatchObject([{ timestamp: 2.5 }]);
    expect(readFileSync(log, 'utf8')).toBe('1\n1\n1\n');
  });

  test('finds a screenshot that history has deleted, and one in an archive', async () => {
    const repo = makeRepo();
    const picture = draw('png');
    const commit = repo.commit({ 'shot.png': picture });
    repo.commit({ 'shot.png': null, 'kept.png.gz': gzipSync(picture) });
    const { findings } = await scanJson(['scan-local-repo', repo.path, '--ocr']);
    expect(findings.toSorted((a, b) => a.in_head - b.in_head)).toMatchObject([
      { file_path: 'shot.png', commit_hash: commit, in_head: false },
      { file_path: 'kept.png.gz!kept.png', in_head: true },
    ]);
  });

  test('masks all of a garbled token, and the pieces of one that matches nothing', async () => {
    const pieces = [1, 2, 3, 4].map((seed) => madeUp('<alnum:18>', seed));
    const env = withTesseract(`echo 'use ghp ${pieces[0]} ${pieces[1]} now'; echo 'or ${pieces[2]} ${pieces[3]}'`);
    const { stdout } = await tartufo([...SCAN, '--output-format', 'jsonl'], { cwd: makeFolder(filesOf(['png'])), env });
    expect(stdout).toMatch(/\*+ now.*or \S*\*+/s);
    for (const piece of pieces) expect(stdout).not.toContain(piece.slice(4, 10));
  });

  test('names the media that it cannot decode, and passes over sound', async () => {
    const cwd = makeFolder({ 'cut.png': draw('png').subarray(0, 200), 'moving.webp': draw('webp', { moves: true }) });
    execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', 'sine=d=0.1', 'sound.m4a'], { cwd });
    const { code, stderr, report } = await scanJson(SCAN, { cwd });
    expect(stderr).toMatch(
      /cut\.png was not scanned: ffmpeg failed.*\n.*moving\.webp was not scanned: .*animated WebP/,
    );
    expect([code, report.summary.skipped]).toEqual([2, { unreadable: 2, binary: 1 }]);
  });

  test.each([
    ['--max-ocr-size', '100'],
    ['--max-ocr-pixels', '1000'],
    ['--ocr-timeout', '0.01'],
  ])('past %s, the scan is incomplete', async (flag, limit) => {
    const { code, stderr, report } = await scanJson([...SCAN, flag, limit], { cwd: makeFolder(filesOf(['png'])) });
    expect([code, report.summary.skipped]).toEqual([2, { limit: 1 }]);
    expect(stderr).toContain(`${flag} raises the limit`);
  });

  test('says once what to install', async () => {
    const cwd = makeFolder(filesOf(['png', 'jpg']));
    const ffmpeg = execFileSync('sh', ['-c', 'command -v ffmpeg'], { encoding: 'utf8' }).trim();
    const onlyFfmpeg = makeFolder();
    symlinkSync(ffmpeg, join(onlyFfmpeg, 'ffmpeg'));
    for (const [missing, env] of [
      ['ffmpeg', { PATH: makeFolder() }],
      ['tesseract', { PATH: onlyFfmpeg }],
      ["tesseract's English data", { TESSDATA_PREFIX: makeFolder() }],
    ]) {
      const { code, stderr } = await tartufo(SCAN, { cwd, env });
      expect([code, stderr.match(/apt-get install tesseract-ocr ffmpeg/g)?.length]).toEqual([2, 1]);
      expect(stderr).toContain(`${missing} is not installed`);
    }
  });

  test('leaves no program running and no file behind when it is interrupted', async () => {
    const [pidFile, temporary] = [join(makeFolder(), 'pid'), makeFolder()];
    const env = { ...withTesseract(`echo $$ > '${pidFile}'; exec sleep 100`), TMPDIR: temporary };
    const run = tartufo(SCAN, { cwd: makeFolder(filesOf(['mp4'], { moves: true })), env });
    await vi.waitUntil(() => existsSync(pidFile) && readFileSync(pidFile, 'utf8'), { timeout: 60_000 });
    expect(readdirSync(temporary)).toEqual([]);
    run.child.kill('SIGINT');
    expect((await run).code).toBe(130);
    expect(() => process.kill(Number(readFileSync(pidFile, 'utf8')), 0)).toThrow('ESRCH');
  });
});
