import { OfflineError } from '@offline/core';
import { Unzip, UnzipPassThrough, type UnzipFile } from 'fflate';
import { inflate } from '../compression';
import { damaged, MOST_FILE_BYTES } from './manifest';
import type { Chunks } from './pack-bytes';

const DEFLATED = 8;
const MOST_HEADER_BYTES = 1024;
/** The record that ends a ZIP file: its size and its first four bytes. */
const END = { size: 22, signature: 0x06054b50 };

/** Leaves the inflating to the platform, which is faster and can be stopped. */
class StillDeflated extends UnzipPassThrough {
  static override compression = DEFLATED;
}

export interface ZipHeader {
  readonly file: UnzipFile;
  readonly crc32: number;
  /** What has been read of the file's bytes. */
  readonly received: Uint8Array[];
}

/** Reads a ZIP file forwards from the start of any file in it, and always knows at which byte it is. */
export class ZipCursor {
  #buffered: Uint8Array = new Uint8Array();
  #found: Omit<ZipHeader, 'crc32'> | undefined;
  readonly #unzip = new Unzip((file) => {
    const received: Uint8Array[] = [];
    this.#found = { file, received };
    file.ondata = (error, bytes) => void (error ?? received.push(bytes));
    if (file.compression === 0 || file.compression === DEFLATED) file.start();
  });

  constructor(
    private readonly chunks: Chunks,
    public offset: number,
  ) {
    this.#unzip.register(StillDeflated);
  }

  /** Undefined if no file that can be read starts here. */
  async header(): Promise<ZipHeader | undefined> {
    const bytes = new Uint8Array(MOST_HEADER_BYTES);
    this.#found = undefined;
    // A byte at a time, so that nothing beyond the file is taken.
    for (let at = 0; !this.#found; at++) {
      if (at === MOST_HEADER_BYTES) return undefined;
      const byte = await this.#take(1);
      bytes.set(byte, at);
      if (at === 1 && (bytes[0] !== 0x50 || bytes[1] !== 0x4b)) return undefined;
      this.#unzip.push(byte);
    }
    const found = this.#found as Omit<ZipHeader, 'crc32'>;
    return found.file.size && found.received.length > 0
      ? { ...found, crc32: new DataView(bytes.buffer).getUint32(14, true) }
      : undefined;
  }

  /** Never holds much more than `size` bytes, whatever the file says of itself. */
  async body({ file, received }: ZipHeader, size: number): Promise<Uint8Array<ArrayBuffer>> {
    const tooLarge = () =>
      new OfflineError('limit-exceeded', `The pack unpacks to more than it declares, in ${file.name}.`);
    if (size > MOST_FILE_BYTES || file.originalSize! > size || file.size! > 1.01 * size + MOST_HEADER_BYTES)
      throw tooLarge();
    const stored = new Uint8Array(file.size!);
    for (let at = 0; ; this.#unzip.push(await this.#take(stored.length - at))) {
      for (const bytes of received.splice(0)) stored.set(bytes, (at += bytes.length) - bytes.length);
      if (at === stored.length) break;
    }
    if (file.compression !== DEFLATED) return stored;
    const bytes = await inflate(stored, 'deflate-raw', size).catch(() =>
      Promise.reject(damaged(`${file.name} cannot be unpacked`)),
    );
    if (!bytes) throw tooLarge();
    return bytes;
  }

  /** Reads past the ZIP file's own list of `files` files, and throws unless it ends as it should. */
  async finish(files: number): Promise<void> {
    const most = this.offset + (files + 1) * MOST_HEADER_BYTES;
    for (let tail: number[] = []; this.offset < most;) {
      tail = [...tail, ...(await this.#take(Infinity)).subarray(-END.size)].slice(-END.size);
      if (
        tail.length === END.size &&
        new DataView(new Uint8Array(tail).buffer).getUint32(0, true) === END.signature
      )
        return;
    }
    throw damaged('it holds more than its manifest lists');
  }

  close(): void {
    this.chunks.close();
  }

  async #take(most: number): Promise<Uint8Array> {
    while (this.#buffered.length === 0) {
      const chunk = await this.chunks.next();
      if (!chunk)
        throw new OfflineError(
          'incomplete',
          `The pack is cut off after ${this.offset} bytes. Copy it again.`,
        );
      this.#buffered = chunk;
    }
    const bytes = this.#buffered.subarray(0, most);
    this.#buffered = this.#buffered.subarray(bytes.length);
    this.offset += bytes.length;
    return bytes;
  }
}
