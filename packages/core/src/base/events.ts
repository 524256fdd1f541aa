export type Unsubscribe = () => void;

/** What a layer shows has changed, in this tab or in another. */
export interface LayerChange {
  readonly layer: string;
  readonly cause: 'edit' | 'download' | 'sync' | 'removal';
  /** The features that changed, where known. Without it, anything may have. */
  readonly ids?: readonly string[];
}

export class Emitter<Events> {
  #listeners = new Map<keyof Events, Set<(event: never) => void>>();

  on<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): Unsubscribe {
    const listeners = this.#listeners.get(name) ?? new Set();
    this.#listeners.set(name, listeners.add(listener));
    return () => void listeners.delete(listener);
  }

  emit<Name extends keyof Events>(name: Name, event: Events[Name]): void {
    for (const listener of [...(this.#listeners.get(name) ?? [])]) {
      try {
        listener(event as never);
      } catch (error) {
        // A faulty listener must not make a finished save or sync look failed.
        console.error(error);
      }
    }
  }

  clear(): void {
    this.#listeners.clear();
  }
}
