import type { Span } from '../core/finding.js';
import type { Line } from './line.js';

const MARK = /tartufo:allow|(?:git|better)leaks:allow|trufflehog:ignore|pragma: ?allowlist[ -]secret/;
const MARK_FOR_NEXT_LINE = /tartufo:allow|pragma: ?allowlist[ -]nextline[ -]secret/;
const COMMENT_ALONE = /^\s*(?:#|\/\/|\/\*|\*|--|;|<!--|%|\{[#/-]|\(\*|'\s|rem\s|\.\.\s)/i;

/** What may stand between a value's last line and its comment. */
const CLOSERS_ALONE = /^[\s"'`)\]},;]*(?:[A-Z_]{3,20}\s*)?(?:#|\/\/|\/\*|--)/;
/** YAML's `key: |` and `- >-`, with a comment. */
const BLOCK_HEADER = /(?::|^\s*-)\s+(?:[!&]\S+\s+)?[|>][\d+-]{0,2}\s+#/;
/** `key =` and `key = (`, with a comment and no value. */
const NAME_ALONE = /[=:(]\s*(?:#|\/\/)/;
/** How far above a value of one line, and of several, the header of its block is looked for. */
const [NEAR_LINES, FAR_LINES] = [8, 200];

const hasMark = ({ text }: Line): boolean => MARK.test(text);
const indentOf = ({ text }: Line): number => text.search(/[^ ]/);

/** Whether a comment accepts the value that begins on this line. `start` and `end` are its bytes in the text. */
export function isAllowedInline(line: Line, { start, end }: Span): boolean {
  if (line.remember(isLineAllowed)) return true;
  if (line.remember(isBelowMarkedName) && /^[\s"'`]*$/.test(line.text.slice(0, line.toIndex(start)))) return true;
  if (end <= line.end) return line.remember(isInMarkedBlock);
  let last: Line | null = line;
  while (last && last.end < end) last = last.below;
  const closing = last?.below;
  return (
    Boolean(last && hasMark(last)) ||
    Boolean(closing && hasMark(closing) && CLOSERS_ALONE.test(closing.text) && !COMMENT_ALONE.test(closing.text)) ||
    isInMarkedBlock(line, FAR_LINES)
  );
}

/** Whether the line carries a mark, or a comment that stands alone above it does. */
function isLineAllowed(line: Line): boolean {
  if (hasMark(line)) return true;
  const above = line.above?.text;
  return above !== undefined && MARK_FOR_NEXT_LINE.test(above) && COMMENT_ALONE.test(above);
}

function isBelowMarkedName({ above }: Line): boolean {
  return above !== null && hasMark(above) && NAME_ALONE.test(above.text);
}

function isInMarkedBlock(line: Line, reach = NEAR_LINES): boolean {
  const indent = indentOf(line);
  let above = indent > 0 ? line.above : null;
  for (let left = reach; above && left > 0; above = above.above, left--) {
    const own = indentOf(above);
    if (own >= 0 && own < indent) return hasMark(above) && BLOCK_HEADER.test(above.text);
  }
  return false;
}
