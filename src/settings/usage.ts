import type { FlagTable } from './flags/flag.js';

export interface CommandArgument {
  name: string;
  optional?: boolean;
  repeats?: boolean;
  default?: string;
  choices?: readonly string[];
}

export type Example = [commandLine: string, purpose: string];

/** How a command is called and explained. The parser, help and completions all read this. */
export interface Usage {
  /** One word or two. */
  name: string;
  args: readonly CommandArgument[];
  /** Its own. The general flags are accepted by every command, as tartufo's are. */
  flags?: FlagTable;
  summary: string;
  details?: string;
  examples: readonly Example[];
}
