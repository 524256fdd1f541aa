import type { SourceFeature } from '@offline/core';

/** One reply to GetFeature. */
export interface Collection {
  readonly features: SourceFeature[];
  /** How many features match in all, where the reply says so. */
  readonly matched?: number;
  /** The CRSs that the reply names, as it spells them. */
  readonly labels: readonly string[];
}
