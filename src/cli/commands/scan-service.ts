import { runScan } from '../../library/run-scan.js';
import type { ServiceCommand } from '../../sources/services/command.js';
import { ServiceScanner } from '../../sources/services/service-scanner.js';
import type { Runner } from '../command.js';
import type { Invocation } from '../invocation.js';

/** The command for one service. The config of the working folder applies, since `allow` writes there. */
export function serviceRunner({ name: command, load }: ServiceCommand): Runner {
  return {
    async run(invocation: Invocation): Promise<number> {
      const { args, signal, log } = invocation;
      const options = await invocation.loadOptions({ target: '.' });
      const scanner = await ServiceScanner.connect(await load(), args, { options, signal, log });
      return runScan(scanner, invocation, {
        projectPath: scanner.name,
        whole: command,
        service: { command, args, baseUrl: options.baseUrl },
      });
    },
  };
}
