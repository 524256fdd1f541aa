import { toOfflineError } from '../../base/errors';
import { sum } from '../../base/sum';
import { boundsOf } from '../../geo/geometry';
import { unitWarnings } from '../../geo/shape';
import type { Runtime } from '../../runtime/runtime';
import { keepReserve } from '../../store/reserve';
import type { LayerDownload, PreparedLayer } from '../area-kind';
import { areaKey, changeAreas, partKey, type AreaPart, type AreaRecord } from '../area-records';
import { askToPersist, checkFreeSpace } from './free-space';
import type { DownloadContext, LayerJob } from './layer-job';

export interface AreaTask {
  readonly mode: LayerJob['mode'];
  readonly area: AreaRecord;
  readonly layers: readonly LayerDownload[];
}

/** Downloads the layers of one area side by side. A layer that fails adds its error and leaves the others running. */
export async function downloadArea(
  runtime: Runtime,
  task: AreaTask,
  context: DownloadContext,
): Promise<void> {
  const { area, layers, mode } = task;
  const { control, meter, shortfall } = context;
  shortfall.warnings.push(...unitWarnings(boundsOf(area.outline), runtime));
  const parts = await changeAreas(runtime, () => record(runtime, task));
  runtime.bus.announce('areas', undefined);
  if (!parts) return control.cancel();

  const jobs = parts.map(({ name, since }): LayerJob => ({
    name,
    runtime,
    area,
    mode,
    since,
    stop: new AbortController(),
    ...context,
  }));
  control.signal.addEventListener('abort', () =>
    jobs.forEach(({ stop }) => stop.abort(control.signal.reason)),
  );
  const fail = (name: string) => (thrown: unknown) =>
    void shortfall.errors.push(toOfflineError(thrown, name));

  const prepared = new Map<string, PreparedLayer>();
  for (const [index, layer] of layers.entries()) {
    await layer.prepare(jobs[index]!).then((ready) => prepared.set(layer.name, ready), fail(layer.name));
  }

  try {
    control.signal.throwIfAborted();
    askToPersist();
    await checkFreeSpace(sum([...prepared.values()].map(({ bytes }) => bytes)));
    await keepReserve(runtime.store);

    for (const { name, missingTiles } of layers) {
      const { weight = missingTiles, start = 0 } = prepared.get(name) ?? {};
      meter.add(name, weight, start);
    }
    control.countLayers(prepared.size);
    meter.flush();
    await Promise.all(
      [...prepared].map(async ([name, layer]) => {
        await layer.run().then(() => meter.complete(name), fail(name));
        control.countLayers(-1);
        runtime.bus.announce('areas', undefined);
      }),
    );
  } finally {
    shortfall.missingTiles += sum(layers.map(({ missingTiles }) => missingTiles));
  }
}

/** Writes the area and its parts. Undefined if any was removed meanwhile. */
async function record({ store }: Runtime, { mode, area, layers }: AreaTask): Promise<AreaPart[] | undefined> {
  const keys = layers.map(({ name }) => partKey(area.id, name));
  const stored = (await store.getMany(keys)) as (AreaPart | undefined)[];
  if (mode !== 'new' && stored.includes(undefined)) return undefined;
  const parts = await Promise.all(
    layers.map(async (layer, index) => {
      const part = await layer.part(stored[index]);
      return mode === 'refresh' ? part : { ...part, since: stored[index]?.since ?? 0 };
    }),
  );
  await store.write({
    put: [[areaKey(area.id), area], ...parts.map((part, index) => [keys[index]!, part] as const)],
  });
  return parts;
}
