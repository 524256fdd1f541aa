import { OfflineError } from '@offline/core';

export const VECTOR_TILE_TYPE = 'application/vnd.mapbox-vector-tile';

/** Protocol Buffers' key for field 3, "layers", which is all that a vector tile holds at its top level. */
const LAYER_KEY = 0x1a;
/** A hundred times what tile generators aim for. */
const MAX_UNZIPPED_BYTES = 64 * 2 ** 20;

/** As it is sent. A vector tile has no pixels to judge it by. */
export const MOST_VECTOR_TILE_BYTES = 16 * 2 ** 20;
const GZIP_START = 0x1f;

export const startsAsVectorTile = ([first]: Uint8Array): boolean =>
  first === LAYER_KEY || first === GZIP_START;

/** Throws if the bytes start as a vector tile but are not a whole one. */
export function isVectorTile(buffer: ArrayBuffer): boolean {
  const bytes = new Uint8Array(buffer);
  if (bytes[0] !== LAYER_KEY) return false;
  let at = 0;
  while (bytes[at] === LAYER_KEY) {
    let length = 0;
    let byte;
    let weight = 1;
    do {
      byte = bytes[++at] ?? 0;
      length += (byte & 0x7f) * weight;
      weight *= 0x80;
    } while (byte & 0x80);
    at += 1 + length;
  }
  if (at === bytes.length) return true;
  throw new OfflineError('bad-reply', `the vector tile is cut off after ${bytes.length} bytes.`);
}

/** Vector tiles are often kept gzipped, and a plain file server sends them without saying so. */
export async function unzipped(buffer: ArrayBuffer): Promise<ArrayBuffer> {
  const [first, second] = new Uint8Array(buffer);
  if (first !== GZIP_START || second !== 0x8b) return buffer;
  const reader = new Blob([buffer]).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  const chunks: BlobPart[] = [];
  for (let length = 0; length <= MAX_UNZIPPED_BYTES;) {
    const { done, value } = await reader.read().catch((cause: unknown) => {
      throw new OfflineError('bad-reply', 'the gzipped tile is cut off or damaged.', { cause });
    });
    if (done) return new Blob(chunks).arrayBuffer();
    chunks.push(value);
    length += value.length;
  }
  await reader.cancel();
  throw new OfflineError('limit-exceeded', `the tile unzips to more than ${MAX_UNZIPPED_BYTES} bytes.`);
}
