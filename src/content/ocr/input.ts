import { programInput } from '../program-input.js';
import type { ProgramRun } from '../program-output.js';

/** The demuxers that seek, and so cannot read from a pipe. */
const SEEKING = ['mov', 'gif', 'apng'];

/** How ffmpeg gets at the media. */
interface Input {
  args: string[];
  stdin: ProgramRun['input'];
  close?(): void;
}

export async function inputFor(media: Buffer, demuxer: string): Promise<Input> {
  const from = (protocol: string, name: string): string[] => [
    ...['-f', demuxer, '-protocol_whitelist', protocol],
    ...['-i', `${protocol}:${name}`],
  ];
  if (!SEEKING.includes(demuxer)) return { args: from('pipe', '0'), stdin: [media] };
  const { descriptor, path, close } = await programInput([media]);
  return { args: from('file', path), stdin: descriptor, close };
}
