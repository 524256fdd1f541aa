import type { AreaKind } from './areas/area-kind';
import { AREA_MANAGER, AreaManager } from './areas/area-manager';
import { judgeReadiness } from './areas/readiness';
import { checkCallOptions, checkRemovalOptions } from './base/call-options';
import { invalidOption } from './base/errors';
import { Emitter, type Unsubscribe } from './base/events';
import { warnOfUnknownOptions } from './base/unknown-options';
import type { Offline, OfflineEvents, OfflineOptions } from './offline';
import { withRuntime, type Runtime } from './runtime/runtime';
import { ScreenGuard } from './runtime/wake-lock';
import { declareLayer, openTileLayer, type DeclaredTileLayer } from './tiles/declared-tile-layer';
import { DecodedBlocks } from './tiles/decoded-blocks';
import { tileKind } from './tiles/download/tile-kind';

export type OfflineTilesOptions = Omit<OfflineOptions, 'autoSync' | 'holdAutoSync' | 'settleTime'>;

type AreaCalls = 'estimate' | 'download' | 'resumeArea' | 'refreshArea' | 'areas' | 'removeArea' | 'storage';

/** `Offline` for tiles alone. Features and edits in the same store are neither shown nor touched. */
export interface OfflineTiles extends Pick<
  Offline,
  'name' | 'crs' | 'tileLayer' | AreaCalls | 'readiness' | 'close'
> {
  /** Drops the tiles of the named layers, or all tiles. */
  clear(options?: { readonly layers?: readonly string[] }): Promise<void>;
  on<Name extends Exclude<keyof OfflineEvents, 'sync'>>(
    event: Name,
    listener: (event: OfflineEvents[Name]) => void,
  ): Unsubscribe;
}

/** Opens the app's tiles. Needs no network. */
export function openTiles(options: OfflineTilesOptions): Promise<OfflineTiles> {
  return withRuntime(options, (runtime) => assembleTiles(runtime, options).tiles);
}

/** Tile layers and areas, with what `openOffline` needs to add its own kind of layer. */
export function assembleTiles(runtime: Runtime, options: OfflineOptions, ...otherKinds: AreaKind[]) {
  warnOfUnknownOptions(`the store "${options.name}"`, options, [
    'name',
    'crs',
    'store',
    'projections',
    'transform',
    'concurrency',
    'maxTiles',
    'autoSync',
    'holdAutoSync',
    'settleTime',
  ]);
  const layers = new Map<string, DeclaredTileLayer>();
  const decoded = new DecodedBlocks();
  const kinds = [tileKind(runtime, layers, options.maxTiles), ...otherKinds];
  const events = new Emitter<OfflineEvents>();
  const areas = new AreaManager(runtime, kinds, (download) => events.emit('download', download));
  const screen = new ScreenGuard();
  events.on('download', (download) => {
    screen.set(download, true);
    download.on('state', (state) => screen.set(download, state === 'running'));
  });
  runtime.bus.on('change', (change) => events.emit('change', change));
  runtime.bus.on('areas', () => events.emit('areas', undefined));

  function checkNewLayer(name: string): void {
    runtime.closed.throwIfAborted();
    if (typeof name !== 'string' || name === '')
      throw invalidOption('name', 'of a layer must be a text that is not empty');
    if (kinds.some((kind) => kind.names().includes(name)))
      throw invalidOption('name', 'is already in use. Each layer needs a name of its own', name);
  }

  async function readiness(options: Parameters<Offline['readiness']>[0] = {}, unsyncedEdits = 0) {
    checkCallOptions(options);
    const { appCached, layers } = options;
    const [stored, { persistent }] = await Promise.all([areas.areas(), areas.storage()]);
    return judgeReadiness({ areas: stored, layers, appCached, persistent, unsyncedEdits });
  }

  const tiles: OfflineTiles = {
    ...{ [AREA_MANAGER]: areas },
    name: options.name,
    crs: options.crs,
    tileLayer(name, options) {
      checkNewLayer(name);
      const layer = declareLayer(runtime, name, options);
      layers.set(name, layer);
      return openTileLayer(runtime, layer, decoded);
    },
    estimate: (area, options) => areas.estimate(area, options),
    download: (area, options) => areas.download(area, options),
    resumeArea: (id, options) => areas.resumeArea(id, options),
    refreshArea: (id, options) => areas.refreshArea(id, options),
    areas: () => areas.areas(),
    removeArea: (id, options) => areas.removeArea(id, options),
    storage: () => areas.storage(),
    readiness: (options) => readiness(options),
    async clear(options = {}) {
      checkRemovalOptions(options, ['layers']);
      await areas.clear(options.layers && [...options.layers]);
    },
    async close() {
      await areas.close();
      await runtime.close();
      events.clear();
    },
    on: (event, listener) => events.on(event, listener),
  };
  return { tiles, areas, events, screen, checkNewLayer, readiness };
}
