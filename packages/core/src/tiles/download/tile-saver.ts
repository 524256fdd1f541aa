import { changeAreas, partKey } from '../../areas/area-records';
import { toOfflineError } from '../../base/errors';
import { keepReserve } from '../../store/reserve';
import { read, type Batch } from '../../store/store';
import { countTiles, type TileCount } from './tile-count';
import { addBlocks, type FetchedBlock } from '../tile-changes';
import type { TilePart } from '../tile-part';
import type { Payload } from '../tile-source';
import type { LayerJob } from '../../areas/download/layer-job';
import type { TilePlan } from './tile-plan';
import { Retrier } from '../../areas/download/retrier';

/** A map reloads its tiles on each change, so it is not told of every batch. */
const ANNOUNCE_EVERY_MILLISECONDS = 1000;

/** Everything that the download of a tile layer writes. Tiles and the area's count of them change in one step. */
export class TileSaver {
  #announcedAt = -Infinity;
  #announcement: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly job: LayerJob,
    private readonly plan: TilePlan,
  ) {}

  /** Waits for room if the disk is full. Any other fault stops the layer. */
  async saveBlocks(blocks: readonly FetchedBlock[], add = addBlocks): Promise<void> {
    const { job } = this;
    const { records, grid } = this.plan.layer;
    const write = () =>
      this.#change(async (part) => {
        const { batch, tiles, bytes } = await add(records, grid, blocks, job.since);
        const counts = {
          tiles: part.tiles + tiles,
          missingTiles: part.missingTiles - tiles,
          bytes: part.bytes + bytes,
        };
        return [counts, batch];
      });
    try {
      // The first attempt is made even when paused or cancelled: what was fetched is kept.
      await write().catch(async (thrown: unknown) => {
        if (toOfflineError(thrown).code !== 'storage-full') throw thrown;
        const retrier = new Retrier(job);
        await retrier.run(() => keepReserve(job.runtime.store).then(write)).finally(() => retrier.end());
      });
      if (blocks.every(({ unchanged }) => unchanged)) return;
      const wait = this.#announcedAt + ANNOUNCE_EVERY_MILLISECONDS - performance.now();
      this.#announcement ??= setTimeout(() => this.announce(), Math.max(0, wait));
    } catch (error) {
      job.stop.abort(toOfflineError(error, job.name));
    }
  }

  async saveLegend({ bytes, type }: Payload): Promise<void> {
    const put = [[this.plan.layer.records.legendKey, { bytes, type }] as const];
    await this.#change(() => Promise.resolve([{}, { put }]));
    this.#announcement ??= setTimeout(() => this.announce());
  }

  /** Counts what the store really holds, and records it. */
  async recount(total: number): Promise<Pick<TileCount, 'fresh' | 'bytes' | 'served'>> {
    const { layer, levels } = this.plan;
    let counted = { fresh: 0, bytes: 0, served: new Set() as TileCount['served'] };
    await this.#change(async () => {
      await layer.records.layerRecord(layer.grid);
      const { stored, fresh, bytes, oldest, served } = await countTiles(
        layer.records,
        levels,
        this.job.since,
      );
      counted = { fresh, bytes, served };
      const updatedAt = stored > 0 ? oldest : Date.now();
      return [{ tiles: stored, missingTiles: total - stored, bytes, updatedAt }];
    });
    return counted;
  }

  /** Tells the maps at once of what they have not heard yet. */
  announce(): void {
    if (this.#announcement === undefined) return;
    clearTimeout(this.#announcement);
    this.#announcement = undefined;
    this.#announcedAt = performance.now();
    this.job.runtime.bus.announce('change', { layer: this.job.name, cause: 'download' });
  }

  #change(decide: (part: TilePart) => Promise<[Partial<TilePart>, Batch?]>): Promise<void> {
    const { runtime, area, name, control } = this.job;
    const key = partKey(area.id, name);
    return changeAreas(runtime, async () => {
      const part = await read<TilePart>(runtime.store, key);
      // The area was removed in another tab, and nothing would ever free what is written now.
      if (!part) return control.cancel();
      const [changes, batch] = await decide(part);
      await runtime.store.write({ ...batch, put: [...(batch?.put ?? []), [key, { ...part, ...changes }]] });
    });
  }
}
