import { transformExtent } from '../../geo/crs/projections';
import type { FeatureDownloads } from '../../areas/area-kind';
import { toOfflineError } from '../../base/errors';
import { EVERYWHERE, intersection, type Extent } from '../../geo/extent';
import { ChunkWriter } from '../stored/chunk-writer';
import type { DeclaredFeatureLayer } from './declared-feature-layer';
import type { LayerRegistry } from './layer-registry';
import type { LayerSchema } from '../model/feature-records';
import { refresh } from './refresh';
import { releaseShare } from '../stored/replace-copy';

/** The feature layers' side of downloads and areas. */
export function featureDownloads(
  layers: LayerRegistry,
  beforeRead: (layer: DeclaredFeatureLayer, schema: LayerSchema, signal: AbortSignal) => Promise<void>,
): FeatureDownloads {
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

    sample: (name, extents, signal) =>
      naming(name, async (layer) => {
        const schema = await layer.askSchema(signal);
        const { source } = layer.options;
        let count = 0;
        let bytesEach = 0;
        for (const extent of await sourceExtents(layer, schema, extents)) {
          const query = extent === EVERYWHERE ? {} : { extent };
          const counted = await layer.call(signal, async (signal) =>
            source.count?.(query, { schema, signal }),
          );
          if (counted === undefined) return undefined;
          count += counted;
          if (counted === 0 || bytesEach > 0) continue;
          for await (const page of layer.pages(query, schema, signal)) {
            const writer = new ChunkWriter(features.runtime.store, name);
            const sizes = page.features.map((feature) => writer.add(feature.id ?? '', feature, extent).bytes);
            bytesEach = sizes.reduce((sum, size) => sum + size, 0) / (sizes.length || 1);
            break;
          }
        }
        return { features: count, bytes: Math.round(count * bytesEach) };
      }),

    download: (name, { areaId, extents, signal, onProgress }) =>
      naming(name, async (layer) => {
        const schema = await layer.renewSchema(signal);
        await beforeRead(layer, schema, signal);
        const shares = [{ areaId, extents: await sourceExtents(layer, schema, extents) }];
        return { warnings: await refresh(layer, schema, { cause: 'download', shares, signal, onProgress }) };
      }),

    async share(name, areaId) {
      return (await features.ledger.snapshot())
        .get('copies', name)
        ?.shares.find((share) => share.areaId === areaId);
    },

    release: (name, areaId) => releaseShare(features, name, areaId),
  };
}

/** What to ask the source for, in its own CRS. */
async function sourceExtents(
  layer: DeclaredFeatureLayer,
  schema: LayerSchema,
  area: readonly Extent[],
): Promise<Extent[]> {
  const { extent: limit, ignoreArea } = layer.options;
  if (schema.geometryType === null || (ignoreArea && !limit)) return [EVERYWHERE];
  const { crs, projections } = layer.features.runtime;
  const toSource = await projections.transform(crs, schema.crs);
  return (ignoreArea ? [EVERYWHERE] : area)
    .map((extent) => intersection(extent, limit ?? EVERYWHERE))
    .filter((extent) => extent !== undefined)
    .map((extent) => transformExtent(extent, toSource));
}
