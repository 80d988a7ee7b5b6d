import type { CommitInfo } from '../core/origin.js';
import type { Skip } from '../core/summary.js';
import type { Settings } from '../settings/flags/index.js';
import { CommitGraph, type LabelledTip } from './graph.js';
import { shallowCommits } from './layout.js';
import { parseCommit } from './objects.js';
import type { HistoryScope } from './plan.js';
import { commitsOf, IGNORE, planWalk, selectCommits } from './plan.js';
import type { Complaints, HistoryEntry, Repository } from './repository.js';
import { findCommit, narrowingsOf } from './selection.js';
import { entriesWithoutCommit, nameNotes, snapshotOf, unreachableBlobs } from './snapshots.js';
import { readTags, shortName, type Tip } from './tips.js';

interface TagMessage {
  name: string;
  /** The tag's own id, tagger, date and message. */
  tag: CommitInfo;
}

export interface History {
  /** Parents before children, oldest first, in the same order on every run. */
  entries: HistoryEntry[];
  tags: TagMessage[];
  /** Only a part of history was asked for, so only what its changes introduce counts. */
  partial: boolean;
  /** The commits that the walk began at. */
  tips: string[];
  warnings: string[];
  /** What could not be walked. */
  skips: Skip[];
}

/** Whether the settings and scope ask for every commit of every ref. */
export function coversEverything(settings: Settings, scope: HistoryScope): boolean {
  return narrowingsOf(settings).length === 0 && !scope.include && !scope.exclude?.length && !scope.known?.length;
}

/**
 * Lists the commits to scan and what each one changes. Throws GitError for a ref or date that names nothing. `onWalk`
 * hears when only the long walk is left, which needs little of this thread.
 */
export async function readHistory(
  repository: Repository,
  settings: Settings,
  scope: HistoryScope,
  onWalk?: () => void,
): Promise<History> {
  const narrowings = narrowingsOf(settings);
  const partial = narrowings.some((key) => key !== 'branch' && key !== 'filesAtCommit') || !!scope.exclude?.length;
  const history: History = { entries: [], tags: [], partial, tips: [], warnings: [], skips: [] };
  const complaints = complaintsInto(history);
  if (settings.filesAtCommit !== undefined) {
    const { id } = await findCommit(repository, settings.filesAtCommit, 'files-at-commit');
    return { ...history, entries: [await snapshotOf(repository, id)], tips: [id] };
  }

  const plan = await planWalk(repository, settings, scope, complaints);
  onWalk?.();
  const [commits, tags, around] = await Promise.all([
    selectCommits(repository, settings, plan, complaints),
    readTags(repository, scope.include ? plan.tips : [...plan.refs, ...plan.tips], complaints),
    // Where the walk leaves out the commits between a ref and those scanned, they are still needed to name the branch.
    plan.startsAtRefs ? undefined : repository.graph({ include: commitsOf(plan.refs), exclude: plan.exclude }, IGNORE),
  ]);
  const graph = new CommitGraph(commits);
  const labelOf = (around ? new CommitGraph(around) : graph).labels(labelled(plan.named ?? plan.refs));
  history.entries = graph.oldestFirst().map(({ id, commit, changes }) => ({ commit, branch: labelOf(id), changes }));
  history.tips = commitsOf(plan.tips);
  history.tags = tags
    .filter(({ tip }) => narrowings.length === 0 || graph.has(tip.id))
    .map(({ name, tag }) => ({ name, tag }));

  nameNotes(history.entries, plan.refs);
  if (narrowings.length === 0) {
    history.entries = history.entries.concat(await entriesWithoutCommit(repository, plan.tips, complaints));
  }
  if (plan.blobs) history.entries.push(...unreachableBlobs(plan.blobs, history.entries));
  const edges = [...shallowCommits(repository.commonDir)].filter((id) => graph.has(id));
  const isAllWanted = plan.listed || commits.length === settings.maxDepth;
  if (!isAllWanted && (await lacksParents(repository, edges, plan.exclude))) {
    const isRange = (settings.range ?? settings.sinceCommit) !== undefined;
    if (isRange) complaints.unreadable('(repository)', `this shallow clone lacks some commits of the range. ${DEEPEN}`);
    else {
      complaints.warn(`This is a shallow clone, so its older commits were not scanned. ${DEEPEN}`);
      history.skips.push({ path: '(repository)', reason: 'history' });
    }
  }
  return history;
}

const DEEPEN =
  'Get them with "git fetch --unshallow" (in GitHub Actions, "fetch-depth: 0"; in GitLab CI, "GIT_DEPTH: 0")';

/** Whether a commit at a shallow clone's edge has a parent that the walk would have gone on to. */
async function lacksParents(repository: Repository, edges: readonly string[], exclude: string[]): Promise<boolean> {
  for (const id of edges) {
    for (const parent of parseCommit(id, await repository.readObject(id)).parents) {
      if (exclude.length === 0 || !(await repository.resolve(parent))) return true;
      if ((await repository.graph({ include: [parent], exclude }, IGNORE)).length > 0) return true;
    }
  }
  return false;
}

function labelled(tips: readonly Tip[]): LabelledTip[] {
  return tips.flatMap(({ id, ref }) => (ref ? { id, label: shortName(ref) } : []));
}

function complaintsInto({ skips, warnings }: History): Complaints {
  const said = new Set<string>();
  const isNew = (message: string): boolean => said.size < said.add(message).size;
  return {
    unreadable(path: string, detail: string): void {
      if (isNew(detail)) skips.push({ path, reason: 'unreadable', detail });
    },
    warn(message: string): void {
      if (isNew(message)) warnings.push(message);
    },
  };
}
