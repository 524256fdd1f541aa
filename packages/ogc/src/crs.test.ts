import { expect, it } from 'vitest';
import { crsUrn, isNorthFirst, normalizeCrs, sameCrs } from './index';

it.each([
  'EPSG:3006',
  ' epsg:3006 ',
  'urn:ogc:def:crs:EPSG::3006',
  'urn:ogc:def:crs:EPSG:6.9:3006',
  'urn:ogc:def:crs:EPSG:6.18:3:3006',
  'urn:x-ogc:def:crs:EPSG:3006',
  'urn:EPSG:geographicCRS:3006',
  'http://www.opengis.net/def/crs/EPSG/0/3006',
  'http://www.opengis.net/gml/srs/epsg.xml#3006',
])('knows the spelling %j', (spelling) => {
  expect(normalizeCrs(spelling)).toBe('EPSG:3006');
  expect(crsUrn(spelling)).toBe('urn:ogc:def:crs:EPSG::3006');
  expect(isNorthFirst(spelling)).toBe(true);
  expect(sameCrs(spelling, 'EPSG:3006')).toBe(true);
});

it.each([4326, 4258, 4979, 2180, 3035, 3018, 31467, 5845, 32661])('has northing first in EPSG:%i', (code) => {
  expect(isNorthFirst(`EPSG:${code}`)).toBe(true);
});

it.each([
  'EPSG:3857',
  'EPSG:3005',
  'EPSG:25832',
  'EPSG:2154',
  'EPSG:3031',
  'EPSG:7035',
  'EPSG:900913',
  'CRS:84',
  'local',
])('has easting first in %s', (crs) => expect(isNorthFirst(crs)).toBe(false));

it('tells aliases from different CRSs', () => {
  expect(sameCrs('urn:ogc:def:crs:OGC:1.3:CRS84', 'EPSG:4326')).toBe(true);
  expect(sameCrs('EPSG:900913', 'urn:ogc:def:crs:EPSG::3857')).toBe(true);
  expect(sameCrs('ESRI:102100', 'OSGEO:41001')).toBe(true);
  expect(sameCrs('urn:ogc:def:crs:OGC:1.3:CRS83', 'crs:83')).toBe(true);
  expect(sameCrs('ESRI:3006', 'EPSG:3006')).toBe(false);
  expect(sameCrs('urn:ogc:def:crs,crs:EPSG::3006,crs:EPSG::5613', 'EPSG:5613')).toBe(false);
  expect(sameCrs('EPSG:4258', 'EPSG:4326')).toBe(false);
});
