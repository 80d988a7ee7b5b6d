/** The base of every error that we raise on purpose. Its message names the cause and, where there is one, the fix. */
export class TartufoError extends Error {
  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
  }
}

/** A flag or argument that makes no sense. */
export class UsageError extends TartufoError {}

/** A config, rules file or baseline that cannot be used. */
export class ConfigError extends TartufoError {
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(message: string, where: { file?: string; line?: number; cause?: unknown } = {}) {
    const place = [where.file, where.line].filter((part) => part !== undefined).join(':');
    super(place ? `${place}: ${message}` : message, { cause: where.cause });
    this.file = where.file;
    this.line = where.line;
  }
}

/** A repository, ref or remote that cannot be opened. */
export class GitError extends TartufoError {}

/** Something to scan that cannot be read. */
export class ScanError extends TartufoError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** One of ours, or the system's: a fault in the input or the machine, and no bug. */
export function isExpected(error: unknown): boolean {
  return error instanceof TartufoError || /^E[A-Z]+$/.test(codeOf(error) ?? '');
}

/** Standard output or error could not be written. */
export class OutputError extends TartufoError {
  /** The reader has gone, as `head` does once it has enough. */
  get closed(): boolean {
    return ['EPIPE', 'ECONNRESET', 'EOF'].includes(codeOf(this.cause) ?? '');
  }
}
