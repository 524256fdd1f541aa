import type { OfflineError } from '../base/errors';
import type { UnsyncedAttachment } from '../features/model/attachment';
import type { Difference, Edit } from '../features/model/edit';

export interface SyncOptions {
  /** Names of the layers to sync; all by default. */
  readonly layers?: readonly string[];
  readonly signal?: AbortSignal;
  /** False only sends, and does not re-read the stored areas. */
  readonly reread?: boolean;
  /** Names of layers that really have been emptied, after an error whose `overrule` names this option. */
  readonly acceptEmpty?: readonly string[];
  /** Names of layers whose source really shows the data that was edited, after such an error. */
  readonly acceptSource?: readonly string[];
  readonly onProgress?: (progress: SyncProgress) => void;
}

/** Of the edits and attachments that waited when the sync began. One that is set aside is done too. */
export interface SyncProgress {
  readonly done: number;
  readonly total: number;
  /** Of the files among them. It grows file by file. */
  readonly bytes: number;
  readonly totalBytes: number;
}

export interface SyncReport {
  /** Nothing is waiting or set aside, and every re-read was proven whole. */
  readonly ok: boolean;
  /** Edits and attachments that the server confirmed in this sync. */
  readonly sent: number;
  /** Edits and attachments left for a later sync, those with an unknown outcome included. */
  readonly waiting: number;
  /** Every edit that now needs the user's decision. */
  readonly setAside: readonly Edit[];
  readonly setAsideAttachments: readonly UnsyncedAttachment[];
  /** Colleagues' values that local edits replaced. */
  readonly overwritten: readonly Difference[];
  /** Local values that gave way to the server's under `onConflict`. */
  readonly superseded: readonly Difference[];
  /** Values that the server stored differently from how they were sent. */
  readonly altered: readonly Difference[];
  /** Second copies of new features, made by a repeated request, that were deleted from the server. */
  readonly doublesRemoved: readonly { readonly layer: string; readonly id: string }[];
  /** Edits that the server stored, but whose feature it does not show. They could not be read back. */
  readonly outOfView: readonly { readonly layer: string; readonly id: string; readonly message: string }[];
  readonly errors: readonly OfflineError[];
}
