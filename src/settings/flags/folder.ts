import { toggle } from './flag.js';

export const FOLDER_FLAGS = {
  recurse: toggle('narrows', true, 'Scan the folders inside too'),
  gitCheck: toggle('free', true, 'Give a hint when the folder is a git repository'),
  gitignore: toggle('narrows', false, 'Skip what .gitignore files name'),
};
