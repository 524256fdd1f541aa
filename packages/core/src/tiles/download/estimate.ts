import { timeSlicer } from '../../base/timing';
import { countTiles } from './tile-count';
import type { LayerEstimate } from '../../areas/area-kind';
import { MOST_COUNTED_ROWS, type TilePlan } from './tile-plan';

/** The tiles of a plan that are not stored yet, and their likely size. */
export async function estimateTiles({ layer, levels }: TilePlan): Promise<LayerEstimate> {
  const { name, grid, records, compressionFactor, sampledBytesPerTile } = layer;
  const stored = await records.layerRecord(grid);
  const seenLevels = Object.keys(stored?.seen ?? {}).map(Number);
  const bytesPerTile = (z: number) => {
    const nearest = seenLevels.sort((a, b) => Math.abs(a - z) - Math.abs(b - z))[0];
    const seen = stored?.seen[nearest!];
    return seen ? seen.bytes / seen.tiles : grid.tileSize[0] * grid.tileSize[1] * compressionFactor;
  };

  let [tiles, bytes] = [0, 0];
  const breathe = timeSlicer();
  for (const level of levels) {
    await breathe();
    const have = stored?.seen[level.z] ? (await countTiles(records, [level])).stored : 0;
    const lacking = Math.max(0, level.count(MOST_COUNTED_ROWS) - have);
    tiles += lacking;
    bytes += lacking * (sampledBytesPerTile ?? bytesPerTile(level.z));
  }
  return { name, tiles, bytes: Math.round(bytes) };
}
