import { FLEET_FLAGS } from '../../settings/flags/fleet.js';
import { BUCKET_FLAGS } from '../../settings/flags/services.js';
import type { ServiceCommand } from '../services/command.js';

export const BUCKET_COMMAND: ServiceCommand = {
  name: 'scan-bucket',
  args: [{ name: 'URL' }],
  flags: {
    ...BUCKET_FLAGS,
    concurrency: { ...FLEET_FLAGS.concurrency, help: 'How many small objects to fetch at a time' },
  },
  summary: 'Scan the objects in an S3 or Google Cloud Storage bucket',
  details:
    "URL is s3://NAME or gs://NAME, with a prefix if you like. Credentials come from the vendor's usual variables and files.",
  examples: [
    ['scan-bucket s3://acme-backups/2026/', 'The objects below a prefix'],
    ['scan-bucket s3://logs --base-url https://minio.acme.test', 'On any S3-compatible server'],
  ],
  load: async () => (await import('./bucket.js')).connectBucket,
};
