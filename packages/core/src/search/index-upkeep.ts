import { timeSlicer } from '../base/timing';
import { propertyOf } from '../features/model/patch';
import type { FeatureStore } from '../features/stored/feature-store';
import type { Snapshot } from '../features/stored/ledger';
import { deleteSegments, readSegments, SegmentBuilder, type Segment } from './segment';

/** Each small change to a layer adds a small segment. When a field has more than this, they are made anew as one. */
const MOST_PART_FILLED = 8;

const chunksIn = (records: Snapshot, layer: string) =>
  new Set(records.get('copies', layer)?.chunks.map(({ key }) => key));

/** The segments are read first, so that a chunk which the copy lacks is gone for good, and not yet to come. */
async function inventory({ runtime, ledger }: FeatureStore, layer: string) {
  const segments = await readSegments(runtime.store, layer);
  return { segments, chunks: chunksIn(await ledger.snapshot(), layer) };
}

/** Deletes every trace of chunks that are gone, whether or not this tab has declared the indexes. */
export async function freeIndexes(features: FeatureStore, layer: string): Promise<void> {
  const { segments, chunks } = await inventory(features, layer);
  const outdated = segments.filter((segment) => segment.chunks.some((key) => !chunks.has(key)));
  await deleteSegments(features.runtime.store, layer, outdated);
}

/** Indexes the chunks that no segment covers. It can be cut off anywhere, and goes on from there the next time. */
export async function updateIndexes(
  features: FeatureStore,
  layer: string,
  fields: readonly string[],
): Promise<void> {
  const { segments, chunks } = await inventory(features, layer);
  const useful = new Set(worthKeeping(segments, chunks));
  const useless = segments.filter((segment) => !useful.has(segment));
  await deleteSegments(features.runtime.store, layer, useless);

  const jobs = fields.map((field) => ({
    covered: new Set([...useful].flatMap((segment) => (segment.field === field ? segment.chunks : []))),
    builder: new SegmentBuilder(field),
  }));
  const keys = [...chunks].filter((key) => jobs.some(({ covered }) => !covered.has(key)));
  const breathe = timeSlicer();
  let next = 0;
  for await (const rows of features.copy.chunks(layer, keys)) {
    const key = keys[next++]!;
    for (const job of jobs) {
      const { builder, covered } = job;
      const { field } = builder;
      if (!covered.has(key))
        builder.add(
          key,
          rows.map((row) => propertyOf(row, field)),
        );
      await breathe();
      if (!builder.isFull && (next < keys.length || builder.chunks.length === 0)) continue;
      await saveSegment(features, layer, builder, breathe);
      job.builder = new SegmentBuilder(field);
    }
  }
}

/** Not those that are mostly about chunks that are gone, or that two tabs have both built. */
function worthKeeping(segments: readonly Segment[], chunks: ReadonlySet<string>): Segment[] {
  return [...new Set(segments.map(({ field }) => field))].flatMap((field) => {
    const uncovered = new Set(chunks);
    const kept = segments.filter((segment) => {
      const own = segment.field === field ? segment.chunks.filter((key) => uncovered.has(key)) : [];
      if (own.length * 2 <= segment.chunks.length) return false;
      for (const key of own) uncovered.delete(key);
      return true;
    });
    const full = kept.filter(({ isFull }) => isFull);
    return kept.length - full.length > MOST_PART_FILLED ? full : kept;
  });
}

/** Only while its chunks are in the copy, or it could outlive a clear. It is not durable: it can be made again. */
async function saveSegment(
  { runtime, ledger }: FeatureStore,
  layer: string,
  builder: SegmentBuilder,
  breathe: () => Promise<void> | undefined,
): Promise<void> {
  const put = await builder.records(layer, breathe);
  for (let written = false; !written;) {
    const records = await ledger.snapshot();
    const chunks = chunksIn(records, layer);
    if (builder.chunks.some((key) => !chunks.has(key))) return;
    written = await runtime.store.write({ put, onlyIf: { key: records.headKey, is: records.head } });
  }
}
