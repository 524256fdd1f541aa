import type { OfflineError } from '../base/errors';
import type { StoredAreaLayer } from '../geo/area';
import type { ZoomRange } from '../geo/grid';
import type { Batch } from '../store/store';
import type { AreaPart, AreaRecord, AreaWithParts } from './area-records';
import type { LayerJob } from './download/layer-job';
import type { Estimate } from './download/types';

/** What areas need from one kind of layer. It is the only place where tiles and features meet. */
export interface AreaKind<Part extends AreaPart = AreaPart> {
  readonly kind: Part['kind'];
  /** The layers of this kind that are declared in this tab. */
  names(): string[];
  /** A declared layer as the kind knows it, for packing/, which only apps with packs ship. */
  declared?(layer: string): unknown;
  /** The CRS in which a layer needs the area's shape; the map's by default. */
  crsOf?(layer: string): string;
  /** Throws if a new area is plainly too large. It cannot wait, so the area has only its shape in the map's CRS. */
  admit?(area: AreaRecord, choices: readonly LayerChoice<Part>[]): void;
  /** What is still to be fetched. With `sample`, the server may be asked. */
  estimate(
    area: AreaRecord,
    choice: LayerChoice<Part>,
    sample: boolean,
    signal: AbortSignal,
  ): Promise<LayerEstimate>;
  /** Plans the download of each layer. Nothing is fetched or stored yet. */
  download(area: AreaRecord, choices: readonly LayerChoice<Part>[]): Promise<LayerDownload<Part>[]>;
  /** What the store holds for a part, also of a layer that is not declared here. */
  describe(area: AreaRecord, part: Part): Promise<PartContents>;
  /** Frees what only this part needed. Runs under the areas lock. */
  release(removal: PartRemoval): Promise<void>;
}

/** A layer, and the levels that were asked for. */
export interface LayerChoice<Part extends AreaPart = AreaPart> extends ZoomRange {
  readonly name: string;
  /** The layer's part, when an area is resumed or refreshed. */
  readonly stored?: Part;
}

export type LayerEstimate = Estimate['layers'][number];

export interface LayerDownload<Part extends AreaPart = AreaPart> {
  readonly name: string;
  /** Set if the area holds nothing of this layer. */
  readonly outside?: OfflineError;
  /** The part to record, with `since` as a refresh would set it. Runs under the areas lock. */
  part(stored: Part | undefined): Promise<Part>;
  /** Looks at what is stored, once the part is recorded. */
  prepare(job: LayerJob): Promise<PreparedLayer>;
  /** As last counted. */
  readonly missingTiles: number;
}

export interface PreparedLayer {
  /** The room that it is likely to need. */
  readonly bytes: number;
  /** Its weight in the overall progress, in tiles. */
  readonly weight: number;
  /** The fraction that is stored already. */
  readonly start: number;
  /** Throws unless the store is then proven to hold all of the part. */
  run(): Promise<void>;
}

export interface PartContents extends Omit<StoredAreaLayer, 'name' | 'state'> {
  readonly complete: boolean;
}

export interface PartRemoval {
  readonly layer: string;
  /** Undefined when the layer is being cleared from every area. */
  readonly areaId: string | undefined;
  /** All areas, as they will be after the removal. */
  readonly staying: readonly AreaWithParts[];
  /** Deletes the part's record, in one step with `also`. To be called once. */
  readonly forget: (also?: Pick<Batch, 'deletePrefixes'>) => Promise<void>;
}
