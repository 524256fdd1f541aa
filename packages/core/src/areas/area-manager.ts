import type { Area, StoredArea } from '../geo/area';
import { coveringRectangles } from '../geo/rectangles';
import { readAreas, type AreaRecord } from './area-records';
import { shapeOfArea } from '../geo/shape';
import { StoredAreas } from './stored-areas';
import { checkCallOptions, checkRemovalOptions } from '../base/call-options';
import { canonicalCrs } from '../geo/crs/crs';
import { invalidOption, OfflineError, toOfflineError } from '../base/errors';
import { uuid } from '../base/ids';
import type { Runtime } from '../runtime/runtime';
import { withAbort } from '../base/timing';
import { declareLayer, openTileLayer, type DeclaredTileLayer } from '../tiles/declared-tile-layer';
import { zoomRange } from '../geo/grid';
import type { TileLayer, TileLayerOptions } from '../tiles/tile-layer';
import { downloadArea } from './download/area-download';
import type {
  Download,
  DownloadOptions,
  Estimate,
  EstimateOptions,
  RetryOptions,
  StorageStatus,
} from './download/types';
import { estimateTiles } from '../tiles/download/estimate';
import type { FeatureDownloads } from './area-kind';
import {
  checkTileLimit,
  planInMapCrs,
  planTiles,
  sum,
  type TileChoice,
  type TilePlan,
} from '../tiles/download/tile-plan';
import { RunningDownload, type DownloadWork } from './download/running-download';
import { sampleTiles } from '../tiles/download/sample';
import { storageStatus } from './download/free-space';

/** Deeper than any grid. */
const ANY_ZOOM = 99;

/** Tile layers, areas and downloads: their part of `Offline`. */
export class Downloads {
  readonly #layers = new Map<string, DeclaredTileLayer>();
  /** With the layers that each was asked for, where they are known before it has read its area. */
  readonly #running = new Map<RunningDownload, readonly string[] | undefined>();
  /** So that a resumed download has its name from the start. */
  readonly #areaNames = new Map<string, string>();
  readonly #areas: StoredAreas;
  readonly #maxTiles: number;

  constructor(
    private readonly runtime: Runtime,
    private readonly features: FeatureDownloads,
    { maxTiles = 1_000_000 }: { readonly maxTiles?: number } = {},
  ) {
    if (typeof maxTiles !== 'number' || !(maxTiles >= 1)) {
      throw invalidOption('maxTiles', `must be a number from 1, but is ${maxTiles}`);
    }
    this.#maxTiles = maxTiles;
    this.#areas = new StoredAreas(runtime, features);
  }

  tileLayer(name: string, options: TileLayerOptions): TileLayer {
    const layer = declareLayer(this.runtime, name, options);
    this.#layers.set(name, layer);
    return openTileLayer(this.runtime, layer);
  }

  async estimate(given: Area, options: EstimateOptions = {}): Promise<Estimate> {
    const { runtime, features } = this;
    const { choices, featureLayers } = this.#choose(options);
    const { area, plans } = await planTiles(runtime, this.#newArea(given), choices);
    const layers = await withAbort([options.signal, runtime.closed], async (controller) => {
      const { signal } = controller;
      const extents = options.sample
        ? coveringRectangles(area.shapes[canonicalCrs(runtime.crs)]!)
        : undefined;
      const ofTiles = async (plan: TilePlan) => {
        const estimate = await estimateTiles(plan);
        if (!options.sample || estimate.tiles === 0) return estimate;
        plan.layer.sampledBytesPerTile = await sampleTiles(runtime, plan, signal);
        return estimateTiles(plan);
      };
      const ofFeatures = async (name: string) => {
        const amount = extents && (await features.sample(name, extents, signal));
        return { name, tiles: 0, bytes: 0, ...amount };
      };
      try {
        signal.throwIfAborted();
        return await Promise.all([...plans.map(ofTiles), ...featureLayers.map(ofFeatures)]);
      } catch (error) {
        controller.abort();
        throw toOfflineError(error);
      }
    });
    return {
      tiles: sum(layers.map(({ tiles }) => tiles)),
      bytes: sum(layers.map(({ bytes }) => bytes)),
      layers,
    };
  }

  download(given: Area, options: DownloadOptions = {}): Download {
    const { runtime, features } = this;
    const drawn = this.#newArea(given);
    const { names, choices, featureLayers } = this.#choose(options);
    if (names.length === 0) throw invalidOption('layers', 'holds no layer to download. Declare or name one');
    checkTileLimit(planInMapCrs(runtime, drawn, choices), this.#maxTiles);
    this.#areaNames.set(drawn.id, drawn.name);

    return this.#start(drawn.id, names, options, async (context) => {
      const { area, plans } = await planTiles(runtime, drawn, choices);
      checkTileLimit(plans, this.#maxTiles);
      const outside = plans
        .filter(({ levels }) => !levels.some((level) => level.count()))
        .map(({ layer }) =>
          invalidOption('area', "and the zoom range hold none of this layer's tiles", layer.name),
        );
      if (outside.length === names.length) return void context.shortfall.errors.push(...outside);
      context.shortfall.warnings.push(...outside);
      await downloadArea(runtime, features, { mode: 'new', area, plans, featureLayers }, context);
    });
  }

  /** Gives the area's download in this tab, resumed, if it has one. */
  resumeArea(areaId: string, options: RetryOptions = {}): Download {
    checkCallOptions(options);
    const running = [...this.#running.keys()].find(
      (download) => download.areaId === areaId && !download.ending,
    );
    running?.resume();
    return running ?? this.#downloadAgain('resume', areaId, options);
  }

  refreshArea(areaId: string, options: RetryOptions = {}): Download {
    checkCallOptions(options);
    return this.#downloadAgain('refresh', areaId, options);
  }

  async areas(): Promise<StoredArea[]> {
    const areas = await this.#areas.list();
    for (const { id, name } of areas) this.#areaNames.set(id, name);
    return areas;
  }

  async removeArea(areaId: string, options: { readonly layers?: readonly string[] } = {}): Promise<void> {
    checkAreaId(areaId);
    checkRemovalOptions(options, ['layers']);
    const { layers } = options;
    await this.#cancel(areaId, layers);
    await this.#areas.remove(areaId, layers);
  }

  storage(): Promise<StorageStatus> {
    return storageStatus();
  }

  /** Cancels the layers' downloads, and drops their tiles and their place in every area. Features are left. */
  async clear(layers?: readonly string[]): Promise<void> {
    await this.#cancel(undefined, layers);
    await this.#areas.remove(undefined, layers);
  }

  /** Resolves once every download has stored what it had fetched. */
  close(): Promise<void> {
    return this.#cancel(undefined, undefined);
  }

  #newArea(area: Area): AreaRecord {
    const { crs } = this.runtime;
    const { shape, outline } = shapeOfArea(area, this.runtime);
    const { name = '' } = area;
    return { id: uuid(), name, createdAt: Date.now(), crs, outline, shapes: { [canonicalCrs(crs)]: shape } };
  }

  #choose(options: DownloadOptions) {
    const declared = [...this.#layers.keys(), ...this.features.names()];
    checkCallOptions(options);
    const names = [...new Set(options.layers ?? declared)];
    const unknown = names.find((name) => !declared.includes(name));
    if (unknown !== undefined) {
      throw invalidOption('layers', `names "${unknown}", but the layers are: ${declared.join(', ')}`);
    }
    const { minZoom, maxZoom } = zoomRange(options, ANY_ZOOM);
    const choices = names.flatMap((name): TileChoice[] => {
      const layer = this.#layers.get(name);
      return layer
        ? [{ layer, minZoom: Math.max(minZoom, layer.minZoom), maxZoom: Math.min(maxZoom, layer.maxZoom) }]
        : [];
    });
    return { names, choices, featureLayers: names.filter((name) => !this.#layers.has(name)) };
  }

  #downloadAgain(mode: 'resume' | 'refresh', areaId: string, options: RetryOptions): Download {
    const { runtime, features } = this;
    checkAreaId(areaId);
    return this.#start(areaId, undefined, options, async (context, download) => {
      const [stored] = await readAreas(runtime.store, areaId);
      if (!stored) throw new OfflineError('not-found', `There is no area with the id "${areaId}".`);
      download.name = stored.area.name;
      this.#running.set(
        download,
        stored.parts.map(({ name }) => name),
      );

      const choices: TileChoice[] = [];
      const featureLayers: string[] = [];
      for (const part of stored.parts) {
        const { name } = part;
        const layer = this.#layers.get(name);
        if (part.kind === 'tiles' && layer) choices.push({ ...part, layer });
        else if (part.kind === 'features' && features.names().includes(name)) featureLayers.push(name);
        else {
          const { state, missingTiles } = await this.#areas.describeLayer(stored.area, part, false);
          const error = new OfflineError('not-found', 'the area has it, but this app has not declared it.', {
            layer: name,
          });
          context.shortfall[state === 'complete' ? 'warnings' : 'errors'].push(error);
          context.shortfall.missingTiles += missingTiles;
          if (state !== 'complete') context.meter.add(name, missingTiles);
        }
      }
      if (choices.length + featureLayers.length === 0) return;
      const { area, plans } = await planTiles(runtime, stored.area, choices);
      await downloadArea(runtime, features, { mode, area, plans, featureLayers }, context);
    });
  }

  /** `layers` is given for a new area. */
  #start(
    areaId: string,
    layers: readonly string[] | undefined,
    options: RetryOptions,
    work: DownloadWork,
  ): Download {
    this.runtime.closed.throwIfAborted();
    const download = new RunningDownload(
      this.runtime,
      areaId,
      this.#areaNames.get(areaId) ?? '',
      options,
      work,
      layers !== undefined,
    );
    this.#running.set(download, layers);
    void download.done.then(() => this.#running.delete(download));
    return download;
  }

  async #cancel(areaId: string | undefined, layers: readonly string[] | undefined): Promise<void> {
    const affected = [...this.#running]
      .filter(([download]) => (areaId ?? download.areaId) === download.areaId)
      .filter(([, own]) => !layers || !own || own.some((name) => layers.includes(name)));
    for (const [download] of affected) download.cancel();
    await Promise.all(affected.map(([download]) => download.done));
  }
}

function checkAreaId(areaId: unknown): void {
  if (typeof areaId !== 'string') throw invalidOption('areaId', 'must be the id of an area');
}
