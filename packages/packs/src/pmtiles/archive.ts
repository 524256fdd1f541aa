import { OfflineError } from '@offline/core';
import { request, type RequestOptions } from '@offline/ogc';
import { Compression, findTile, SharedPromiseCache, zxyToTileId, type Header, type Source } from 'pmtiles';
import { inflate } from '../compression';

/** A hundred times what tile generators aim for. */
const MOST_BYTES = 64 * 2 ** 20;
/** As the specification has it. */
const MOST_LEAF_LEVELS = 3;
const MAGIC = 'PMTiles';

export interface ByteRange {
  readonly offset: number;
  readonly length: number;
}

export async function decompress(bytes: ArrayBuffer, compression: Compression): Promise<ArrayBuffer> {
  if (compression === Compression.None || compression === Compression.Unknown) return bytes;
  if (compression !== Compression.Gzip)
    throw new OfflineError(
      'unsupported',
      `the archive is compressed with ${Compression[compression]}. Make it with gzip.`,
    );
  const plain = await inflate(new Uint8Array(bytes), 'gzip', MOST_BYTES).catch((cause: unknown) => {
    throw new OfflineError('bad-reply', 'the archive is damaged.', { cause });
  });
  if (!plain)
    throw new OfflineError(
      'limit-exceeded',
      `a part of the archive unzips to more than ${MOST_BYTES} bytes.`,
    );
  return plain.buffer;
}

/** One version of a PMTiles file. What it says of where the tiles lie holds for no other. */
export class Archive {
  /** The file was replaced, or a fault is stuck in the library's cache. Another `Archive` must take over. */
  isSpent = false;
  #version: string | undefined;
  readonly #cache = new SharedPromiseCache(undefined, undefined, decompress);
  readonly #source: Source = {
    getKey: () => 'archive',
    getBytes: async (offset, length) => ({ data: await this.read({ offset, length }) }),
  };

  constructor(
    private readonly url: string,
    private readonly options: Pick<RequestOptions, 'fetch' | 'timeout'>,
  ) {}

  header(): Promise<Header> {
    return this.#orSpent(this.#cache.getHeader(this.#source));
  }

  /** Undefined if the archive has no such tile. */
  async locate(z: number, x: number, y: number): Promise<ByteRange | undefined> {
    const header = await this.header();
    if (z < header.minZoom || z > header.maxZoom || Math.min(x, y) < 0 || Math.max(x, y) >= 2 ** z)
      return undefined;
    const id = zxyToTileId(z, x, y);
    let [offset, length] = [header.rootDirectoryOffset, header.rootDirectoryLength];
    for (let depth = 0; depth <= MOST_LEAF_LEVELS; depth++) {
      const entry = findTile(
        await this.#orSpent(this.#cache.getDirectory(this.#source, offset, length, header)),
        id,
      );
      if (!entry) return undefined;
      if (entry.runLength > 0) return { offset: header.tileDataOffset + entry.offset, length: entry.length };
      [offset, length] = [header.leafDirectoryOffset + entry.offset, entry.length];
    }
    throw new OfflineError('bad-reply', 'the archive is damaged.');
  }

  async read({ offset, length }: ByteRange, signal?: AbortSignal): Promise<ArrayBuffer> {
    const { fetch = globalThis.fetch, timeout } = this.options;
    if (length > MOST_BYTES)
      throw new OfflineError('limit-exceeded', `a part of the archive is larger than ${MOST_BYTES} bytes.`);
    let response: Response | undefined;
    const withRange = async (url: string, init: RequestInit) =>
      (response = await fetch(url, {
        ...init,
        headers: { Range: `bytes=${offset}-${offset + length - 1}` },
      }));
    const noRanges = () =>
      new OfflineError('unsupported', "the archive's web server does not answer Range requests.");
    const isData = ({ status }: { status: number }) => status === 206;
    // Past the HTTP cache, in which browsers let requests for one URL wait for each other.
    const options = { fetch: withRange, timeout, signal, fresh: true, maxBytes: length, isData };
    const reply = await request(this.url, options).catch((error: OfflineError) => {
      if (response?.status === 416) throw this.#spend('is cut off, or was replaced');
      throw error.code === 'limit-exceeded' ? noRanges() : error;
    });
    if (reply.status !== 206 && offset > 0) throw noRanges();

    const version = response!.headers.get('etag') ?? response!.headers.get('last-modified') ?? '';
    if ((this.#version ??= version) !== version) throw this.#spend('was replaced during the download');
    if (offset > 0 && reply.bytes.byteLength < length) throw this.#spend('is cut off');
    if (offset === 0) checkStart(new Uint8Array(reply.bytes));
    return reply.bytes;
  }

  #spend(problem: string): OfflineError {
    this.isSpent = true;
    return new OfflineError('bad-reply', `the archive ${problem}.`);
  }

  #orSpent<T>(reading: Promise<T>): Promise<T> {
    return reading.catch((error: unknown) => {
      this.isSpent = true;
      throw error;
    });
  }
}

function checkStart(bytes: Uint8Array): void {
  if (String.fromCharCode(...bytes.subarray(0, MAGIC.length)) !== MAGIC || bytes[MAGIC.length] !== 3)
    throw new OfflineError('unsupported', 'the file is not a PMTiles archive of version 3.');
}
