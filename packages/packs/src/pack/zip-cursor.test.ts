import { randomBytes } from 'node:crypto';
import { expect, it } from 'vitest';
import { zipped } from './export-area';
import { checksum } from './manifest';
import { ZipCursor } from './zip-cursor';

it('writes and reads past 4 GB, as ZIP64', { timeout: 300_000 }, async () => {
  const [bytes, count] = [new Uint8Array(randomBytes(2 ** 23)), 515];
  const crc32 = checksum(bytes);
  async function* files() {
    for (let n = 0; n < count; n++) yield { path: `${n}`, bytes, crc32 };
  }
  const reader = (await zipped(files(), new Date())).getReader();
  let chunk, last;
  const cursor = new ZipCursor({ next: async () => (chunk = (await reader.read()).value), close() {} }, 0);
  for (let n = 0; n < count; n++) {
    const header = await cursor.header();
    expect(header.file.name).toBe(`${n}`);
    last = await cursor.body(header, bytes.length);
  }
  await cursor.finish(count);
  expect([cursor.offset > 2 ** 32, checksum(last)]).toEqual([true, crc32]);
  expect(Buffer.from(chunk).includes('PK\x06\x06')).toBe(true);
});
