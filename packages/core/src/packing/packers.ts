import type { AreaManager } from '../areas/area-manager';
import type { DeclaredFeatureLayer } from '../features/layer/declared-feature-layer';
import type { DeclaredTileLayer } from '../tiles/declared-tile-layer';
import { featurePacker } from './feature-packer';
import type { Packer } from './packer';
import { tilePacker } from './tile-packer';

/** Undefined unless the app has declared such a layer. */
export function packerFor(
  { kinds }: AreaManager,
  { kind, name }: { kind: string; name: string },
): Packer | undefined {
  const layer = kinds.find((each) => each.kind === kind && each.names().includes(name))?.declared?.(name);
  if (!layer) return undefined;
  return kind === 'tiles'
    ? tilePacker(layer as DeclaredTileLayer)
    : featurePacker(layer as DeclaredFeatureLayer);
}
