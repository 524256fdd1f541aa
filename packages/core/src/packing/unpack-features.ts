import { partKey } from '../areas/area-records';
import type { LayerJob } from '../areas/download/layer-job';
import { OfflineError } from '../base/errors';
import { uuid } from '../base/ids';
import { untilAborted } from '../base/timing';
import { NO_STAMP, timeOf } from '../features/layer/changes/marks';
import type { DeclaredFeatureLayer } from '../features/layer/declared-feature-layer';
import { credible } from '../features/model/evidence';
import type { Copy, Mark, Revised, Share } from '../features/model/feature-records';
import { isNew } from '../features/model/journal';
import { hash } from '../features/stored/chunk';
import type { ChunkWriter } from '../features/stored/chunk-writer';
import { unsyncedIn } from '../features/stored/feature-store';
import type { Snapshot } from '../features/stored/ledger';
import { commitRead, liesIn, releaseShare, staging, type Read } from '../features/stored/replace-copy';
import { intersects, type Extent } from '../geo/extent';
import { boundsOf } from '../geo/geometry';
import { SYNC_LOCK } from '../runtime/locks';
import { read } from '../store/store';
import type { PackFile } from './packed-area';
import { unpackExtent, type PackedFeature, type PackedFeatures } from './packed-features';
import { demandIntact } from './packer';

/** How far the clocks of a device and of a pack's maker are taken to differ, at most. */
const CLOCK_ERROR = 3 * 3_600_000;

/** Makes the pack's features the area's share of the layer, in one step, and keeps what the device knows better. */
export async function unpackFeatures(
  layer: DeclaredFeatureLayer,
  packed: PackedFeatures,
  { area, runtime, control, stop: { signal } }: LayerJob,
  files: AsyncIterable<PackFile>,
): Promise<void> {
  const { name, store } = layer;
  await storeSchema(layer, packed);
  const start = await store.ledger.snapshot();
  const own = start.get('copies', name)?.shares.find(({ areaId }) => areaId === area.id);
  if (own?.complete && own.updatedAt >= packed.updatedAt) return;

  try {
    await staging(store, name, async (writer) => {
      const staged = await stage(layer, packed, { areaId: area.id, start, writer, files });
      const commit = async () => {
        const now = await store.ledger.snapshot();
        refuseDuringDoubt(now, name);
        // What is newer than the pack was judged by the copy as it was at the start.
        const isAsJudged = versionOf(now.get('copies', name)) === versionOf(start.get('copies', name));
        if (
          isAsJudged &&
          (await commitRead(store, name, { read: staged, writer, start, cause: 'download', signal }))
        )
          return;
        throw new OfflineError(
          'incomplete',
          'its stored features changed during the import. Import the pack again.',
        );
      };
      await runtime.locks.hold(SYNC_LOCK, commit, signal);
    });
    await untilAborted(layer.finder.indexes.update(), signal);
  } finally {
    // Another tab may have removed the area meanwhile.
    if (!(await read(runtime.store, partKey(area.id, name)))) {
      control.cancel();
      await releaseShare(store, name, area.id);
    }
  }
}

const versionOf = (copy: Copy | undefined) => copy?.idsKey;

/** The map would show such a feature twice. */
function refuseDuringDoubt(records: Snapshot, layer: string): void {
  if (!records.all('journal', layer).some((entry) => isNew(entry) && entry.attempt && !entry.setAside))
    return;
  const problem = 'a new feature may have reached the server, and so be in the pack.';
  throw new OfflineError('unsynced-edits', `${problem} Sync, and import the pack again.`);
}

/** The pack's address is stored, so that sync proves the data to be the same before it sends an edit elsewhere. */
function storeSchema({ name, store, options }: DeclaredFeatureLayer, packed: PackedFeatures): Promise<void> {
  const { address: place = options.source.server } = options.source;
  const ownAddress = place === undefined ? undefined : hash(place);
  return store.ledger.transact('download', (draft) => {
    const stored = draft.get('schemas', name);
    const hasEdits = unsyncedIn(draft, [name]).length > 0;
    if (hasEdits && ![undefined, ownAddress, packed.address].includes(stored?.address)) {
      // Sync tells by the stored features whether the two addresses have the same data.
      const problem = 'its edits were made on data from another address.';
      throw new OfflineError('unsynced-edits', `${problem} Sync, and import the pack again.`);
    }
    // The pack's maker may have other rights than this user.
    const { readOnly } = stored?.schema ?? packed.schema;
    const isNewer = draft.get('copies', name)?.shares.some(({ updatedAt }) => updatedAt >= packed.updatedAt);
    draft.put('schemas', {
      layer: name,
      schema: stored && (hasEdits || isNewer) ? stored.schema : { ...packed.schema, readOnly },
      address:
        stored && stored.address !== ownAddress && (hasEdits || isNewer) ? stored.address : packed.address,
      epoch: stored?.epoch ?? uuid(),
    });
  });
}

interface Staging {
  readonly areaId: string;
  readonly start: Snapshot;
  readonly writer: ChunkWriter;
  readonly files: AsyncIterable<PackFile>;
}

async function stage(
  layer: DeclaredFeatureLayer,
  packed: PackedFeatures,
  { areaId, start, writer, files }: Staging,
): Promise<Read> {
  const extents = packed.extents.map(unpackExtent);
  const copy = start.get('copies', layer.name);
  const newer = (copy?.shares ?? []).filter(({ updatedAt }) => updatedAt >= packed.updatedAt);
  const readSince = newer.flatMap((share) => (share.complete ? share.extents : []));
  const { kept, stamps, hadFeatures } = await takeStock(
    layer,
    copy,
    newer.flatMap((share) => share.extents),
    extents,
  );
  const { changedProperty = '' } = layer.options;
  const revised = new Set(start.all('revised', layer.name).map(({ id }) => id));

  const ids = new Set<string>();
  /** For the features that this device's own syncs have read. */
  const packedStamps = new Map<string, number>();
  const tally = { features: 0, bytes: 0 };
  let count = 0;
  for await (const file of files) {
    const { features } = JSON.parse(new TextDecoder().decode(file.bytes)) as { features: PackedFeature[] };
    for (const feature of features) {
      const { id, geometry, properties, bbox } = feature;
      demandIntact(
        typeof id === 'string' && properties && ids.size < ids.add(id).size,
        'a feature is wrongly described',
      );
      count++;
      // The server's own stamps overrule the two clocks.
      const lead = stamps.has(id) ? timeOf(properties[changedProperty]) - stamps.get(id)! : NaN;
      if (lead < 0) kept.add(id);
      if (lead > 0) kept.delete(id);
      if (revised.has(id)) packedStamps.set(id, timeOf(properties[changedProperty]));
      // A later read of its place did not bring it, so it is deleted or has moved.
      if (
        !kept.has(id) &&
        !(lead > 0) &&
        readSince.length > 0 &&
        liesIn(readSince, bbox ?? boundsOf(geometry), () => feature)
      ) {
        ids.delete(id);
        continue;
      }
      const place = unpackExtent(bbox);
      tally.features++;
      tally.bytes += (
        kept.has(id) ? writer.measure(id, feature, place) : writer.add(id, feature, place)
      ).bytes;
      const pause = writer.pause();
      if (pause) await pause;
    }
  }
  demandIntact(count === packed.features, `it has ${count} of the layer's ${packed.features} features`);

  const whole = credible({ showsFeatures: count > 0, hadFeatures, acceptedAsEmpty: false });
  if (!whole) {
    const problem =
      'it has features here, and the pack has none. They are kept, since the database may have been down.';
    throw new OfflineError('incomplete', `${problem} Refresh the area to ask the server.`);
  }
  for (const id of kept) ids.add(id);
  const marks = packed.marks.flatMap((mark) =>
    markAmong(newer, { ...mark, places: mark.places.map(unpackExtent) }),
  );
  function outdates({ id, content, seenAt = Infinity }: Revised): boolean {
    if (count === 0 || kept.has(id)) return false;
    const lead = (packedStamps.get(id) ?? NO_STAMP) - timeOf(content?.properties[changedProperty]);
    return lead !== 0 && Number.isFinite(lead) ? lead > 0 : seenAt + CLOCK_ERROR < packed.updatedAt;
  }
  return {
    ids,
    compared: kept.size > 0 ? { unchanged: kept, asRevised: new Set() } : undefined,
    extents,
    whole,
    basis: packed.marks[0]?.basis,
    outdates,
    shares: [
      {
        areaId,
        extents,
        complete: true,
        updatedAt: packed.updatedAt,
        ...tally,
        ...(marks.length > 0 && { marks }),
      },
    ],
  };
}

/** The features of the `newer` shares stay, and only clocks say that they are newer. So the earliest mark holds. */
function markAmong(newer: readonly Share[], mark: Mark): Mark[] {
  let { from } = mark;
  for (const { extents, marks = [] } of newer) {
    if (!extents.some((extent) => touches(mark.places, extent))) continue;
    if (marks.length === 0 || marks.some(({ basis }) => basis !== mark.basis)) return [];
    for (const other of marks) if (timeOf(other.from) < timeOf(from)) from = other.from;
  }
  return [{ ...mark, from }];
}

const touches = (boxes: readonly Extent[], bounds: Extent) => boxes.some((box) => intersects(box, bounds));

/** `kept` are the stored features that were read after the pack was made. `hadFeatures` is about the others. */
async function takeStock(
  { name, store, options: { changedProperty } }: DeclaredFeatureLayer,
  copy: Copy | undefined,
  newer: readonly Extent[],
  extents: readonly Extent[],
) {
  const stock = { kept: new Set<string>(), stamps: new Map<string, number>(), hadFeatures: false };
  const chunks = (copy?.chunks ?? []).filter(
    ({ bounds }) => touches(newer, bounds) || touches(extents, bounds),
  );
  for await (const rows of store.copy.chunks(
    name,
    chunks.map(({ key }) => key),
  )) {
    for (const row of rows) {
      if (touches(newer, row.bounds)) stock.kept.add(row.id);
      else stock.hadFeatures ||= liesIn(extents, row.bounds, () => row.content());
      if (changedProperty) stock.stamps.set(row.id, timeOf(row.properties[changedProperty]));
    }
  }
  return stock;
}
