import { OfflineError, type Block, type BlockRequest, type TileContext } from '@offline/core';
import { exceptionOf, mostImageBytes, readImage, type Reply, type TileRequest } from '@offline/ogc';
import {
  isVectorTile,
  MOST_VECTOR_TILE_BYTES,
  startsAsVectorTile,
  unzipped,
  VECTOR_TILE_TYPE,
} from './vector-tile';

/** A 404 whose exception report gives another reason, such as an unknown layer, is a fault. */
function meansNoTile(error: OfflineError): boolean {
  const exception = exceptionOf(error);
  if (exception?.code === 'TileOutOfRange') return true;
  return error.status === 404 && (exception?.code === undefined || exception.locator === undefined);
}

/** Undefined where the server says that there is no tile. */
export function getTile(
  send: TileRequest,
  url: string,
  block: BlockRequest,
  context: TileContext,
): Promise<Block | undefined> {
  const imageBytes = mostImageBytes(block.width, block.height);
  const limits = {
    maxBytes: Math.max(imageBytes, MOST_VECTOR_TILE_BYTES),
    maxBytesFor: (start: Uint8Array) => (startsAsVectorTile(start) ? Infinity : imageBytes),
  };
  return send(url, { ...context, ...limits }, (reply) => readTile(reply, url, block)).catch(
    (error: OfflineError) => {
      if (meansNoTile(error)) return undefined;
      throw error;
    },
  );
}

async function readTile(reply: Reply, url: string, block: BlockRequest): Promise<Block | undefined> {
  if (reply.status === 204) return undefined;
  const bytes = await unzipped(reply.bytes);
  if (isVectorTile(bytes)) return { bytes, type: VECTOR_TILE_TYPE };
  // A vector tile with no layers has no bytes. An image with none is a fault.
  if (bytes.byteLength === 0 && /vector-tile|protobuf|\.(pbf|mvt)\b/.test(`${reply.type} ${url}`))
    return undefined;

  const { type, width, height } = readImage(bytes);
  if (width === block.width && height === block.height) return { bytes, type };
  // Tile caches send one transparent pixel for "nothing here".
  if (width === 1 && height === 1) return undefined;
  const sizes = `the server's tiles are ${width} × ${height} pixels, but the grid's are ${block.width} × ${block.height}`;
  throw new OfflineError('unsupported', `${sizes}. Give the grid that tileSize.`);
}
