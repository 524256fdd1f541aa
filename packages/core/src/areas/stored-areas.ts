import { sum } from '../base/sum';
import type { StoredArea, StoredAreaLayer } from '../geo/area';
import { canonicalCrs } from '../geo/crs/crs';
import { identity } from '../geo/crs/projections';
import { boundsOf, mapPositions } from '../geo/geometry';
import type { Runtime } from '../runtime/runtime';
import type { AreaKind } from './area-kind';
import { downloadLock } from '../runtime/locks';
import { areaKey, changeAreas, partKey, readAreas } from './area-records';
import type { AreaPart, AreaRecord, AreaWithParts } from './area-records';

/**
 * Lists and removes areas from their records alone: the app that downloaded one may have had other layers.
 * Parts of a kind that this app lacks are neither shown nor touched.
 */
export class StoredAreas {
  constructor(
    private readonly runtime: Runtime,
    private readonly kinds: readonly AreaKind[],
  ) {}

  kindOf(part: AreaPart): AreaKind | undefined {
    return this.kinds.find(({ kind }) => kind === part.kind);
  }

  /** One area or all, oldest first. */
  async read(id?: string): Promise<AreaWithParts[]> {
    return (await readAreas(this.runtime.store, id))
      .map(({ area, parts }) => ({ area, parts: parts.filter((part) => this.kindOf(part)) }))
      .filter(({ parts }) => parts.length > 0);
  }

  async list(): Promise<StoredArea[]> {
    return Promise.all((await this.read()).map((stored) => this.#describe(stored)));
  }

  /** Takes the named layers, or all, out of one area or all. An area with no layer left goes too. */
  async remove(id: string | undefined, layers: readonly string[] | undefined): Promise<void> {
    const { runtime } = this;
    const isGoing = (area: AreaRecord, part: AreaPart) =>
      (id ?? area.id) === area.id && (layers?.includes(part.name) ?? true) && this.kindOf(part) !== undefined;
    try {
      await changeAreas(runtime, async () => {
        const areas = await readAreas(runtime.store);
        const staying = areas.map(({ area, parts }) => ({
          area,
          parts: parts.filter((part) => !isGoing(area, part)),
        }));
        for (const { area, parts } of areas) {
          let left = parts.length;
          // Kind by kind, tiles first: on a full disk they make the room that rewriting features needs.
          for (const kind of this.kinds) {
            for (const { name } of parts.filter((part) => part.kind === kind.kind && isGoing(area, part))) {
              const keys = [partKey(area.id, name), ...(--left > 0 ? [] : [areaKey(area.id)])];
              await kind.release({
                layer: name,
                areaId: id,
                staying,
                forget: async (also) => void (await runtime.store.write({ ...also, delete: keys })),
              });
            }
          }
        }
      });
    } finally {
      runtime.bus.announce('areas', undefined);
    }
  }

  async #describe({ area, parts }: AreaWithParts): Promise<StoredArea> {
    const { locks, projections, crs } = this.runtime;
    const downloading = await locks.isHeld(downloadLock(area.id));
    const layers = await Promise.all(parts.map((part) => this.describeLayer(area, part, downloading)));
    // Another app on this store may have another CRS.
    const transform = projections.canTransform(area.crs, crs)
      ? await projections.transform(area.crs, crs)
      : identity;
    const outline = mapPositions(area.outline, transform);
    return {
      id: area.id,
      name: area.name,
      extent: area.shapes[canonicalCrs(crs)]?.extent ?? boundsOf(outline),
      outline,
      state: layers.find(({ state }) => state !== 'complete')?.state ?? 'complete',
      bytes: sum(layers.map(({ bytes }) => bytes)),
      updatedAt: Math.min(...layers.map(({ updatedAt }) => updatedAt)),
      layers,
    };
  }

  async describeLayer(area: AreaRecord, part: AreaPart, downloading: boolean): Promise<StoredAreaLayer> {
    const { complete, ...contents } = await this.kindOf(part)!.describe(area, part);
    const unfinished = downloading && (!complete || contents.updatedAt < part.since);
    const state = unfinished ? 'downloading' : complete ? 'complete' : 'incomplete';
    return { name: part.name, state, ...contents };
  }
}
