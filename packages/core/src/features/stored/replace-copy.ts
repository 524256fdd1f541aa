import { copyLock } from '../../runtime/locks';
import { OfflineError } from '../../base/errors';
import { timeSlicer } from '../../base/timing';
import { contains, grow, intersects, surface, type Extent } from '../../geo/extent';
import { boundsOf } from '../../geo/geometry';
import { touches } from '../../geo/touches';
import type { LayerChange } from '../../base/events';
import { chunkPrefix, type IndexedChunk, type Row } from './chunk';
import { ChunkWriter } from './chunk-writer';
import type { FeatureStore } from './feature-store';
import type { Draft, Snapshot } from './ledger';
import type { Content } from '../model/patch';
import type { Credible } from '../model/evidence';
import type { Copy, Revised, Share } from '../model/feature-records';
import { holdingAny } from './server-copy';

/** An event with more ids than this is of no more use than one that says that anything may have changed. */
const MOST_ANNOUNCED = 1000;
/** A chunk of up to this many rows is joined with the few that a later read adds. */
const SMALL_CHUNK = 128;
/** Where more chunks are written anew, they lie close enough to be sorted together. */
const MOST_HOMES = 128;

/** Runs work that writes new chunks, then deletes those that no index names, also ones left by a crash. */
export async function staging<T>(
  features: FeatureStore,
  layer: string,
  work: (writer: ChunkWriter) => Promise<T>,
): Promise<T> {
  const { store, locks } = features.runtime;
  const writer = new ChunkWriter(store, layer);
  try {
    return await locks.hold(writer.prefix, () => work(writer));
  } finally {
    // What cannot be swept now is swept after the next read.
    await sweep(features, layer, writer.prefix).catch(() => {});
  }
}

function sweep(features: FeatureStore, layer: string, finished: string): Promise<void> {
  const { store, locks } = features.runtime;
  return features.ledger.transact('removal', async (draft) => {
    const copy = draft.get('copies', layer);
    const named = new Set([copy?.idsKey, ...(copy?.chunks ?? []).map(({ key }) => key)]);
    const inUse = new Map([[finished, false]]);
    for (const key of await store.keys(chunkPrefix(layer))) {
      if (named.has(key)) continue;
      const prefix = key.slice(0, key.lastIndexOf('/') + 1);
      if (!inUse.has(prefix)) inUse.set(prefix, await locks.isHeld(prefix));
      if (!inUse.get(prefix)) draft.writes.set(key, undefined);
    }
  });
}

/** What a read brought, staged as chunks. */
export interface Read {
  readonly ids: ReadonlySet<string>;
  /** Set if the read was compared with the copy that it started from. */
  readonly compared?: {
    /** These were as the chunks had them, and are not staged. */
    readonly unchanged: ReadonlySet<string>;
    /** These were as their `revised` records had them. */
    readonly asRevised: ReadonlySet<string>;
  };
  readonly extents: readonly Extent[];
  readonly shares: readonly Share[];
  /** Without it, the read adds to the copy and takes nothing away. */
  readonly whole: Credible | undefined;
  /** The `basis` of the marks that it makes, or would make. */
  readonly basis: number | undefined;
  /** For a read that was made elsewhere: whether it is newer than what this device's own sync has learned. */
  readonly outdates?: (revised: Revised) => boolean;
}

interface Commit {
  readonly read: Read;
  readonly writer: ChunkWriter;
  /** The records from before the first request. */
  readonly start: Snapshot;
  readonly cause: 'download' | 'sync';
  readonly signal: AbortSignal;
}

/** Makes a staged read part of the copy, in one step. False if the read has become out of date. */
export function commitRead(features: FeatureStore, layer: string, commit: Commit): Promise<boolean> {
  const { read, writer, start, cause, signal } = commit;
  return features.runtime.locks.hold(copyLock(layer), async () => {
    const records = await features.ledger.snapshot();
    const old = records.get('copies', layer);
    if (old && old.mergedRevision > start.revision) return false;

    // A sync renews the shares that exist. It does not bring back one that was removed meanwhile.
    const renewed = read.shares.filter(
      ({ areaId }) => cause === 'download' || old?.shares.some((share) => share.areaId === areaId),
    );
    if (renewed.length === 0) return true;
    const others = (old?.shares ?? [])
      .filter(({ areaId }) => !renewed.some((share) => share.areaId === areaId))
      .map((share) => withMarksThatSurvive(share, read));
    const proven = read.whole ? read.extents : [];
    const replacesAll =
      read.whole !== undefined &&
      others.every(({ extents }) => extents.every((extent) => covered(extent, proven)));

    const { unchanged = new Set<string>(), asRevised } = read.compared ?? {};
    const holdsReadId = holdingAny(replacesAll ? new Set() : read.ids);
    let stillStored = 0;
    const { kept, dropped } = await carryOver(
      features,
      replacesAll && !read.compared ? undefined : old,
      writer,
      {
        added: read.ids.size - unchanged.size,
        affects: (chunk) =>
          replacesAll || proven.some((extent) => intersects(extent, chunk.info.bounds)) || holdsReadId(chunk),
        keeps(row) {
          if (unchanged.has(row.id)) return ++stillStored > 0;
          return !replacesAll && !read.ids.has(row.id) && !liesIn(proven, row.bounds, () => row.content());
        },
      },
    );
    // Another area was removed meanwhile, and took along features that this read had left to it.
    if (stillStored < unchanged.size) return false;

    const isFew = asRevised && read.ids.size - unchanged.size + dropped.length <= MOST_ANNOUNCED;
    const replaced = isFew ? [...dropped, ...[...read.ids].filter((id) => !unchanged.has(id))] : undefined;

    signal.throwIfAborted();
    return swap(features, cause, { layer, old, writer, kept, start }, (draft) => {
      // A `revised` record goes before the chunks, so it is what was shown.
      const changed = replaced?.filter((id) => !draft.get('revised', layer, id));
      let mergedRevision = old?.mergedRevision ?? 0;
      for (const revised of draft.all('revised', layer)) {
        const { id, content, revision } = revised;
        if (revision > start.revision || read.outdates?.(revised) === false) continue;
        const gone = !content || liesIn(proven, boundsOf(content.geometry), () => content);
        if (read.ids.has(id) ? !asRevised?.has(id) : gone && content) changed?.push(id);
        if (read.ids.has(id) || (gone && replacesAll)) {
          draft.delete('revised', layer, id);
          mergedRevision = Math.max(mergedRevision, revision);
        } else if (gone && content)
          draft.put('revised', { ...revised, content: null, revision: draft.revision });
      }
      return { shares: [...others, ...renewed], mergedRevision, changed };
    });
  });
}

/** A read with another filter or address replaces features that a mark counts on. */
function withMarksThatSurvive(share: Share, { basis, extents }: Read): Share {
  const isRead = (place: Extent) => extents.some((extent) => intersects(extent, place));
  const marks = share.marks?.filter((mark) => mark.basis === basis || !mark.places.some(isRead));
  return marks ? { ...share, marks } : share;
}

/** Frees the features that no other area needs. */
export function releaseShare(features: FeatureStore, layer: string, areaId: string): Promise<void> {
  return features.runtime.locks.hold(copyLock(layer), async () => {
    const start = await features.ledger.snapshot();
    const old = start.get('copies', layer);
    if (!old?.shares.some((share) => share.areaId === areaId)) return;
    const shares = old.shares.filter((share) => share.areaId !== areaId);
    const extents = shares.flatMap((share) => share.extents);
    const needed = (bounds: Extent) => extents.some((extent) => intersects(extent, bounds));
    // They go with their rows. To record them as deleted would hide them from a pack that brings them back.
    const leaving = start
      .all('revised', layer)
      .filter(({ content }) => content && !needed(boundsOf(content.geometry)));
    const leavingIds = new Set(leaving.map(({ id }) => id));
    const holdsLeaving = holdingAny(leavingIds);

    const swapped = await staging(features, layer, async (writer) => {
      const { kept } = await carryOver(features, old, writer, {
        drops: ({ info }) => !needed(info.bounds),
        affects: (chunk) => !covered(chunk.info.bounds, extents) || holdsLeaving(chunk),
        keeps: ({ id, bounds }) => needed(bounds) && !leavingIds.has(id),
      });
      return swap(features, 'removal', { layer, old, writer, kept, start }, (draft) => {
        let mergedRevision = shares.length === 0 ? draft.revision : old.mergedRevision;
        for (const { id, revision } of draft.all('revised', layer)) {
          if (shares.length > 0 && !(leavingIds.has(id) && revision <= start.revision)) continue;
          draft.delete('revised', layer, id);
          mergedRevision = Math.max(mergedRevision, revision);
        }
        return { shares, mergedRevision };
      });
    });
    if (!swapped)
      throw new OfflineError('storage-failed', 'another tab changed it meanwhile. Try again.', { layer });
  });
}

const covered = (extent: Extent, by: readonly Extent[]) => by.some((outer) => contains(outer, extent));

/** Whether a read of these extents must have returned the feature, had it still been on the server. */
export function liesIn(extents: readonly Extent[], bounds: Extent, content: () => Content): boolean {
  return extents.some((extent) => {
    if (extent[0] === -Infinity) return true;
    // On the very edge, the server's rounding decides.
    const inner = grow(extent, -1e-6 * Math.min(extent[2] - extent[0], extent[3] - extent[1]));
    if (!intersects(inner, bounds)) return false;
    if (contains(inner, bounds)) return true;
    const { geometry } = content();
    return geometry ? touches(geometry, inner) : contains(extent, bounds);
  });
}

interface Sieve {
  /** How many rows the writer has been given. */
  readonly added?: number;
  readonly drops?: (chunk: IndexedChunk) => boolean;
  readonly affects: (chunk: IndexedChunk) => boolean;
  readonly keeps: (row: Row) => boolean;
}

/** Writes anew the chunks that lose a row. Gives those that stay as they are, and the ids of the lost rows. */
async function carryOver(
  features: FeatureStore,
  old: Copy | undefined,
  writer: ChunkWriter,
  { added = 0, drops, affects, keeps }: Sieve,
): Promise<{ kept: IndexedChunk[]; dropped: string[] }> {
  const chunks = (await features.copy.index(old)).filter((chunk) => !drops?.(chunk));
  // Else each sync would leave one more tiny chunk.
  const last = chunks.at(-1);
  const small = added > 0 && Math.max(added, last?.info.count ?? Infinity) <= SMALL_CHUNK ? last : undefined;
  const affected = chunks.filter((chunk) => chunk === small || affects(chunk));
  const keys = affected.map(({ info }) => info.key);
  const rewritten = new Set<IndexedChunk>();
  const dropped: string[] = [];
  const breathe = timeSlicer();
  let at = 0;
  for await (const rows of features.copy.chunks(old?.layer ?? '', keys)) {
    const chunk = affected[at++]!;
    const survivors = rows.filter((row) => keeps(row) || !dropped.push(row.id));
    await breathe();
    if (survivors.length === rows.length && chunk !== small) continue;
    rewritten.add(chunk);
    for (const row of survivors) {
      writer.add(row.id, row.content(), row.bounds);
      await writer.pause();
    }
  }
  const homes = [...rewritten].filter(({ info }) => info.count > SMALL_CHUNK).map(({ info }) => info.bounds);
  const isScattered = homes.length <= MOST_HOMES && added <= homes.length * SMALL_CHUNK;
  await writer.flush(isScattered ? homes.sort((a, b) => surface(a) - surface(b)) : []);
  return { kept: chunks.filter((chunk) => !rewritten.has(chunk)), dropped };
}

interface Replacement {
  readonly layer: string;
  readonly old: Copy | undefined;
  readonly writer: ChunkWriter;
  readonly kept: readonly IndexedChunk[];
  readonly start: Snapshot;
}

async function swap(
  features: FeatureStore,
  cause: LayerChange['cause'],
  { layer, old, writer, kept, start }: Replacement,
  finish: (draft: Draft) => Pick<Copy, 'shares' | 'mergedRevision'> & { changed?: readonly string[] },
): Promise<boolean> {
  const chunks = [...kept, ...writer.written];
  const idHashes = new Uint32Array(chunks.reduce((sum, { info }) => sum + info.count, 0));
  let offset = 0;
  for (const chunk of chunks) {
    idHashes.set(chunk.idHashes, offset);
    offset += chunk.info.count;
  }

  const isSame = writer.written.length === 0 && kept.length === old?.chunks.length;
  const swapped = await features.ledger.transact(cause, async (draft) => {
    if (draft.get('schemas', layer)?.epoch !== start.get('schemas', layer)?.epoch) return false;
    // Without Web Locks, another tab may have replaced the copy or swept these chunks.
    const staged = await features.runtime.store.keys(writer.prefix);
    const versionOf = (copy?: Copy) => JSON.stringify([copy?.idsKey, copy?.mergedRevision, copy?.shares]);
    if (versionOf(draft.get('copies', layer)) !== versionOf(old) || staged.length < writer.written.length)
      return false;

    const { changed, ...rest } = finish(draft);
    const idsKey = isSame ? old.idsKey : `${writer.prefix}ids`;
    draft.put('copies', { layer, idsKey, chunks: chunks.map(({ info }) => info), ...rest });
    if (changed?.length === 0) draft.changed.delete(layer);
    else if (changed) draft.changed.set(layer, new Set(changed));
    if (isSame) return true;

    draft.writes.set(idsKey, idHashes);
    const named = new Set(kept.map(({ info }) => info.key));
    if (old) draft.writes.set(old.idsKey, undefined);
    for (const { key } of old?.chunks ?? []) if (!named.has(key)) draft.writes.set(key, undefined);
    return true;
  });
  if (swapped && !isSame) features.runtime.bus.announce('chunks', { layer });
  return swapped;
}
