// What every command has in common, whatever it does.

/** Messages for people, on stderr. Each is one line, with secrets masked and control characters escaped. */
export interface Log {
  error(message: string): void;
  /** `path` is a name from what is scanned that the message holds. It is masked more strictly than the rest. */
  warn(message: string, path?: string): void;
  /** Silenced by `--quiet`. */
  info(message: string): void;
  /** Shown with `--verbose`. */
  debug(message: string, path?: string): void;
}

export const ExitCode = { clean: 0, findings: 1, error: 2 } as const;
