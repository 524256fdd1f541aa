import { isOfflineError, OfflineError } from '../../base/errors';
import { contains, EVERYWHERE, intersects, type Extent } from '../../geo/extent';
import { hash } from '../stored/chunk';
import type { ChunkWriter } from '../stored/chunk-writer';
import type { DeclaredFeatureLayer } from './declared-feature-layer';
import { credible } from '../model/evidence';
import { confirmAbsence } from './absence';
import { CONTENT_ID_PREFIX } from './editing';
import type { Content } from '../model/patch';
import type { LayerSchema, Share } from '../model/feature-records';
import { commitRead, staging, type Read } from '../stored/replace-copy';

export interface RefreshTask {
  readonly cause: 'download' | 'sync';
  readonly shares: readonly Pick<Share, 'areaId' | 'extents'>[];
  readonly signal: AbortSignal;
  readonly acceptEmpty?: boolean;
  readonly onProgress?: RefreshProgress;
}

interface Result extends Read {
  /** Why the read could not be proven whole. */
  readonly doubt: OfflineError | undefined;
  readonly unsupported: readonly string[];
}

const MOST_READS = 3;
/** The count at which the progress of a read of unknown size stands at half. */
const TYPICAL_FEATURES = 20_000;

/** Reads the shares from the server and puts them in the copy. Throws unless proven whole. Resolves to warnings. */
export async function refresh(
  layer: DeclaredFeatureLayer,
  schema: LayerSchema,
  task: RefreshTask,
): Promise<OfflineError[]> {
  const { store, name } = layer;
  for (let reads = 1; reads <= MOST_READS; reads++) {
    const start = await store.ledger.snapshot();
    if (!start.get('schemas', name)) throw new OfflineError('cancelled', 'it was cleared during the read.');
    const read = await staging(store, name, async (writer) => {
      const read = await readShares(layer, schema, task, writer);
      // Something is better than nothing on a first download. Changed features without ids would show twice.
      const withoutIds = () => [...read.ids].some((id) => id.startsWith(CONTENT_ID_PREFIX));
      if (read.doubt && (task.cause === 'sync' || (withoutIds() && start.get('copies', name))))
        throw read.doubt;
      return (await commitRead(store, name, { read, writer, start, ...task })) ? read : undefined;
    });
    if (read?.doubt) throw read.doubt;
    if (read) return warningsOf(name, read.unsupported);
  }
  throw new OfflineError('incomplete', 'its stored copy kept changing during the read. Try again.');
}

async function readShares(
  layer: DeclaredFeatureLayer,
  schema: LayerSchema,
  task: RefreshTask,
  writer: ChunkWriter,
): Promise<Result> {
  const extents = outermost(task.shares.flatMap((share) => share.extents));
  const tallies = task.shares.map(({ areaId, extents }) => ({ areaId, extents, features: 0, bytes: 0 }));
  const updatedAt = Date.now();
  const ids = new Set<string>();
  const unsupported: string[] = [];
  let bytes = 0;
  let doubt: OfflineError | undefined;

  async function readExtent(extent: Extent): Promise<number> {
    const index = extents.indexOf(extent);
    const contentId = contentIds();
    let received = 0;
    try {
      for await (const page of layer.pages(
        contains(extent, EVERYWHERE) ? {} : { extent },
        schema,
        task.signal,
      )) {
        for (const feature of page.features) {
          const id = String(feature.id ?? contentId(feature));
          if (ids.size === ids.add(id).size) continue;
          // Without bounds of its own, a feature belongs where the server says that it lies.
          const staged = writer.add(id, feature, extent);
          bytes += staged.bytes;
          if (feature.unsupportedGeometry) unsupported.push(`${id} (${feature.unsupportedGeometry})`);
          for (const tally of tallies) {
            if (tallies.length > 1 && !tally.extents.some((own) => intersects(own, staged.bounds))) continue;
            tally.features++;
            tally.bytes += staged.bytes;
          }
          const pause = writer.pause();
          if (pause) await pause;
        }
        received += page.features.length;
        const part = Math.min(1, received / (page.total || received + TYPICAL_FEATURES));
        await task.onProgress?.({ features: ids.size, bytes, fraction: (index + part) / extents.length });
      }
    } catch (error) {
      if (!isOfflineError(error) || error.code !== 'incomplete') throw error;
      doubt ??= error;
    }
    return received;
  }

  const empty: Extent[] = [];
  for (const extent of extents) if ((await readExtent(extent)) === 0) empty.push(extent);
  let whole = doubt
    ? undefined
    : credible({ showsFeatures: true, hadFeatures: true, acceptedAsEmpty: false });
  // An outage that begins during a read makes it short.
  const stored = (await layer.store.ledger.snapshot()).get('copies', layer.name)?.shares ?? [];
  const hasShrunk = tallies.some((now) =>
    stored.some((old) => old.areaId === now.areaId && old.features > now.features),
  );
  if (whole && (empty.length > 0 || hasShrunk)) {
    whole = await confirmAbsence({ layer, schema, ...task }, async () => {
      for (const extent of empty) await readExtent(extent);
    });
  }
  await writer.flush();
  return {
    ids,
    extents,
    whole: doubt ? undefined : whole,
    doubt,
    unsupported,
    shares: tallies.map((tally) => ({ ...tally, complete: !doubt, updatedAt })),
  };
}

/** Leaves out each extent that lies within another. */
function outermost(extents: readonly Extent[]): Extent[] {
  return extents.reduce<Extent[]>(
    (kept, extent) =>
      kept.some((other) => contains(other, extent))
        ? kept
        : [...kept.filter((other) => !contains(extent, other)), extent],
    [],
  );
}

/** Equal features in one read are numbered, so that true twins are kept while overlapping reads add nothing. */
function contentIds(): (content: Content) => string {
  const counts = new Map<string, number>();
  return ({ geometry, properties }) => {
    const json = JSON.stringify([geometry, properties]);
    const digest = `${hash(json).toString(36)}-${hash(json, 0x5bd1e995).toString(36)}`;
    const count = (counts.get(digest) ?? 0) + 1;
    counts.set(digest, count);
    return `${CONTENT_ID_PREFIX}${digest}-${count}`;
  };
}

function warningsOf(layer: string, unsupported: readonly string[]): OfflineError[] {
  if (unsupported.length === 0) return [];
  const listed =
    unsupported.slice(0, 5).join(', ') +
    (unsupported.length > 5 ? ` and ${unsupported.length - 5} more` : '');
  return [
    new OfflineError('unsupported', `these geometries cannot be shown or edited: ${listed}.`, { layer }),
  ];
}

/** Awaited after each page, so that a pause can hold the read. */
export type RefreshProgress = (progress: {
  readonly fraction: number;
  readonly features: number;
  readonly bytes: number;
}) => void | Promise<void>;
