import { withoutPersonalNumbers } from '../detect/personal/blanking.js';
import { type SecretFinder, secretFinderFor } from '../detect/secret-finder.js';
import { withoutCredentials } from '../git/url.js';
import type { Options } from '../settings/options.js';
import { maskText } from './mask/text.js';
import { printable } from './printable.js';

const ADDRESS = /[a-z][\w+.-]{0,20}:\/\/\S+/gi;
/** A commit id or a signature, as a word of its own. Messages name them so that people can use them. */
const HEX_ID = /(?<=^|[\s("'])(?:[\da-f]{40}|[\da-f]{64})(?=$|[\s)"',:;]|\.(?:\.|\s|$))/g;

/** Makes text from anywhere fit for a log: one line, no credentials in URLs and, unless `redact` is off, no secrets. */
export class SafeText {
  private finder: SecretFinder | undefined;

  constructor(private readonly options: Options) {}

  /** `path` is a name from what is scanned that the text holds. In it, a hex string is as likely a key as an id. */
  message(text: string, path = ''): string {
    const ids = new Set(text.match(HEX_ID)?.filter((id) => !path.includes(id)));
    const withoutLogins = text.replace(ADDRESS, withoutCredentials);
    const anonymous = this.options.pii ? withoutPersonalNumbers(withoutLogins) : withoutLogins;
    if (this.options.redact === false) return printable(anonymous);
    try {
      this.finder ??= secretFinderFor(this.options);
      const { finder } = this;
      const secrets: SecretFinder = (part) => finder(part).filter(({ start, end }) => !ids.has(part.slice(start, end)));
      return printable(maskText(anonymous, secrets));
    } catch {
      // The message may be about the very thing that keeps detection from working.
      return printable(anonymous.replace(/[\w+=-]{20,}/g, '********'));
    }
  }

  path(path: string): string {
    return this.message(path, path);
  }
}
