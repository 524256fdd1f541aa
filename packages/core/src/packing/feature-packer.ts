import { OfflineError } from '../base/errors';
import type { DeclaredFeatureLayer } from '../features/layer/declared-feature-layer';
import { sourceExtents } from '../features/layer/feature-kind';
import { isCovered } from '../features/layer/read-plan';
import type { Share } from '../features/model/feature-records';
import type { Content } from '../features/model/patch';
import { hash } from '../features/stored/chunk';
import type { Snapshot } from '../features/stored/ledger';
import { canonicalCrs, sameCrs } from '../geo/crs/crs';
import { checkExtent, grow, intersects, type Extent } from '../geo/extent';
import { boundsOf } from '../geo/geometry';
import { coveringRectangles } from '../geo/rectangles';
import type { PackFile } from './packed-area';
import {
  packExtent,
  unpackExtent,
  withoutAddresses,
  type PackedFeature,
  type PackedFeatures,
} from './packed-features';
import { demandIntact, misfit, notWhole, type Packer } from './packer';
import { unpackFeatures } from './unpack-features';

/** Small enough to be parsed between two frames. */
const FILE_CHARACTERS = 2 ** 20;
/** Two libraries do not transform a box to quite the same numbers. */
const SLACK = 0.001;

export function featurePacker(layer: DeclaredFeatureLayer): Packer {
  const { name, store, options } = layer;
  const filter = hash(options.source.filter ?? '');
  return {
    async pack(area) {
      const records = await store.ledger.snapshot();
      const stored = records.get('schemas', name);
      const share = records.get('copies', name)?.shares.find(({ areaId }) => areaId === area.id);
      if (!stored || !share?.complete) throw notWhole();
      const { extents, updatedAt, marks = [] } = share;
      let features = 0;
      for await (const some of serverFeatures(layer, records, share)) features += some.length;
      const packed: PackedFeatures = {
        name,
        kind: 'features',
        updatedAt,
        features,
        schema: withoutAddresses(stored.schema),
        extents: extents.map(packExtent),
        marks: marks
          .filter(({ places }) => isCovered(places, extents))
          .map((mark) => ({ ...mark, places: mark.places.map(packExtent) })),
        address: stored.address,
        filter,
      };
      return { layer: packed, files: () => featureFiles(serverFeatures(layer, records, share)) };
    },

    async accept(area, given) {
      const packed = given as PackedFeatures;
      const { schema, extents, marks } = packed;
      demandIntact(
        typeof schema?.crs === 'string' &&
          [schema.fields, extents, marks].every(Array.isArray) &&
          marks.every(
            ({ places, edge, from }) => [places, edge].every(Array.isArray) && typeof from === 'string',
          ),
        'the layer is wrongly described',
      );
      for (const extent of [...extents, ...marks.flatMap(({ places }) => places)])
        if (extent) checkExtent(extent, 'extent');

      const { crs, projections } = store.runtime;
      const stored = (await store.ledger.snapshot()).get('schemas', name)?.schema.crs ?? schema.crs;
      if (
        schema.geometryType !== null &&
        !(sameCrs(stored, schema.crs) && projections.canTransform(schema.crs, crs))
      )
        throw misfit(`the pack's features are in ${schema.crs}, which is not what this app keeps them in`);
      if (packed.filter !== filter) throw misfit('the pack was made with another filter');
      const needed = await sourceExtents(layer, schema, coveringRectangles(area.shapes[canonicalCrs(crs)]!));
      const held = extents.map((box) =>
        box ? grow(box, SLACK * (box[2] - box[0] + box[3] - box[1])) : unpackExtent(box),
      );
      if (extents.every(Boolean) && !(needed.every(packExtent) && isCovered(needed, held)))
        throw misfit('the pack holds a smaller part of the layer than this app needs');

      return {
        storesEachFile: false,
        part: (part) => ({ kind: 'features', name, since: Math.max(part?.since ?? 0, packed.updatedAt) }),
        async unpack(job, files) {
          await unpackFeatures(layer, packed, job, files);
          if (!options.attachments?.download) return;
          const lack = 'a pack holds no attachments. Sync to fetch them.';
          job.shortfall.warnings.push(new OfflineError('incomplete', lack, { layer: name }));
        },
      };
    },
  };
}

/** The share as the server is known to have it. The journal is never looked at. */
async function* serverFeatures(
  { name, store }: DeclaredFeatureLayer,
  records: Snapshot,
  { extents, marks = [] }: Share,
): AsyncGenerator<PackedFeature[]> {
  const edge = new Set(marks.flatMap((mark) => mark.edge));
  const isNear = (bounds: Extent) => extents.some((extent) => intersects(extent, bounds));
  const toFeature = (id: string, content: Content, bounds: Extent): PackedFeature => ({
    type: 'Feature',
    id,
    ...content,
    ...(content.unsupportedGeometry && packExtent(bounds) && { bbox: bounds }),
  });
  const revised = new Map(records.all('revised', name).map(({ id, content }) => [id, content]));
  const chunks = records.get('copies', name)!.chunks.filter(({ bounds }) => edge.size > 0 || isNear(bounds));

  for await (const rows of store.copy.chunks(
    name,
    chunks.map(({ key }) => key),
  )) {
    yield rows.flatMap((row) => {
      if (!isNear(row.bounds) && !edge.has(row.id)) return [];
      const known = revised.get(row.id);
      // Only the row knows where a geometry lies that cannot be held.
      if (known?.unsupportedGeometry) revised.delete(row.id);
      else if (known !== undefined) return [];
      return toFeature(row.id, known ?? row.content(), row.bounds);
    });
  }
  yield [...revised].flatMap(([id, content]) => {
    const bounds = boundsOf(content?.geometry ?? null);
    return content && isNear(bounds) ? toFeature(id, content, bounds) : [];
  });
}

async function* featureFiles(features: AsyncIterable<PackedFeature[]>): AsyncGenerator<PackFile> {
  let [lines, size, count] = [[] as string[], 0, 0];
  function finish(): PackFile {
    const text = `{"type":"FeatureCollection","features":[\n${lines.join(',\n')}\n]}\n`;
    [lines, size] = [[], 0];
    return { name: `${++count}.geojson`, bytes: new TextEncoder().encode(text) };
  }
  for await (const some of features) {
    for (const feature of some) {
      if (size >= FILE_CHARACTERS) yield finish();
      size += lines[lines.push(JSON.stringify(feature)) - 1]!.length;
    }
  }
  yield finish();
}
