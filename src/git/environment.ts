/** What git sets for a hook to name its repository. They would lead any other repository astray. */
const LOCATING_VARIABLES = [
  'GIT_DIR',
  'GIT_WORK_TREE',
  'GIT_IMPLICIT_WORK_TREE',
  'GIT_COMMON_DIR',
  'GIT_INDEX_FILE',
  'GIT_OBJECT_DIRECTORY',
  'GIT_ALTERNATE_OBJECT_DIRECTORIES',
  'GIT_QUARANTINE_PATH',
  'GIT_SHALLOW_FILE',
];

/** These hide refs, change what a pathspec means, or print traces, which may hold credentials. */
const UNWANTED_VARIABLE = /^GIT_(TRACE|CURL_VERBOSE|NAMESPACE|PREFIX|CONFIG$|\w+_PATHSPECS)/;

export function environmentNamesRepository(): boolean {
  return LOCATING_VARIABLES.some((name) => process.env[name]);
}

/** Our environment as git may have it. `inherit` keeps the variables that name a repository. */
export function gitEnvironment(inherit: boolean): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = {};
  for (const name of Object.keys(process.env)) {
    const dropped = UNWANTED_VARIABLE.test(name) || (!inherit && LOCATING_VARIABLES.includes(name));
    if (!dropped) env[name] = process.env[name];
  }
  return env;
}
