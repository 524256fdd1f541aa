import fc from 'fast-check';
import { expect, it } from 'vitest';
import { blocksOf, shrunk } from './blocks';
import { blockId, maskOfRange, rangeOfBlock } from '../../geo/page';

const side = fc.integer({ min: 1, max: 16 });

it('cuts any tiles of a page into blocks that hold each exactly once, within the limit', () => {
  const masks = fc.array(fc.oneof(fc.nat(0xffff), fc.constant(0xffff)), { minLength: 16, maxLength: 16 });
  const places = fc.record({
    z: fc.nat(20),
    column: fc.integer({ min: -9, max: 9 }),
    row: fc.integer({ min: -9, max: 9 }),
  });
  fc.assert(
    fc.property(masks, places, side, side, (mask, place, columns, rows) => {
      const covered = new Array(16).fill(0);
      const blocks = [...blocksOf(place, mask, () => [columns, rows])];
      for (const block of blocks) maskOfRange(block).forEach((bits, row) => (covered[row] += bits));
      expect(covered).toEqual(mask);
      expect(blocks.filter((block) => block.columns > columns || block.rows > rows)).toEqual([]);
      expect(blocks.map((block) => rangeOfBlock(place, blockId(block)))).toEqual(blocks);
    }),
    { seed: 1 },
  );
});

it('always shrinks the limit below a refused block, whatever the shape of a tile', () => {
  const pixels = fc.constantFrom(64, 256, 300, 1024);
  fc.assert(
    fc.property(side, side, pixels, pixels, (columns, rows, width, height) => {
      fc.pre(columns * rows > 1);
      const limit = shrunk([16, 16], { z: 0, x: 0, y: 0, columns, rows }, { tileSize: [width, height] });
      return Math.min(...limit) >= 1 && (limit[0] < columns || limit[1] < rows);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
