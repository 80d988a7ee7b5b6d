import type { Usage } from '../../settings/usage.js';
import type { Connect } from './service.js';

/** A service's command. Every one also takes `--base-url` and `--since`. */
export interface ServiceCommand extends Usage {
  /** Only the service that is scanned is loaded. */
  load(): Promise<Connect>;
}
