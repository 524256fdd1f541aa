import type { Position } from 'geojson';
import { canonicalCrs } from '../geo/crs/crs';
import type { FeatureDownloads } from './area-kind';
import { boundsOf, mapPositions } from '../geo/geometry';
import type { Runtime } from '../runtime/runtime';
import { read } from '../store/store';
import { keepOnly } from '../tiles/tile-changes';
import { TileRecords, type TileLayerRecord } from '../tiles/tile-records';
import type { StoredArea, StoredAreaLayer } from '../geo/area';
import { areaKey, changeAreas, downloadLock, levelsOf, partKey, readAreas } from './area-records';
import type { AreaRecord, AreaWithParts, Part } from './area-records';

/** Lists and removes areas from their records alone: the app that downloaded one may have had other layers. */
export class StoredAreas {
  constructor(
    private readonly runtime: Runtime,
    private readonly features: FeatureDownloads,
  ) {}

  async list(): Promise<StoredArea[]> {
    return Promise.all((await readAreas(this.runtime.store)).map((stored) => this.#describe(stored)));
  }

  /** Takes the named layers, or all, out of one area or all. An area with no layer left goes too. */
  async remove(id: string | undefined, layers: readonly string[] | undefined): Promise<void> {
    const { runtime } = this;
    const changed = new Set<string>();
    const isGoing = (area: AreaRecord, { name }: Part) =>
      (id ?? area.id) === area.id && (layers?.includes(name) ?? true);
    try {
      await changeAreas(runtime, async () => {
        const areas = await readAreas(runtime.store);
        const staying = areas.map(({ area, parts }) => ({
          area,
          parts: parts.filter((part) => !isGoing(area, part)),
        }));
        for (const { area, parts } of areas) {
          let left = parts.length;
          const going = parts.filter((part) => isGoing(area, part));
          // Tiles first: on a full disk they make the room that rewriting features needs.
          for (const { kind, name } of going.sort((a, b) => b.kind.localeCompare(a.kind))) {
            const keys = [partKey(area.id, name), ...(--left > 0 ? [] : [areaKey(area.id)])];
            if (kind === 'tiles') {
              changed.add(name);
              await this.#removeTiles(name, keys, staying);
            } else {
              if (id !== undefined) await this.features.release(name, id);
              await runtime.store.write({ delete: keys });
            }
          }
        }
      });
    } finally {
      runtime.bus.announce('areas', undefined);
      for (const layer of changed) runtime.bus.announce('change', { layer, cause: 'removal' });
    }
  }

  /** The area's records go first, so that it cannot be left complete with holes. The next removal frees what a crash leaves. */
  async #removeTiles(
    layer: string,
    keys: readonly string[],
    staying: readonly AreaWithParts[],
  ): Promise<void> {
    const { store } = this.runtime;
    const records = new TileRecords(store, layer);
    const stored = await read<TileLayerRecord>(store, records.layerKey);
    const levels = staying.flatMap(({ area, parts }) =>
      parts.flatMap((part) =>
        stored && part.name === layer && part.kind === 'tiles' ? levelsOf(area, part, stored.grid) : [],
      ),
    );
    await store.write({ delete: keys, deletePrefixes: levels.length > 0 ? [] : [records.prefix] });
    if (levels.length > 0) await keepOnly(records, levels);
  }

  async #describe({ area, parts }: AreaWithParts): Promise<StoredArea> {
    const { locks, projections, crs } = this.runtime;
    const downloading = await locks.isHeld(downloadLock(area.id));
    const layers = await Promise.all(parts.map((part) => this.describeLayer(area, part, downloading)));
    // Another app on this store may have another CRS.
    const transform = projections.canTransform(area.crs, crs)
      ? await projections.transform(area.crs, crs)
      : (position: Position) => position;
    const outline = mapPositions(area.outline, transform);
    return {
      id: area.id,
      name: area.name,
      extent: area.shapes[canonicalCrs(crs)]?.extent ?? boundsOf(outline),
      outline,
      state: layers.find(({ state }) => state !== 'complete')?.state ?? 'complete',
      bytes: layers.reduce((sum, { bytes }) => sum + bytes, 0),
      updatedAt: Math.min(...layers.map(({ updatedAt }) => updatedAt)),
      layers,
    };
  }

  async describeLayer(area: AreaRecord, part: Part, downloading: boolean): Promise<StoredAreaLayer> {
    const { name, since } = part;
    const share = part.kind === 'features' ? await this.features.share(name, area.id) : undefined;
    const { tiles = 0, missingTiles = 0 } = part.kind === 'tiles' ? part : {};
    const { bytes = 0, updatedAt = area.createdAt } = part.kind === 'tiles' ? part : (share ?? {});
    const whole = part.kind === 'tiles' ? missingTiles === 0 : share?.complete;
    const unfinished = downloading && (!whole || updatedAt < since);
    const state = unfinished ? 'downloading' : whole ? 'complete' : 'incomplete';
    return { name, state, bytes, updatedAt, tiles, missingTiles, features: share?.features ?? 0 };
  }
}
