// A short list of what the latest commits wrote, by which another tab reads those records and not the whole ledger.

/** `after` is the head that the commit replaced. */
export interface PastCommit {
  readonly after: string | undefined;
  readonly keys: readonly string[];
}

/** The list is written with each commit, so it must stay small. A tab that is further behind reads everything. */
const MOST_COMMITS = 64;
const MOST_KEYS = 1024;

export function withCommit(recent: readonly PastCommit[], commit: PastCommit): PastCommit[] {
  const commits = [...recent, commit].slice(-MOST_COMMITS);
  let keys = commits.reduce((sum, { keys }) => sum + keys.length, 0);
  while (keys > MOST_KEYS) keys -= commits.shift()!.keys.length;
  return commits;
}

/** The keys that were written since this head. Undefined if the list does not reach that far back. */
export function keysSince(recent: readonly PastCommit[], head: string | undefined): string[] | undefined {
  const first = recent.findIndex(({ after }) => after === head);
  return first < 0 ? undefined : [...new Set(recent.slice(first).flatMap(({ keys }) => keys))];
}
