import type { FetchedBlock } from '../tile-changes';

/** A transaction costs far more than its bytes, but drawing waits for it and a crash loses it. */
const BATCH = { blocks: 128, bytes: 4 * 2 ** 20, milliseconds: 500 };

/** Gathers blocks into batches, and writes one while the next is being fetched. */
export class BlockWriter {
  #blocks: FetchedBlock[] = [];
  #bytes = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #writing = Promise.resolve();

  /** `write` must not reject. */
  constructor(private readonly write: (blocks: readonly FetchedBlock[]) => Promise<void>) {}

  /** Waits while an earlier batch is still being written, so that a slow disk cannot fill the memory. */
  async add(fetched: FetchedBlock): Promise<void> {
    this.#bytes += fetched.block?.bytes.byteLength ?? 0;
    this.#blocks.push(fetched);
    this.#timer ??= setTimeout(() => void this.#writeNext(), BATCH.milliseconds);
    if (this.#blocks.length >= BATCH.blocks || this.#bytes >= BATCH.bytes) await this.#writeNext();
  }

  async flush(): Promise<void> {
    await this.#writeNext();
    await this.#writing;
  }

  /** Resolves once the blocks gathered so far have begun to be written. */
  async #writeNext(): Promise<void> {
    const blocks = this.#blocks;
    await this.#writing;
    if (blocks !== this.#blocks) return;
    clearTimeout(this.#timer);
    [this.#blocks, this.#bytes, this.#timer] = [[], 0, undefined];
    if (blocks.length > 0) this.#writing = this.write(blocks);
  }
}
