import { copyLock } from '../../runtime/locks';
import { OfflineError } from '../../base/errors';
import { contains, grow, intersects, type Extent } from '../../geo/extent';
import { boundsOf } from '../../geo/geometry';
import { touches } from '../../geo/touches';
import type { LayerChange } from '../../base/events';
import { chunkPrefix, type IndexedChunk, type Row } from './chunk';
import { ChunkWriter } from './chunk-writer';
import type { FeatureStore } from './feature-store';
import type { Draft, Snapshot } from './ledger';
import type { Content } from '../model/patch';
import type { Credible } from '../model/evidence';
import type { Copy, Share } from '../model/feature-records';
import { holdingAny, revise } from './server-copy';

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
  readonly extents: readonly Extent[];
  readonly shares: readonly Share[];
  /** Without it, the read adds to the copy and takes nothing away. */
  readonly whole: Credible | undefined;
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
    const others =
      old?.shares.filter(({ areaId }) => !renewed.some((share) => share.areaId === areaId)) ?? [];
    const proven = read.whole ? read.extents : [];
    const replacesAll =
      read.whole && others.every(({ extents }) => extents.every((extent) => covered(extent, proven)));

    const holdsReadId = holdingAny(replacesAll ? new Set() : read.ids);
    const kept = replacesAll
      ? []
      : await carryOver(features, old, writer, {
          affects: (chunk) =>
            proven.some((extent) => intersects(extent, chunk.info.bounds)) || holdsReadId(chunk),
          keeps: (row) => !read.ids.has(row.id) && !liesIn(proven, row.bounds, () => row.content()),
        });

    signal.throwIfAborted();
    return swap(features, cause, { layer, old, writer, kept, start }, (draft) => {
      let mergedRevision = old?.mergedRevision ?? 0;
      for (const { id, content, revision } of draft.all('revised', layer)) {
        if (revision > start.revision) continue;
        const gone = !content || liesIn(proven, boundsOf(content.geometry), () => content);
        if (read.ids.has(id) || (gone && replacesAll)) {
          draft.delete('revised', layer, id);
          mergedRevision = Math.max(mergedRevision, revision);
        } else if (gone && content) revise(draft, layer, id, undefined);
      }
      return { shares: [...others, ...renewed], mergedRevision };
    });
  });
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

    const swapped = await staging(features, layer, async (writer) => {
      const kept = await carryOver(features, old, writer, {
        drops: ({ info }) => !needed(info.bounds),
        affects: ({ info }) => !covered(info.bounds, extents),
        keeps: ({ bounds }) => needed(bounds),
      });
      return swap(features, 'removal', { layer, old, writer, kept, start }, (draft) => {
        for (const { id, content } of draft.all('revised', layer)) {
          if (shares.length === 0) draft.delete('revised', layer, id);
          else if (content && !needed(boundsOf(content.geometry))) revise(draft, layer, id, undefined);
        }
        return { shares, mergedRevision: shares.length === 0 ? draft.revision : old.mergedRevision };
      });
    });
    if (!swapped)
      throw new OfflineError('storage-failed', 'another tab changed it meanwhile. Try again.', { layer });
  });
}

const covered = (extent: Extent, by: readonly Extent[]) => by.some((outer) => contains(outer, extent));

/** Whether a read of these extents must have returned the feature, had it still been on the server. */
function liesIn(extents: readonly Extent[], bounds: Extent, content: () => Content): boolean {
  return extents.some((extent) => {
    if (extent[0] === -Infinity) return true;
    // On the very edge, the server's rounding decides.
    const inner = grow(extent, -1e-6 * Math.min(extent[2] - extent[0], extent[3] - extent[1]));
    if (!intersects(inner, bounds)) return false;
    const { geometry } = content();
    return geometry ? touches(geometry, inner) : contains(extent, bounds);
  });
}

interface Sieve {
  readonly drops?: (chunk: IndexedChunk) => boolean;
  readonly affects: (chunk: IndexedChunk) => boolean;
  readonly keeps: (row: Row) => boolean;
}

/** Writes the surviving rows of affected chunks anew. Resolves to the chunks that stay as they are. */
async function carryOver(
  features: FeatureStore,
  old: Copy | undefined,
  writer: ChunkWriter,
  sieve: Sieve,
): Promise<IndexedChunk[]> {
  if (!old) return [];
  const chunks = (await features.copy.index(old)).filter((chunk) => !sieve.drops?.(chunk));
  const affected = new Set(chunks.filter(sieve.affects).map(({ info }) => info.key));
  for await (const rows of features.copy.chunks(old.layer, [...affected])) {
    for (const row of rows.filter(sieve.keeps)) {
      writer.add(row.id, row.content(), row.bounds);
      await writer.pause();
    }
  }
  await writer.flush();
  return chunks.filter(({ info }) => !affected.has(info.key));
}

interface Replacement {
  readonly layer: string;
  readonly old: Copy | undefined;
  readonly writer: ChunkWriter;
  readonly kept: readonly IndexedChunk[];
  readonly start: Snapshot;
}

function swap(
  features: FeatureStore,
  cause: LayerChange['cause'],
  { layer, old, writer, kept, start }: Replacement,
  finish: (draft: Draft) => Pick<Copy, 'shares' | 'mergedRevision'>,
): Promise<boolean> {
  const chunks = [...kept, ...writer.written];
  const idHashes = new Uint32Array(chunks.reduce((sum, { info }) => sum + info.count, 0));
  let offset = 0;
  for (const chunk of chunks) {
    idHashes.set(chunk.idHashes, offset);
    offset += chunk.info.count;
  }

  return features.ledger.transact(cause, async (draft) => {
    if (draft.get('schemas', layer)?.epoch !== start.get('schemas', layer)?.epoch) return false;
    // Without Web Locks, another tab may have replaced the copy or swept these chunks.
    const staged = await features.runtime.store.keys(writer.prefix);
    if (draft.get('copies', layer)?.idsKey !== old?.idsKey || staged.length < writer.written.length)
      return false;

    const idsKey = `${writer.prefix}ids`;
    draft.put('copies', { layer, idsKey, chunks: chunks.map(({ info }) => info), ...finish(draft) });
    draft.writes.set(idsKey, idHashes);
    const named = new Set(kept.map(({ info }) => info.key));
    if (old) draft.writes.set(old.idsKey, undefined);
    for (const { key } of old?.chunks ?? []) if (!named.has(key)) draft.writes.set(key, undefined);
    return true;
  });
}
