import { isTransient, OfflineError, toOfflineError } from '../../base/errors';
import { timeSlicer } from '../../base/timing';
import { read } from '../../store/store';
import { blockLimit, blocksOf, shrunk, type BlockLimit } from './blocks';
import type { TileRange } from '../../geo/grid';
import { blockId, lacking, maskOfRange, placeOf } from '../../geo/page';
import type { FetchedBlock } from '../tile-changes';
import { TileReader } from '../tile-reader';
import type { Block, TileContext, TileService } from '../tile-source';
import { BlockWriter } from './block-writer';
import type { LayerJob } from '../../areas/download/layer-job';
import { sum } from '../../base/sum';
import type { TilePlan } from './tile-plan';
import { describeService, requestBlock } from './requests';
import { Retrier } from '../../areas/download/retrier';
import { TileSaver } from './tile-saver';

/** So many blocks in a row must fail before any is skipped. */
const HOPELESS_STREAK = 256;
/** Each of these costs megabytes, so the layer ends after a few in a row. */
const MOST_OVERSIZE_IN_A_ROW = 6;
/** After so many "no tile" answers in a row, the server is asked for a tile that it has had. */
const DOUBTS_PER_PROBE = 256;

/** Fetches the tiles that an area lacks of one layer. */
export class TileFetcher {
  readonly total: number;
  /** As last counted in the store. */
  lacking: number;
  readonly #retrier: Retrier;
  readonly #requests = new Set<Promise<void>>();
  #failuresInARow = 0;
  /** The blocks whose reply was too large, which are not asked for again. */
  readonly #oversize = new Set<string>();
  #oversizeInARow = 0;
  /** Whether to offer the source the stored blocks, for it to ask whether they have changed. */
  #revalidates = false;
  readonly #reader: TileReader;
  readonly #saver: TileSaver;
  readonly #writer = new BlockWriter((blocks) => this.#saver.saveBlocks(blocks));
  readonly #breathe = timeSlicer();
  /** One error for each kind of fault, however many blocks it struck. */
  readonly #faults = new Map<string, OfflineError>();
  #service: TileService | undefined;
  #limit: BlockLimit = [1, 1];
  #progress = { tiles: 0, bytes: 0 };
  /**
   * Where the server said "no tile", until a later request shows that it still has any. A wrong URL, or a service
   * that is taken down halfway, says so everywhere, and must neither pass for a complete area nor erase one.
   */
  #doubted: TileRange[] = [];
  #doubtsSoFar = 0;
  /** The area has tiles, and this refresh has not renewed any yet. */
  #couldEraseArea = false;
  #emptyLevels: number[] = [];

  constructor(
    private readonly job: LayerJob,
    private readonly plan: TilePlan,
  ) {
    this.total = this.lacking = sum(plan.levels.map((level) => level.count()));
    this.#retrier = new Retrier(job, plan.layer.source);
    this.#reader = new TileReader(plan.layer.records, plan.layer.grid);
    this.#saver = new TileSaver(job, plan);
  }

  async recount(): Promise<void> {
    const { fresh, bytes, served } = await this.#saver.recount(this.total);
    this.lacking = this.total - fresh;
    this.#progress.tiles = fresh;
    this.#emptyLevels = this.plan.levels
      .filter((level) => level.count() && !served.has(level.z))
      .map(({ z }) => z);
    this.#couldEraseArea = fresh === 0 && bytes > 0;
  }

  /** Throws unless the store then holds every tile. Call `recount` first. */
  async run(): Promise<void> {
    const { layer } = this.plan;
    const before = this.lacking;
    try {
      if (before > 0) await this.#fetchTiles();
      if (before === 0 || this.lacking < before) await this.#fetchLegend();
    } finally {
      this.#retrier.end();
      this.#saver.announce();
    }
    if (this.lacking === 0) return this.#warnOfEmptyLevels();
    const [first, ...others] = this.#faults.values();
    this.job.shortfall.errors.push(...others);
    const advice = "Check its URL and grid, and that the area lies within the layer's data.";
    throw (
      first ??
      new OfflineError('not-found', `the server has no tile in this area, or has lost its tiles. ${advice}`, {
        layer: layer.name,
      })
    );
  }

  /** The server's word counts, but a whole level with nothing is more often a mistake than a fact. */
  #warnOfEmptyLevels(): void {
    if (this.#emptyLevels.length === 0) return;
    const message = `the server has no tile in this area at zoom ${this.#emptyLevels.join(', ')}.`;
    this.job.shortfall.warnings.push(new OfflineError('not-found', message, { layer: this.job.name }));
  }

  async #fetchTiles(): Promise<void> {
    const { layer } = this.plan;
    const { served, validated = false } = (await layer.records.layerRecord(layer.grid)) ?? {};
    this.#service = await this.#retrier.run((signal) => describeService(layer, signal), false);
    this.#limit = blockLimit(layer.grid, layer.blockSize, this.#service);
    if (this.#limit.every((tiles) => tiles === 1))
      this.#retrier.source = this.job.runtime.servers.forSingleTiles(layer.source);
    this.#revalidates = validated && this.job.since > 0;
    if (served && !this.#couldEraseArea) this.#probeWith(served);

    const before = this.lacking;
    await this.#pass();
    // Real tiles say more than a sample did.
    if (this.lacking < before) layer.sampledBytesPerTile = undefined;
    // A fault that was over before the end has left holes that one more pass fills.
    if (this.lacking > 0 && this.lacking < before && [...this.#faults.values()].some(isTransient)) {
      await this.#pass();
    }
  }

  async #pass(): Promise<void> {
    const { stop } = this.job;
    const abort = (error: unknown) => stop.abort(error);
    for (const [kind, { code }] of this.#faults) if (code !== 'limit-exceeded') this.#faults.delete(kind);
    this.#doubted = [];
    await this.#requestLacking().catch(abort);
    await Promise.all(this.#requests);
    if (this.#doubted.length > 0) await this.#settleDoubts();
    await this.#writer.flush();
    // On a full disk even this write can fail, and the fault that came first is the one to report.
    await this.recount().catch(abort);
    stop.signal.throwIfAborted();
  }

  /** Plans a block only when there is room for its request, so memory does not grow with the area. */
  async #requestLacking(): Promise<void> {
    const { runtime, stop, since } = this.job;
    const requests = this.#requests;
    for (const level of this.plan.levels) {
      for await (const group of this.plan.layer.records.pages(level.places())) {
        for (const [place, page] of group) {
          const mask = lacking(level.mask(place), page, since);
          const neighbours = () => [...blocksOf(place, mask, () => [1, 1])];
          for (const range of blocksOf(place, mask, () => this.#limit)) {
            const request = this.#fetch(range, neighbours).then(() => void requests.delete(request));
            requests.add(request);
            // A server that fails everything gets one request for each page, in case only a region is broken.
            if (this.#failuresInARow >= HOPELESS_STREAK) await Promise.all(requests);
            while (requests.size >= runtime.servers.roomFor(this.#retrier.source))
              await Promise.race(requests);
            stop.signal.throwIfAborted();
            if (this.#failuresInARow >= HOPELESS_STREAK) break;
          }
        }
      }
    }
  }

  /** Never rejects: a fault is noted, and its tiles stay missing. */
  async #fetch(range: TileRange, neighbours?: TileContext['neighbours']): Promise<void> {
    const { layer } = this.plan;
    const earlierDoubts = this.#doubtsSoFar;
    const place = placeOf(range.z, range.x, range.y);
    const key = layer.records.blockKey(place, blockId(range));
    if (this.#oversize.has(key)) return;
    try {
      const stored = this.#revalidates ? await this.#reader.read<Block>(key) : undefined;
      const offer = stored?.validator ? { stored } : undefined;
      const block = await this.#retrier.run((signal) =>
        requestBlock(layer, range, { ...this.#context(signal), ...offer, neighbours }),
      );
      this.#failuresInARow = this.#oversizeInARow = 0;
      if (block) {
        this.#probeWith(range);
        await this.#keep({ range, block, unchanged: block === stored });
        await this.#trust(earlierDoubts);
      } else {
        this.#doubtsSoFar++;
        if (this.#doubted.push(range) % DOUBTS_PER_PROBE === 0) await this.#settleDoubts();
        await this.#breathe();
      }
    } catch (thrown) {
      if (this.job.stop.signal.aborted) return;
      const error = toOfflineError(thrown, layer.name);
      if (error.code === 'block-too-large' && range.columns * range.rows > 1) {
        this.#limit = shrunk(this.#limit, range, layer.grid);
        for (const piece of blocksOf(place, maskOfRange(range), () => this.#limit)) await this.#fetch(piece);
      } else {
        this.#failuresInARow++;
        this.#note(error);
        if (error.code !== 'limit-exceeded') return;
        this.#oversize.add(key);
        if (++this.#oversizeInARow >= MOST_OVERSIZE_IN_A_ROW) this.job.stop.abort(error);
      }
    }
  }

  #note(error: OfflineError): void {
    this.#faults.set(`${error.code} ${error.status}`, error);
  }

  /** Goes past any HTTP cache, which would answer for a server that is gone. */
  #probeWith(served: TileRange): void {
    const [columns, rows] = this.#limit;
    const range = {
      ...served,
      columns: Math.min(served.columns, columns),
      rows: Math.min(served.rows, rows),
    };
    this.#retrier.probe = (signal) =>
      requestBlock(this.plan.layer, range, { ...this.#context(signal), fresh: true });
  }

  async #settleDoubts(): Promise<void> {
    const { probe } = this.#retrier;
    const earlierDoubts = this.#doubtsSoFar;
    const block = probe && (await this.#retrier.run(probe).catch((error: OfflineError) => this.#note(error)));
    if (block) await this.#trust(earlierDoubts);
  }

  /** Keeps the first `count` "no tile" answers of this download, those that are still doubted. */
  async #trust(count: number): Promise<void> {
    const later = this.#doubtsSoFar - count;
    for (const range of this.#doubted.splice(0, this.#doubted.length - later)) {
      await this.#keep({ range, block: undefined });
    }
  }

  async #keep(fetched: FetchedBlock): Promise<void> {
    const progress = this.#progress;
    progress.tiles += fetched.range.columns * fetched.range.rows;
    if (!fetched.unchanged) progress.bytes += fetched.block?.bytes.byteLength ?? 0;
    this.job.meter.advance(this.job.name, progress.tiles / this.total, progress.bytes);
    await this.#writer.add(fetched);
    await this.#breathe();
  }

  /** The map works without a legend, so a fault here is only a warning. */
  async #fetchLegend(): Promise<void> {
    const { name, runtime, control, stop, shortfall } = this.job;
    const { layer } = this.plan;
    const { source, records } = layer;
    // With no tile to fetch, the server is asked only for a legend that is missing.
    if (!source.fetchLegend || (!this.#service && (await read(runtime.store, records.legendKey)))) return;
    await control.whilePaused(stop.signal);
    try {
      const legend = await runtime.servers.call(source, stop.signal, async (signal) => {
        this.#service ??= await describeService(layer, signal);
        return source.fetchLegend!(this.#context(signal));
      });
      if (legend) await this.#saver.saveLegend(legend);
    } catch (cause) {
      stop.signal.throwIfAborted();
      const { code, message } = toOfflineError(cause);
      shortfall.warnings.push(
        new OfflineError(code, `the legend was not stored: ${message}`, { layer: name, cause }),
      );
    }
  }

  #context(signal: AbortSignal): TileContext {
    return { grid: this.plan.layer.grid, details: this.#service?.details, fresh: this.job.since > 0, signal };
  }
}
