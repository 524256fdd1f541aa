import { coveringRectangles } from '../../geo/rectangles';
import { areaKey, changeAreas, partKey, type AreaRecord, type Part } from '../area-records';
import { canonicalCrs } from '../../geo/crs/crs';
import { toOfflineError } from '../../base/errors';
import type { Runtime } from '../../runtime/runtime';
import { timeSlicer } from '../../base/timing';
import { keepReserve } from '../../store/reserve';
import { read } from '../../store/store';
import type { TileLayerRecord } from '../../tiles/tile-records';
import type { Control } from './control';
import { estimateTiles } from '../../tiles/download/estimate';
import type { FeatureDownloads } from '../area-kind';
import { fetchFeatures } from './fetch-features';
import type { LayerJob, Shortfall } from './layer-job';
import { sum, type TilePlan } from '../../tiles/download/tile-plan';
import type { ProgressMeter } from './progress';
import { askToPersist, checkFreeSpace } from './free-space';
import { TileFetcher } from '../../tiles/download/tile-fetcher';

/** What a running download lends to its work. */
export interface DownloadContext {
  readonly control: Control;
  readonly meter: ProgressMeter;
  readonly shortfall: Shortfall;
}

export interface AreaTask {
  readonly mode: 'new' | 'resume' | 'refresh';
  readonly area: AreaRecord;
  readonly plans: readonly TilePlan[];
  readonly featureLayers: readonly string[];
}

/** A feature layer's size is unknown beforehand, so in the overall progress it weighs as much as this many tiles. */
const FEATURE_LAYER_WEIGHT = 500;

/** Downloads the layers of one area side by side. A layer that fails adds its error and leaves the others running. */
export async function downloadArea(
  runtime: Runtime,
  features: FeatureDownloads,
  task: AreaTask,
  context: DownloadContext,
): Promise<void> {
  const { area, plans, featureLayers, mode } = task;
  const { control, meter, shortfall } = context;
  // Counted here, a level at a time and outside the lock, since a detailed polygon takes a while.
  const breathe = timeSlicer();
  for (const level of plans.flatMap(({ levels }) => levels)) {
    level.count();
    await breathe();
  }
  const sinceByLayer = await changeAreas(runtime, () => record(runtime, task));
  runtime.bus.announce('areas', undefined);
  if (!sinceByLayer) return control.cancel();

  const jobs: LayerJob[] = [];
  const jobFor = (name: string) => {
    jobs.push({
      name,
      runtime,
      area,
      since: sinceByLayer.get(name)!,
      stop: new AbortController(),
      ...context,
    });
    return jobs.at(-1)!;
  };
  control.signal.addEventListener('abort', () =>
    jobs.forEach(({ stop }) => stop.abort(control.signal.reason)),
  );
  const fail = (name: string) => (thrown: unknown) =>
    void shortfall.errors.push(toOfflineError(thrown, name));

  const runs = new Map<string, () => Promise<void>>();
  const fetchers: TileFetcher[] = [];
  const sizes: number[] = [];
  for (const plan of plans) {
    const { name } = plan.layer;
    const fetcher = new TileFetcher(jobFor(name), plan);
    fetchers.push(fetcher);
    try {
      await fetcher.recount();
      if (fetcher.lacking > 0) sizes.push((await estimateTiles(plan)).bytes);
      runs.set(name, () => fetcher.run());
    } catch (error) {
      fail(name)(error);
    }
  }
  const extents = featureLayers.length > 0 ? coveringRectangles(area.shapes[canonicalCrs(runtime.crs)]!) : [];
  for (const name of featureLayers) {
    const job = jobFor(name);
    const share = mode === 'resume' ? await features.share(name, area.id) : undefined;
    const current = share?.complete && share.updatedAt >= job.since;
    runs.set(name, async () => (current ? undefined : fetchFeatures(job, features, extents)));
  }

  try {
    control.signal.throwIfAborted();
    askToPersist();
    await checkFreeSpace(sum(sizes));
    await keepReserve(runtime.store);

    fetchers.forEach(({ total, lacking }, index) =>
      meter.add(plans[index]!.layer.name, total, 1 - lacking / total || 0),
    );
    for (const name of featureLayers) meter.add(name, FEATURE_LAYER_WEIGHT);
    control.countLayers(runs.size);
    meter.flush();
    await Promise.all(
      [...runs].map(async ([name, run]) => {
        await run().then(() => meter.complete(name), fail(name));
        control.countLayers(-1);
        runtime.bus.announce('areas', undefined);
      }),
    );
  } finally {
    shortfall.missingTiles += sum(fetchers.map(({ lacking }) => lacking));
  }
}

/** Writes the area and its parts, and gives each part's `since`. Undefined if any was removed meanwhile. */
async function record({ store }: Runtime, { mode, area, plans, featureLayers }: AreaTask) {
  const fresh: Part[] = featureLayers.map((name) => ({ kind: 'features', name, since: Date.now() }));
  for (const { layer, need, levels } of plans) {
    // Later than every stored tile, whatever the device's clock has done.
    const { savedAt = 0 } = (await read<TileLayerRecord>(store, layer.records.layerKey)) ?? {};
    const since = Math.max(Date.now(), savedAt + 1);
    const missingTiles = sum(levels.map((level) => level.count()));
    fresh.push({
      kind: 'tiles',
      name: layer.name,
      since,
      ...need,
      tiles: 0,
      missingTiles,
      bytes: 0,
      updatedAt: area.createdAt,
    });
  }

  const keys = fresh.map(({ name }) => partKey(area.id, name));
  const stored = (await store.getMany(keys)) as (Part | undefined)[];
  if (mode !== 'new' && stored.includes(undefined)) return undefined;
  const parts = fresh.map((part, index) => ({
    ...part,
    ...stored[index],
    // The layer's extent may have changed since, and a removal must know what this download relies on.
    ...(part.kind === 'tiles' && { extent: part.extent }),
    since: mode === 'refresh' ? part.since : (stored[index]?.since ?? 0),
  }));
  await store.write({
    put: [[areaKey(area.id), area], ...parts.map((part, index) => [keys[index]!, part] as const)],
  });
  return new Map(parts.map(({ name, since }) => [name, since]));
}
