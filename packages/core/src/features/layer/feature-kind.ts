import type { AreaKind } from '../../areas/area-kind';
import { partKey, type AreaRecord } from '../../areas/area-records';
import type { LayerJob } from '../../areas/download/layer-job';
import { Retrier } from '../../areas/download/retrier';
import { toOfflineError, type OfflineError } from '../../base/errors';
import { untilAborted } from '../../base/timing';
import { canonicalCrs } from '../../geo/crs/crs';
import { transformExtent } from '../../geo/crs/projections';
import { EVERYWHERE, intersection, type Extent } from '../../geo/extent';
import { coveringRectangles } from '../../geo/rectangles';
import type { Runtime } from '../../runtime/runtime';
import { freeIndexes } from '../../search/index-upkeep';
import { read } from '../../store/store';
import { ChunkWriter } from '../stored/chunk-writer';
import type { DeclaredFeatureLayer, Errand } from './declared-feature-layer';
import type { LayerRegistry } from './layer-registry';
import type { LayerSchema } from '../model/feature-records';
import { planPieces, queryFor } from './read-plan';
import type { RefreshProgress } from './read-shares';
import { refresh } from './refresh';
import { releaseShare } from '../stored/replace-copy';

/** Reads and frees the share that each area has of a feature layer. Extents are in the map's CRS. */
export interface FeatureShares {
  names(): string[];
  declared?(layer: string): DeclaredFeatureLayer;
  /** Asks the server. Undefined where it cannot tell. */
  sample(layer: string, extents: readonly Extent[], signal: AbortSignal): Promise<FeatureAmount | undefined>;
  /** Stores the features that touch the extents as the area's share of the layer. Throws unless proven whole. */
  download(layer: string, task: ShareTask): Promise<{ readonly warnings: readonly OfflineError[] }>;
  /** Also of a layer that is not declared here. Sync's re-read renews it. */
  share(
    layer: string,
    areaId: string,
  ): Promise<(FeatureAmount & { complete: boolean; updatedAt: number }) | undefined>;
  /** Frees the features that only this area needed. */
  release(layer: string, areaId: string): Promise<void>;
}

interface FeatureAmount {
  readonly features: number;
  readonly bytes: number;
}

interface ShareTask extends Errand {
  readonly areaId: string;
  readonly extents: readonly Extent[];
  readonly onProgress: RefreshProgress;
}

/** A feature layer's size is unknown beforehand, so in the overall progress it weighs as much as this many tiles. */
const FEATURE_LAYER_WEIGHT = 500;

/** The feature layers' side of downloads and areas. */
export function featureKind({ crs }: Runtime, shares: FeatureShares): AreaKind {
  const extentsOf = (area: AreaRecord) => coveringRectangles(area.shapes[canonicalCrs(crs)]!);
  return {
    kind: 'features',
    names: () => shares.names(),
    declared: (name) => shares.declared?.(name),

    async estimate(area, { name }, sample, signal) {
      const amount = sample ? await shares.sample(name, extentsOf(area), signal) : undefined;
      return { name, tiles: 0, bytes: 0, ...amount };
    },

    download(area, choices) {
      const extents = choices.length > 0 ? extentsOf(area) : [];
      const prepare = async (job: LayerJob) => {
        const share = job.mode === 'resume' ? await shares.share(job.name, area.id) : undefined;
        const isCurrent = share?.complete && share.updatedAt >= job.since;
        const run = async () => (isCurrent ? undefined : fetchShare(job, shares, extents));
        return { bytes: 0, weight: FEATURE_LAYER_WEIGHT, start: 0, run };
      };
      return Promise.resolve(
        choices.map(({ name }) => ({
          name,
          part: () => Promise.resolve({ kind: 'features', name, since: Date.now() }),
          prepare,
          missingTiles: 0,
        })),
      );
    },

    async describe(area, { name }) {
      const {
        complete = false,
        bytes = 0,
        features = 0,
        updatedAt = area.createdAt,
      } = (await shares.share(name, area.id)) ?? {};
      return { complete, bytes, updatedAt, tiles: 0, missingTiles: 0, features };
    },

    async release({ layer, areaId, forget }) {
      // Clearing drops the whole copy afterwards.
      if (areaId !== undefined) await shares.release(layer, areaId);
      await forget();
    },
  };
}

/** Reads an area's features, with the retries and pauses that tiles get. */
async function fetchShare(job: LayerJob, shares: FeatureShares, extents: readonly Extent[]): Promise<void> {
  const { name, area, runtime, control, stop, meter, shortfall } = job;
  const retrier = new Retrier(job);
  let furthest = -1;
  const onProgress: RefreshProgress = ({ fraction, features, bytes }) => {
    // A source that ignores `repeat` starts over. Breaking at the same page again is not the server coming back.
    if (features > furthest) retrier.succeeded();
    furthest = Math.max(furthest, features);
    meter.advance(name, fraction, bytes);
    return control.whilePaused(stop.signal);
  };
  try {
    const task = { areaId: area.id, extents, onProgress, repeat: retrier.repeat, run: control };
    const { warnings } = await retrier.run((signal) => shares.download(name, { ...task, signal }));
    shortfall.warnings.push(...warnings);
  } finally {
    retrier.end();
    // Another tab may have removed the area while its features were being stored.
    if (!(await read(runtime.store, partKey(area.id, name)))) {
      control.cancel();
      await shares.release(name, area.id);
    }
  }
}

export function featureShares(
  layers: LayerRegistry,
  beforeRead: (layer: DeclaredFeatureLayer, schema: LayerSchema, signal: AbortSignal) => Promise<void>,
): FeatureShares {
  const { features } = layers;
  async function naming<T>(name: string, work: (layer: DeclaredFeatureLayer) => Promise<T>): Promise<T> {
    try {
      return await work(layers.named(name));
    } catch (error) {
      throw toOfflineError(error, name);
    }
  }

  return {
    names: () => layers.declared().map(({ name }) => name),
    declared: (name) => layers.named(name),

    sample: (name, extents, signal) =>
      naming(name, async (layer) => {
        const schema = await layer.askSchema({ signal });
        let count = 0;
        let bytesEach = 0;
        const mostPlaces = layer.options.source.placesPerRead?.(schema) ?? 1;
        for (const piece of planPieces(await sourceExtents(layer, schema, extents), [], mostPlaces)) {
          const query = queryFor(piece);
          const counted = await layer.count(query, { schema, signal });
          if (counted === undefined) return undefined;
          count += counted;
          if (counted === 0 || bytesEach > 0) continue;
          for await (const page of layer.pages(query, { schema, signal })) {
            const writer = new ChunkWriter(features.runtime.store, name);
            const sizes = page.features.map(
              (feature) => writer.measure(feature.id ?? '', feature, EVERYWHERE).bytes,
            );
            bytesEach = sizes.reduce((sum, size) => sum + size, 0) / (sizes.length || 1);
            break;
          }
        }
        return { features: count, bytes: Math.round(count * bytesEach) };
      }),

    download: (name, { areaId, extents, onProgress, ...errand }) =>
      naming(name, async (layer) => {
        const schema = await layer.renewSchema(errand);
        layer.finder.indexes.checkAgainst(schema);
        await beforeRead(layer, schema, errand.signal);
        const shares = [{ areaId, extents: await sourceExtents(layer, schema, extents) }];
        const warnings = await refresh('download', { ...errand, layer, schema, shares, onProgress });
        await untilAborted(layer.finder.indexes.update(), errand.signal);
        return { warnings };
      }),

    async share(name, areaId) {
      return (await features.ledger.snapshot())
        .get('copies', name)
        ?.shares.find((share) => share.areaId === areaId);
    },

    async release(name, areaId) {
      await releaseShare(features, name, areaId);
      await freeIndexes(features, name);
      for (const layer of layers.declared()) if (layer.name === name) void layer.finder.indexes.update();
    },
  };
}

/** What to ask the source for, in its own CRS. */
export async function sourceExtents(
  layer: DeclaredFeatureLayer,
  schema: LayerSchema,
  area: readonly Extent[],
): Promise<Extent[]> {
  const { extent: limit, ignoreArea } = layer.options;
  if (schema.geometryType === null || (ignoreArea && !limit)) return [EVERYWHERE];
  const { crs, projections } = layer.store.runtime;
  const toSource = await projections.transform(crs, schema.crs);
  return (ignoreArea ? [EVERYWHERE] : area)
    .map((extent) => intersection(extent, limit ?? EVERYWHERE))
    .filter((extent) => extent !== undefined)
    .map((extent) => transformExtent(extent, toSource));
}
