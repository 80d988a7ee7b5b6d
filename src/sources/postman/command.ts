import { WORKSPACE_FLAGS } from '../../settings/flags/services.js';
import type { ServiceCommand } from '../services/command.js';

export const POSTMAN_COMMAND: ServiceCommand = {
  name: 'scan-postman',
  args: [],
  flags: WORKSPACE_FLAGS,
  summary: "Scan Postman's collections, environments and globals",
  details: "The key comes from POSTMAN_API_KEY. Each call counts against the plan's monthly allowance.",
  examples: [
    ['scan-postman --workspace Payments', 'One workspace'],
    ['scan-postman --store findings.db', 'A second run fetches only what has changed'],
  ],
  load: async () => (await import('./postman.js')).connectPostman,
};
