import { AREA_MANAGER, type AreaManager } from '../areas/area-manager';
import type { AreaPart, AreaRecord } from '../areas/area-records';
import type { LayerJob } from '../areas/download/layer-job';
import { invalidOption, OfflineError } from '../base/errors';
import type { PackedLayer, PackFile } from './packed-area';

/** How one declared layer goes into a pack, and comes out of one. */
export interface Packer {
  /** `files` gives the same each time, unless the stored layer has changed. */
  pack(area: AreaRecord, part: AreaPart): Promise<{ layer: PackedLayer; files(): AsyncIterable<PackFile> }>;
  /** Throws if the packed layer does not fit the declared one. Nothing is stored yet. */
  accept(area: AreaRecord, packed: PackedLayer): Promise<Unpacker>;
}

export interface Unpacker {
  /** Each file is stored before the next is asked for, so an import can go on from any of them. */
  readonly storesEachFile: boolean;
  /** The part to record. Runs under the areas lock. */
  part(stored: AreaPart | undefined): AreaPart;
  /** Throws unless the store is then proven to hold all of the part. */
  unpack(job: LayerJob, files: AsyncIterable<PackFile>): Promise<void>;
}

export function managerOf(offline: object): AreaManager {
  const manager = (offline as { [AREA_MANAGER]?: AreaManager } | undefined)?.[AREA_MANAGER];
  if (!manager) throw invalidOption('offline', 'must be what openOffline() or openTiles() resolved to');
  return manager;
}

export const jsonBytes = (value: unknown) => new TextEncoder().encode(JSON.stringify(value));

export function demandIntact(isIntact: unknown, what: string): asserts isIntact {
  if (!isIntact) throw new OfflineError('bad-reply', `the pack is damaged: ${what}. Make it again.`);
}

export const notWhole = () =>
  new OfflineError('incomplete', 'it is not completely downloaded. Resume the area first.');

export const misfit = (problem: string) =>
  new OfflineError('layer-mismatch', `${problem}. Make the pack with the same settings as this app.`);
