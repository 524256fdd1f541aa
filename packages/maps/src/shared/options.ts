export interface BridgeOptions {
  /** Told when the store cannot be read, as when it was saved with another grid. Logs by default. */
  readonly onError?: (error: unknown) => void;
}

export interface ViewLimitOptions {
  /** The most features to draw for one view. 20,000 by default. */
  readonly maxFeatures?: number;
  /** Told when the view holds more than `maxFeatures`, and again when it no longer does. Logs by default. */
  readonly onOverflow?: (isOverflowing: boolean) => void;
}

export interface FeatureBridgeOptions extends BridgeOptions, ViewLimitOptions {
  /** Whether an editor has unsaved changes to this feature. It is then not changed, removed or put back. */
  readonly isHeld?: (id: string) => boolean;
}

/** One fault fails every tile in view, and is told once. */
export function reporter({ onError = console.error }: BridgeOptions): (error: unknown) => void {
  let last: string | undefined;
  return (error) => {
    if (String(error) !== last) onError(error);
    last = String(error);
  };
}
