import { OfflineError } from '../base/errors';
import type { BlockLocation, TileReader } from './tile-reader';
import type { Block } from './tile-source';

export interface DecodedBlock {
  readonly image: ImageBitmap;
  readonly gutter: number;
}

/** 64 MB: the four largest blocks that one view can straddle. */
const MOST_PIXELS = 2 ** 24;
/** A map keeps the tiles that it has drawn, so blocks are worth their memory only while it moves. */
const IDLE_MILLISECONDS = 10_000;

/** The blocks decoded most recently, so that a block is decoded once for all of its tiles. */
export class DecodedBlocks {
  readonly #entries = new Map<string, { decoded: Promise<DecodedBlock | undefined>; pixels: number }>();
  #pixels = 0;
  #idle: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly reader: TileReader,
    private readonly layer: string,
  ) {}

  /** `draw` must take what it needs at once, since the image may be closed right after. */
  use<T>(
    { key, range, savedAt }: BlockLocation,
    draw: (block: DecodedBlock) => T | Promise<T>,
  ): Promise<T | undefined> {
    const name = `${key}@${savedAt}`;
    const [width, height] = this.reader.grid.tileSize;
    let entry = this.#entries.get(name);
    if (!entry) {
      entry = { decoded: this.#decode(key), pixels: range.columns * width * range.rows * height };
      entry.decoded.catch(() => this.#drop(name));
      this.#pixels += entry.pixels;
    }
    this.#entries.delete(name);
    this.#entries.set(name, entry);
    const result = entry.decoded.then((block) => block && draw(block));

    for (const oldest of this.#entries.keys()) {
      if (this.#pixels <= MOST_PIXELS || oldest === name) break;
      this.#drop(oldest);
    }
    clearTimeout(this.#idle);
    this.#idle = setTimeout(() => this.clear(), IDLE_MILLISECONDS);
    return result;
  }

  clear(): void {
    clearTimeout(this.#idle);
    for (const name of this.#entries.keys()) this.#drop(name);
  }

  #drop(name: string): void {
    const entry = this.#entries.get(name);
    this.#entries.delete(name);
    this.#pixels -= entry?.pixels ?? 0;
    // Queued behind every `draw` that is waiting for it.
    entry?.decoded.then((block) => block?.image.close()).catch(() => {});
  }

  async #decode(key: string): Promise<DecodedBlock | undefined> {
    const block = await this.reader.read<Block>(key);
    if (!block) return undefined;
    const { bytes, type, gutter = 0 } = block;
    try {
      return { image: await createImageBitmap(new Blob([bytes], { type })), gutter };
    } catch (cause) {
      const message = `a stored tile of type ${type} cannot be decoded as an image here. tile() gives its bytes.`;
      throw new OfflineError('unsupported', message, { layer: this.layer, cause });
    }
  }
}
