import { gzipSync } from 'node:zlib';
import { zxyToTileId } from 'pmtiles';

function directory(entries) {
  const numbers = [
    entries.length,
    ...entries.map(({ id }, at) => id - (entries[at - 1]?.id ?? 0)),
    ...entries.map(({ run }) => run),
    ...entries.map(({ length }) => length),
    ...entries.map(({ offset }) => offset + 1),
  ];
  const varint = (number) =>
    number < 128 ? [number] : [(number % 128) + 128, ...varint(Math.floor(number / 128))];
  return gzipSync(Buffer.from(numbers.flatMap(varint)));
}

/** A clustered archive of `[z, x, y, bytes]`, with leaf directories. Type 1 is vector tiles, and 2 is PNG. */
export function writePmtiles(tiles, { type = 1, compression = type === 1 ? 2 : 1, leafSize = 500 } = {}) {
  const sorted = tiles
    .map(([z, x, y, bytes]) => ({
      z,
      id: zxyToTileId(z, x, y),
      bytes: compression === 2 ? gzipSync(bytes) : bytes,
    }))
    .sort((a, b) => a.id - b.id);
  const laidOut = (parts, run) => {
    let end = 0;
    return parts.map(({ id, bytes: { length } }) => ({ id, run, length, offset: (end += length) - length }));
  };
  const entries = laidOut(sorted, 1);
  const leaves = entries.flatMap(({ id }, at) =>
    at % leafSize ? [] : { id, bytes: directory(entries.slice(at, at + leafSize)) },
  );
  const joined = (parts) => Buffer.concat(parts.map(({ bytes }) => bytes));
  const sections = [directory(laidOut(leaves, 0)), gzipSync('{}'), joined(leaves), joined(sorted)];

  const header = Buffer.alloc(127);
  header.write('PMTiles\x03');
  sections.reduce((offset, { length }, at) => {
    header.writeBigUInt64LE(BigInt(offset), 8 + 16 * at);
    header.writeBigUInt64LE(BigInt(length), 16 + 16 * at);
    return offset + length;
  }, header.length);
  header.set([1, 2, compression, type, sorted[0].z, sorted.at(-1).z], 96);
  return Buffer.concat([header, ...sections]);
}
