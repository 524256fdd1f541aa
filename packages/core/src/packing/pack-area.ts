import type { Geometry } from 'geojson';
import { mapPositions } from '../geo/geometry';
import { readAreas } from '../areas/area-records';
import { invalidOption, OfflineError, toOfflineError } from '../base/errors';
import type { PackedArea, PackedLayer, PackFile } from './packed-area';
import { managerOf } from './packer';
import { packerFor } from './packers';

/** A complete area, as `exportArea` writes it. Each layer's files can be read more than once. */
export async function packArea(
  offline: object,
  areaId: string,
): Promise<{ area: PackedArea; layers: { layer: PackedLayer; files(): AsyncIterable<PackFile> }[] }> {
  const manager = managerOf(offline);
  if (typeof areaId !== 'string') throw invalidOption('areaId', 'must be the id of an area');
  const [stored] = await readAreas(manager.runtime.store, areaId);
  if (!stored) throw new OfflineError('not-found', `There is no area with the id "${areaId}".`);

  const layers = [];
  // Tiles first: they are most of a pack, and an import keeps its place in them.
  const parts = [...stored.parts].sort((a, b) => Number(b.kind === 'tiles') - Number(a.kind === 'tiles'));
  for (const part of parts) {
    try {
      const packer = packerFor(manager, part);
      if (!packer) throw new OfflineError('not-found', 'the area has it, but this app has not declared it.');
      layers.push(await packer.pack(stored.area, part));
    } catch (error) {
      throw toOfflineError(error, part.name);
    }
  }
  const { id, name, crs, outline, shapes } = stored.area;
  return { area: { id, name, crs, outline, shapes }, layers };
}

/** For the outline of a district, by the projections that the store was opened with. */
export async function toMapCrs(offline: object, geometry: Geometry, from: string): Promise<Geometry> {
  const { crs, projections } = managerOf(offline).runtime;
  return mapPositions(geometry, await projections.transform(from, crs));
}
