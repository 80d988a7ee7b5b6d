import { text, toggle } from './flag.js';

export const REASON_FLAGS = {
  reason: text('command-line', 'TEXT', 'Why, for the next reader'),
};

export const EVERYWHERE_FLAGS = {
  everywhere: toggle('command-line', false, 'Also accept the same value wherever else it stands today'),
};

export const UPDATE_SIGNATURES_FLAGS = {
  updateConfiguration: toggle('free', true, 'Write the changes to the config'),
  removeDuplicates: toggle('free', true, 'Drop repeated signatures'),
  prune: toggle('refused', false, 'Remove the signatures that match nothing any more'),
};
