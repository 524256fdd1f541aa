import type { OfflineError } from '../base/errors';
import type { Extent } from '../geo/extent';

/** What downloads and areas need from the feature layers. Extents are in the map's CRS. */
export interface FeatureDownloads {
  /** The feature layers declared in this tab. */
  names(): string[];
  /** Asks the server. Undefined where it cannot tell. */
  sample(layer: string, extents: readonly Extent[], signal: AbortSignal): Promise<FeatureAmount | undefined>;
  /** Stores the features that touch the extents as the area's share of the layer. Throws unless proven whole. */
  download(layer: string, task: FeatureTask): Promise<{ readonly warnings: readonly OfflineError[] }>;
  /** The area's stored share, also of a layer that is not declared here. Sync's re-read renews it. */
  share(layer: string, areaId: string): Promise<FeatureShare | undefined>;
  /** Frees the features that only this area needed. Does nothing for a name that holds no features. */
  release(layer: string, areaId: string): Promise<void>;
}

export interface FeatureAmount {
  readonly features: number;
  readonly bytes: number;
}

export interface FeatureShare extends FeatureAmount {
  readonly complete: boolean;
  readonly updatedAt: number;
}

export interface FeatureTask {
  readonly areaId: string;
  readonly extents: readonly Extent[];
  readonly signal: AbortSignal;
  /** Awaited after each page, so that a pause can hold the read. */
  readonly onProgress: (progress: FeatureAmount & { readonly fraction: number }) => void | Promise<void>;
}
