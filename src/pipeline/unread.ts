/** Tells the files that nobody expects a scan to read from those whose text it should not pass over without a word. */
import type { SkipReason } from '../core/summary.js';
import { SKIP_REASONS, type Skip } from '../core/summary.js';

const PLAIN_MEDIA =
  /\.(?:png|jpe?g|gif|webp|avif|heic|bmp|ico|icns|cur|tiff?|woff2?|ttf|ttc|otf|eot|mp[34]|m4[av]|mov|avi|mkv|webm|wav|og[gv]|opus|flac|aac|aiff?|caf)$/i;
const ARCHIVE_OR_DOCUMENT =
  /\.(?:7z|rar|zip|[jwe]ar|apk|ipa|whl|gem|tar|tgz|gz|bz2|xz|zst|lz4?|lzma|br|z|z\d\d|r\d\d|(?:7z|zip|rar|tar|gz)\.\d{2,3}|cpio|aar|nupkg|xpi|epub|msi|pkg|bundle|iwa|xlsb|kdbx|bks|sqlite3?|cab|iso|dmg|deb|rpm|pdf|(?:doc|xls|ppt)[xm]?|od[tsp]|pages|numbers|msg|one|vsdx?)$/i;

const UNREAD_REASONS: readonly SkipReason[] = [
  'encrypted-archive',
  'broken-archive',
  'encrypted-document',
  'broken-document',
  'scanned-pages',
  'withheld',
];

export function isUnreadDocument({ path, reason, detail }: Skip): boolean {
  if (UNREAD_REASONS.includes(reason)) return true;
  // A binary file with a detail is one that was known by its content.
  return (
    (reason === 'binary' && detail !== undefined) ||
    (['binary', 'lfs'].includes(reason) && ARCHIVE_OR_DOCUMENT.test(path))
  );
}

/** With `--strict`, the skip as one that leaves the scan incomplete, unless it was asked for or is plain media. */
export function strictly(skip: Skip): Skip {
  const { path, reason, detail } = skip;
  const isPlainMedia = ['binary', 'lfs'].includes(reason) && PLAIN_MEDIA.test(path) && !isUnreadDocument(skip);
  if (reason === 'excluded' || SKIP_REASONS[reason].incomplete || isPlainMedia) return skip;
  const cause = detail ?? SKIP_REASONS[reason].label;
  return { path, reason: 'unreadable', detail: `${cause}. With --strict, have it read or exclude its path` };
}

const GIT_OBJECT = /^(|.*[/!])objects\/(?:[\da-f]{2}\/[\da-f]{38,62}|pack\/pack-[\da-f]{40,64}\.\w+)$/s;

/** For the path of a git object or pack: that of its repository, such as `app/.git`. */
export function gitFolderOf(path: string): string | undefined {
  const folder = path.includes('objects/') ? GIT_OBJECT.exec(path)?.[1] : undefined;
  return folder === undefined ? undefined : folder.slice(0, -1) || '.';
}

/** `location` is where the repository lies on disk, if it does. */
export function unreadHistory(path: string, location?: string): Skip {
  const quoted = location && (/^[\w./-]+$/.test(location) ? location : `'${location.replaceAll("'", "'\\''")}'`);
  const fix = quoted
    ? `run: tartufo scan-local-repo ${quoted}`
    : 'put it on disk, and run: tartufo scan-local-repo FOLDER';
  return { path, reason: 'history', detail: `it is a git history. To scan it, ${fix}` };
}
