import type { Properties } from './feature';

/** A file that belongs to a feature. */
export interface Attachment {
  readonly id: string;
  readonly name: string;
  /** The media type, as it was given. */
  readonly type: string;
  /** In bytes; 0 if the server does not tell. */
  readonly size: number;
  readonly group?: string;
  /** `synced` is on the server and on the device; `remote` only on the server. */
  readonly state: 'waiting' | 'set-aside' | 'synced' | 'remote';
  /** Present when set aside. */
  readonly reason?: AttachmentReason;
}

export interface AttachmentReason {
  /**
   * - `rejected`: the server refused it.
   * - `orphaned`: its feature was removed on this device.
   * - `deleted`: its feature is gone from the server.
   * - `uncertain`: the server took the file, but does not list it.
   * - `altered`: the server lists the file with another size.
   * - `conflict`: the file to delete has been replaced on the server.
   */
  readonly code: 'rejected' | 'orphaned' | 'deleted' | 'uncertain' | 'altered' | 'conflict';
  /** In English, with the server's own words where it gave any. */
  readonly message: string;
}

/** An `attach` or `detach` that has not been read back from the server. */
export interface UnsyncedAttachment extends Attachment {
  readonly layer: string;
  readonly featureId: string;
  readonly kind: 'attach' | 'detach';
  readonly state: 'waiting' | 'set-aside';
  /** The feature's values as the user left them. They tell which one it was, even if it is gone. */
  readonly properties: Properties;
  /** Milliseconds since 1970. */
  readonly savedAt: number;
}

export interface AttachmentOptions {
  /** From `attachmentServer`, `attachmentTable` or `attachmentSource`. */
  readonly source: AttachmentSource;
  /** What the server knows a feature by: a property's name, or a function. The id after its last dot by default. */
  readonly key?: string | ((feature: { id: string; properties: Properties }) => unknown);
  /** Whether an area brings its features' files along, or only the `lists` of them. False by default. */
  readonly download?: boolean | 'lists';
  /** An area lists a larger file without fetching it; 25 MB by default. */
  readonly maxDownloadBytes?: number;
  /** A larger file is refused when it is attached; 100 MB by default. */
  readonly maxBytes?: number;
  /** Photos are shrunk to this many pixels on their longest side before they are stored. Off by default. */
  readonly downscale?: number;
}

/** The attachments of a feature layer. Each call needs the layer's option `attachments`. */
export interface AttachmentMethods {
  /** Resolves to the attachment's id once the file is on disk. `name` is the `File`'s own by default. */
  attach(
    featureId: string,
    file: Blob,
    options?: { readonly name?: string; readonly group?: string },
  ): Promise<string>;
  /** With `fromServer`, it renews the stored list first, and rejects if the server does not answer. */
  attachments(featureId: string, options?: AttachmentReadOptions): Promise<Attachment[]>;
  /**
   * Undefined if the file is not on the device. With `fromServer`, it is then fetched and kept.
   * A file that a browser would run, such as HTML or SVG, comes as `application/octet-stream`.
   */
  attachment(featureId: string, id: string, options?: AttachmentReadOptions): Promise<Blob | undefined>;
  detach(featureId: string, id: string): Promise<void>;
  /** Lets one that is set aside go with the next sync. `moveTo` gives the file to another feature. */
  retryAttachment(featureId: string, id: string, options?: { readonly moveTo?: string }): Promise<void>;
  /** Drops an unsynced `attach` or `detach`, and leaves the server as it is. */
  discardAttachment(featureId: string, id: string): Promise<void>;
}

export interface AttachmentReadOptions {
  readonly fromServer?: boolean;
  readonly signal?: AbortSignal;
}

/** A server that keeps files under their features' keys. Methods throw an `OfflineError` whose code tells the fault. */
export interface AttachmentService {
  /** Services and sources with the same value, usually the URL's origin, share one concurrency bound. */
  readonly server?: string;
  /** Every file under these keys, without its bytes. It may return more, and throws sooner than leave any out. */
  list(keys: readonly string[], context: { readonly signal: AbortSignal }): Promise<ListedAttachment[]>;
  get(
    file: ListedAttachment,
    context: { readonly signal: AbortSignal; readonly maxBytes: number },
  ): Promise<Blob>;
  /** Sends the file once, so that `list` gives its `id` back. Code `refused` says that this very file is unwelcome. */
  add(file: NewAttachment, context: { readonly signal: AbortSignal }): Promise<void>;
  /** Resolves to whether the server said that it deleted the file. */
  remove(file: ListedAttachment, context: { readonly signal: AbortSignal }): Promise<boolean>;
}

/** A service together with the code that stores and syncs files, which other apps need not ship. */
export interface AttachmentSource extends AttachmentService {
  readonly engine: unknown;
}

export interface NewAttachment {
  /** The feature's key. */
  readonly key: string;
  /** A UUID. */
  readonly id: string;
  readonly name: string;
  readonly group?: string;
  readonly blob: Blob;
}

export interface ListedAttachment {
  readonly key: string;
  /** The id that `add` was given. Missing for a file that came another way. */
  readonly id?: string;
  /** What the server knows this copy of the file by. */
  readonly serverId: string;
  readonly name: string;
  readonly type?: string;
  readonly size?: number;
  readonly group?: string;
}
