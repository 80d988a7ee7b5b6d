import { existsSync } from 'node:fs';
import { isExpected, messageOf } from '../core/errors.js';
import { ExitCode } from '../core/run.js';
import { type Options, withDefaults } from '../settings/options.js';
import { packageVersion } from '../support/assets.js';
import { distrust } from '../support/program-path.js';
import { PRE_COMMIT } from './definitions/hooks.js';
import type { Invocation } from './invocation.js';
import { Lifetime } from './lifetime.js';
import type { Request } from './parse.js';
import { Terminal } from './terminal.js';

/** Runs one command line, and gives the exit code. It never rejects. */
export async function main(argv: readonly string[]): Promise<number> {
  const terminal: Terminal = new Terminal((failure) => lifetime.abort(failure));
  const lifetime = new Lifetime((error) => terminal.log.error(describe(error)));
  let code: number = ExitCode.error;
  try {
    code = await dispatch(argv, terminal, lifetime.signal);
  } catch (error) {
    // After an abort, whatever a command throws is only a consequence of the abort.
    if (!lifetime.signal.aborted) terminal.log.error(describe(error));
  }
  await terminal.drain();
  const { failure } = terminal.stdout;
  if (failure && !failure.closed) {
    terminal.log.error(failure.message);
    await terminal.drain();
    code = ExitCode.error;
  }
  return lifetime.finish(code);
}

async function dispatch(argv: readonly string[], terminal: Terminal, signal: AbortSignal): Promise<number> {
  // The commit hook's command line has nothing to parse, so it skips loading the parser.
  const isBareHook = argv[0] === 'pre-commit' && argv.slice(1).every((word) => word === '--') && argv.length <= 2;
  const request: Request = isBareHook
    ? { action: 'run', command: PRE_COMMIT, args: [], flags: {} }
    : await (await import('./parse.js')).parseCommandLine(argv);
  const { stdout, stderr, log } = terminal;
  if (request.action === 'version') {
    await stdout.write(`tartufo, version ${packageVersion()} (tartufo-ts)\n`);
    return ExitCode.clean;
  }
  if (request.action === 'help') {
    const { helpFor } = await import('./help.js');
    await (request.asked ? stdout : stderr).write(helpFor(request.topic, terminal.screen()));
    return request.asked ? ExitCode.clean : ExitCode.error;
  }
  const { command, args, flags } = request;
  // Before the first of several targets is opened.
  for (const path of args.filter((word) => existsSync(word))) distrust(path);
  const { quiet, verbose, color, logTimestamps, progress, redact, pii } = flags as Partial<Options>;
  terminal.configure(withDefaults({ quiet, verbose, color, logTimestamps, progress, redact, pii }), flags);
  let loaded: Options | undefined;
  const loadOptions: Invocation['loadOptions'] = async (where) => {
    const { loadConfig } = await import('../config/load.js');
    const options = await loadConfig({ ...where, overrides: flags, onWarning: log.warn, signal });
    loaded = options;
    terminal.configure(options, flags);
    for (const file of options.configFiles) log.debug(`Read the config in ${file}`);
    if (where?.target && options.configFiles.length === 0) log.debug('No config file was found');
    return options;
  };
  const { run } = await command.load();
  const running = run({
    args,
    flags,
    signal,
    stdout,
    stderr,
    log,
    loadOptions,
    usages: async () => (await import('./command-list.js')).COMMANDS,
    screen: () => terminal.screen(),
    progress: (state) => terminal.progress(state),
  });
  return running.catch(async (error: unknown) => {
    const options = loaded ?? withDefaults({ notify: (flags as Partial<Options>).notify });
    if (options.notify.length > 0 && /^(?:scan|pre-)/.test(command.name) && !signal.aborted) {
      const { notifyOfFailure } = await import('../library/notifier.js');
      await notifyOfFailure([command.name, ...args].join(' '), describe(error), options, { log, signal });
    }
    throw error;
  });
}

function describe(error: unknown): string {
  return isExpected(error) ? messageOf(error) : `Unexpected failure, which is a bug in tartufo: ${messageOf(error)}`;
}
