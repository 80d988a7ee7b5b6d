import { text } from 'node:stream/consumers';
import { NotInstalledError, ProgramError } from '../../support/program.js';
import { outputOf } from '../program-output.js';
import type { OcrEngine, Picture } from './engine.js';
import { blackOnWhite } from './ink.js';

const SETTINGS = {
  // Dictionaries are off, since they would correct a token towards real words.
  load_system_dawg: 0,
  load_freq_dawg: 0,
  // Without this, tesseract reads each doubtful line a second time, inverted.
  tessedit_do_invert: 0,
};

const ARGS = [
  // One block of lines: a search for columns would part a name from its value.
  ...['stdin', 'stdout', '-l', 'eng', '--psm', '6', '--dpi', '200'],
  ...Object.entries(SETTINGS).flatMap(([name, value]) => ['-c', `${name}=${value}`]),
];

/** It gets only pixels that we wrote: input that is no picture, tesseract takes for a list of files and URLs to open. */
export const tesseract: OcrEngine = {
  async read(picture: Picture, signal: AbortSignal): Promise<string> {
    const { width, height, pixels } = blackOnWhite(picture);
    const input = [Buffer.from(`P5\n${width} ${height}\n255\n`), pixels];
    try {
      return await text(outputOf('tesseract', ARGS, { input, signal }));
    } catch (error) {
      const lacksData = error instanceof ProgramError && error.complaint.includes('Failed loading language');
      throw lacksData ? new NotInstalledError("tesseract's English data") : error;
    }
  },
};
