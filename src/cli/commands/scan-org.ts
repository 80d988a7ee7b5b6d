import { SharedConfig } from '../../config/shared.js';
import { Organisation } from '../../fleet/organisation.js';
import { SearchedFleet } from '../../fleet/search.js';
import { runScan } from '../../library/run-scan.js';
import { counted } from '../../support/numbers.js';
import type { Invocation } from '../invocation.js';
import { runFleet } from '../run-fleet.js';

export async function run(invocation: Invocation): Promise<number> {
  const { args, log, signal } = invocation;
  const [host, owner] = args;
  const shared = new SharedConfig();
  const options = await invocation.loadOptions({ shared });
  const organisation = new Organisation(host, owner, options, { signal, log });
  const name = `${organisation.site}/${owner}`;
  if (options.search) {
    const search = await organisation.search();
    return runScan({ options, create: () => new SearchedFleet(search, options) }, invocation, { projectPath: name });
  }
  const { repositories, addresses, warnings } = await organisation.inventory();
  log.info(`Scanning ${owner}: ${counted(addresses.length, 'repo')}`);
  return runFleet(invocation, options, {
    name,
    addresses,
    warnings,
    shared,
    credentialsFor: organisation.credentialsFor,
    extras: organisation.discussions(repositories, { flags: invocation.flags, shared }),
  });
}
