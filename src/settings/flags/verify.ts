import { list, number, toggle } from './flag.js';

export const VERIFY_FLAGS = {
  verify: toggle('refused', false, "Ask each secret's provider whether it still works"),
  verifyDryRun: toggle('refused', false, 'List the hosts that --verify would ask, and send nothing'),
  onlyLive: toggle('refused', false, 'Verify, and hide the findings that their provider rejects'),
  verifyBaseUrl: list('refused', 'PROVIDER=URL', "Ask this host in place of the provider's public one"),
  verifyTrustRefusals: toggle(
    'refused',
    false,
    'Count a refusal as final, though the value may belong to another host',
  ),
  verifyTimeout: number('refused', 10, 'How long to wait for a provider', {
    placeholder: 'SECONDS',
    range: [0.1, 600],
  }),
  verifyConcurrency: number('refused', 4, 'How many requests one host gets at a time', { range: [1, 64] }),
};

export const REVOKE_FLAGS = {
  yes: toggle('command-line', false, 'Revoke without asking', { short: 'y' }),
};
