import proj4 from 'proj4';
import { expect, it } from 'vitest';
import { contains } from '../extent';
import { isEpsgCrs, sameCrs } from './crs';
import { identity, Projections, transformExtent } from './projections';

const projections = new Projections();

it('knows which EPSG codes are CRSs, and which are in degrees', () => {
  expect([2000, 3006, 25833, 32766, 1999, 9001000].map((code) => isEpsgCrs(`EPSG:${code}`))).toEqual([
    true,
    true,
    true,
    true,
    false,
    false,
  ]);
  expect(
    ['EPSG:4326', 'EPSG:4619', 'CRS:84', 'EPSG:3006', 'EPSG:4647'].map((crs) =>
      projections.isGeographic(crs),
    ),
  ).toEqual([true, true, true, false, false]);
});

it('sees through spellings', async () => {
  expect(sameCrs('urn:ogc:def:crs:EPSG:6.9:3006', 'epsg:3006')).toBe(true);
  expect(await projections.transform('EPSG:900913', 'EPSG:3857')).toBe(identity);
});

// From gdaltransform -s_srs EPSG:4326 -t_srs CODE, for 18.06 59.33.
it.each([
  ['EPSG:3006', 674079.2566, 6580798.3872],
  ['EPSG:3011', 153415.4629, 6579431.9563],
  ['EPSG:3018', -145243.5494, 6590943.8959],
  ['EPSG:25833', 674079.2566, 6580798.3872],
  ['EPSG:32634', 332744.4465, 6580490.7952],
  ['EPSG:3857', 2010430.0037, 8252056.9963],
])('transforms to %s as PROJ does, and leaves the height alone', async (crs, x, y) => {
  const transform = await projections.transform('EPSG:4326', crs);
  expect(transform([18.06, 59.33, 12])).toEqual([expect.closeTo(x, 3), expect.closeTo(y, 3), 12]);
});

it('names the CRS whose definition is missing', async () => {
  await expect(projections.transform('EPSG:3021', 'EPSG:3006')).rejects.toThrow('definition of EPSG:3021');
});

it('covers the bent edges of a transformed extent', async () => {
  const transform = await projections.transform('EPSG:4326', 'EPSG:3006');
  const extent = transformExtent([11.1, 55, 24, 69], transform);
  const [x, y] = transform([15, 55]);
  expect(contains(extent, [x, y, x, y])).toBe(true);
});

it("uses the app's own transforms where it has them", async () => {
  const own = new Projections({}, (from, to) =>
    from === 'EPSG:3021' && to === 'EPSG:3006' ? ([x, y]) => [x + 1, y] : undefined,
  );
  expect((await own.transform('urn:ogc:def:crs:EPSG::3021', 'EPSG:3006'))([1, 2, 3])).toEqual([2, 2, 3]);
  expect(own.canTransform('EPSG:3006', 'EPSG:4326')).toBe(false);
  await expect(own.transform('EPSG:3006', 'EPSG:4326')).rejects.toMatchObject({ code: 'unsupported' });
});

it.each([
  [18.06, 59.33],
  [-180, -85],
  [180, 0],
  [190, 1e-7],
])('moves %d, %d to Web Mercator and back as proj4 does', async (...position) => {
  const { forward, inverse } = proj4('EPSG:4326', 'EPSG:3857');
  const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
  const metres = (await projections.transform('EPSG:4326', 'EPSG:3857'))(position);
  expect(metres).toEqual(near(forward(position), 6));
  expect((await projections.transform('EPSG:3857', 'CRS:84'))(metres)).toEqual(near(inverse(metres), 11));
});
