import { Emitter, type LayerChange, type Unsubscribe } from '../base/events';

interface News {
  change: LayerChange;
  /** A layer's features were stored anew, which need not change what it shows. */
  chunks: { readonly layer: string };
  areas: undefined;
}

/** Tells this tab, and every other that has the same store open, that something changed. */
export class Bus {
  readonly #emitter = new Emitter<News>();
  #channel: BroadcastChannel | undefined;

  constructor(scope: string) {
    if (typeof BroadcastChannel === 'undefined') return;
    this.#channel = new BroadcastChannel(`offline-maps/${scope}`);
    this.#channel.onmessage = ({ data }: MessageEvent<[keyof News, News[keyof News]]>) =>
      this.#emitter.emit(...data);
    // In Node, an open channel would keep the process alive.
    (this.#channel as { unref?: () => void }).unref?.();
  }

  announce<Name extends keyof News>(name: Name, event: News[Name]): void {
    this.#channel?.postMessage([name, event]);
    this.#emitter.emit(name, event);
  }

  on<Name extends keyof News>(name: Name, listener: (event: News[Name]) => void): Unsubscribe {
    return this.#emitter.on(name, listener);
  }

  onLayerChange(layer: string, listener: (change: LayerChange) => void): Unsubscribe {
    return this.on('change', (change) => change.layer === layer && listener(change));
  }

  close(): void {
    this.#channel?.close();
    this.#channel = undefined;
    this.#emitter.clear();
  }
}
