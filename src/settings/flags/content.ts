import { automatic, number, size, text, toggle } from './flag.js';

const GIB = 2 ** 30;

export const CONTENT_FLAGS = {
  archives: automatic('narrows', 'Look inside archives (default: in the default profile)'),
  documents: automatic(
    'narrows',
    'Read PDFs, databases, key stores and compiled code (default: in the default profile)',
  ),
  binary: toggle('widens', false, 'Also scan the printable runs of binary files'),
  maxArchiveDepth: number('limit', 8, 'The deepest nesting of archives'),
  maxArchiveSize: size('limit', 8 * GIB, 'The most that one archive may unpack to'),
  maxArchiveEntries: number('limit', 1_000_000, 'The most files in one archive'),
  maxReaderMemory: size('refused', GIB, 'The most memory for reading one document, 7z or RAR archive'),
  readerTimeout: number('refused', 60, 'Seconds that one page of a PDF, or one step in a 7z or RAR archive, may take', {
    range: [0.01, 86_400],
  }),
};

export const IMAGE_FLAGS = {
  platform: text('narrows', 'OS/ARCH', 'Scan only this platform of a multi-platform image'),
};
