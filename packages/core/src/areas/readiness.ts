import type { StoredArea } from '../geo/area';

export type ReadinessProblem =
  'app-not-cached' | 'no-areas' | 'areas-incomplete' | 'storage-not-persistent' | 'edits-unsynced';

export interface Readiness {
  /** There are no problems. */
  readonly ready: boolean;
  /** Gravest first. */
  readonly problems: readonly ReadinessProblem[];
  readonly appCached: boolean | undefined;
  readonly completeAreas: number;
  readonly incompleteAreas: number;
  readonly persistent: boolean;
  readonly unsyncedEdits: number;
  /** When a sync last reached the server and met no error, in milliseconds since 1970. */
  readonly lastSync?: number;
}

interface Facts extends Pick<Readiness, 'appCached' | 'persistent' | 'unsyncedEdits'> {
  readonly areas: readonly StoredArea[];
  /** Only these layers count, where apps share a store. */
  readonly layers?: readonly string[];
}

export function judgeReadiness({ areas, layers, ...facts }: Facts): Readiness {
  const layersByArea = areas
    .map((area) => area.layers.filter(({ name }) => layers?.includes(name) ?? true))
    .filter((stored) => stored.length > 0);
  const completeAreas = layersByArea.filter((stored) =>
    stored.every(({ state }) => state === 'complete'),
  ).length;
  const incompleteAreas = layersByArea.length - completeAreas;

  const problems: ReadinessProblem[] = [];
  if (facts.appCached === false) problems.push('app-not-cached');
  if (layersByArea.length === 0) problems.push('no-areas');
  if (incompleteAreas > 0) problems.push('areas-incomplete');
  if (!facts.persistent) problems.push('storage-not-persistent');
  if (facts.unsyncedEdits > 0) problems.push('edits-unsynced');
  return { ready: problems.length === 0, problems, completeAreas, incompleteAreas, ...facts };
}
