import { OfflineError } from '../base/errors';
import type { BlockLocation, TileReader } from './tile-reader';
import type { Block } from './tile-source';

export interface DecodedBlock {
  readonly image: ImageBitmap;
  readonly gutter: number;
}

/** For one layer 64 MB, the four largest blocks that a view can straddle. For all layers together twice that. */
const MOST_PIXELS = { ofLayer: 2 ** 24, inAll: 2 ** 25 };
/** A block has more tiles to give as its user walks on. A single tile has not, since the map keeps what it has drawn. */
const IDLE_MILLISECONDS = { block: 600_000, tile: 10_000 };

interface HeldBlock {
  readonly name: string;
  readonly reader: TileReader;
  readonly pixels: number;
  readonly decoded: Promise<DecodedBlock | undefined>;
  /** Set while it waits for room. */
  start?: () => void;
  /** The draws that have not finished. */
  users: number;
  isStale?: boolean;
  expiry?: ReturnType<typeof setTimeout>;
}

/** The blocks that were drawn from most recently, of all layers, so that a block is decoded once for all of its tiles. */
export class DecodedBlocks {
  /** The least recently used first. */
  readonly #entries = new Map<string, HeldBlock>();

  /** The image may be closed as soon as `draw` has finished. */
  async use<T>(
    reader: TileReader,
    location: BlockLocation,
    draw: (block: DecodedBlock) => T | Promise<T>,
  ): Promise<T | undefined> {
    const name = `${location.key}@${location.savedAt}`;
    const entry = this.#entries.get(name) ?? waitingEntry(name, reader, location);
    this.#entries.delete(name);
    this.#entries.set(name, entry);
    entry.users++;
    clearTimeout(entry.expiry);
    if (entry.start) this.#admit();

    let block: DecodedBlock | undefined;
    try {
      block = await entry.decoded;
      return block && (await draw(block));
    } finally {
      if (--entry.users === 0) {
        const { columns, rows } = location.range;
        const idle = IDLE_MILLISECONDS[columns * rows > 1 ? 'block' : 'tile'];
        if (block && !entry.isStale) entry.expiry = setTimeout(() => this.#drop(entry), idle);
        else this.#drop(entry);
        this.#admit();
      }
    }
  }

  /** Frees one layer's blocks. */
  clear(reader: TileReader): void {
    for (const entry of this.#entries.values()) {
      if (entry.reader !== reader) continue;
      entry.isStale = true;
      if (entry.users === 0) this.#drop(entry);
    }
  }

  /** Starts the decoding of those that wait, as far as there is room once unused blocks are gone. */
  #admit(): void {
    const entries = [...this.#entries.values()];
    const held = entries.filter(({ start }) => !start);
    const makeRoom = (next: HeldBlock, among: readonly HeldBlock[], most: number) => {
      let pixels = among.reduce((total, each) => total + each.pixels, next.pixels);
      for (const oldest of among) {
        if (pixels <= most) break;
        if (oldest.users > 0) continue;
        pixels -= oldest.pixels;
        held.splice(held.indexOf(oldest), 1);
        this.#drop(oldest);
      }
      return pixels <= most || pixels === next.pixels;
    };
    for (const next of entries.filter(({ start }) => start)) {
      const ofLayer = held.filter(({ reader }) => reader === next.reader);
      if (!makeRoom(next, ofLayer, MOST_PIXELS.ofLayer)) continue;
      if (!makeRoom(next, [...held], MOST_PIXELS.inAll)) return;
      next.start?.();
      next.start = undefined;
      held.push(next);
    }
  }

  #drop(entry: HeldBlock): void {
    clearTimeout(entry.expiry);
    this.#entries.delete(entry.name);
    entry.decoded.then((block) => block?.image.close()).catch(() => {});
  }
}

function waitingEntry(name: string, reader: TileReader, { key, range }: BlockLocation): HeldBlock {
  const [width, height] = reader.grid.tileSize;
  let start!: () => void;
  const decoded = new Promise<void>((resolve) => (start = resolve)).then(() => decode(reader, key));
  return { name, reader, pixels: range.columns * width * range.rows * height, decoded, start, users: 0 };
}

async function decode(reader: TileReader, key: string): Promise<DecodedBlock | undefined> {
  const block = await reader.read<Block>(key);
  if (!block) return undefined;
  const { bytes, type, gutter = 0 } = block;
  try {
    return { image: await createImageBitmap(new Blob([bytes], { type })), gutter };
  } catch (cause) {
    const message = `a stored tile of type ${type} cannot be decoded as an image here. tile() gives its bytes.`;
    throw new OfflineError('unsupported', message, { layer: reader.records.layer, cause });
  }
}
