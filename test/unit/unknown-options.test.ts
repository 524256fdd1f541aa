import { memoryStore, openOffline, tileGrid, webMercatorGrid } from '@offline/core';
import { ogcFeatures } from '@offline/ogcapi';
import { wfs } from '@offline/wfs';
import { wms } from '@offline/wms';
import { wmts, xyz } from '@offline/wmts';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';

const url = 'https://maps.example.com/ows';
const open = (more) => openOffline({ name: 'typos', crs: 'EPSG:3857', store: memoryStore(), ...more });
const tiles = { source: xyz({ url: `${url}/{z}/{x}/{y}` }), grid: webMercatorGrid({ maxZoom: 1 }) };
let offline, warn;

beforeEach(async () => {
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  offline = await open({ autoSync: false, maxTiles: 100 });
});
afterEach(() => (warn.mockRestore(), offline.close()));

it.each([
  ['"maxzoom". Did you mean "maxZoom"?', () => offline.tileLayer('topo', { ...tiles, maxzoom: 1 })],
  ['"max_zoom". Did you mean "maxZoom"?', () => webMercatorGrid({ max_zoom: 1 })],
  ['"tilesize". Did you mean "tileSize"?', () => tileGrid({ ...tiles.grid, tilesize: 512 })],
  ['"autosync". Did you mean "autoSync"?', async () => (await open({ autosync: true })).close()],
  ['"layer". Its options are: layers, ', () => offline.estimate({ extent: [0, 0, 9, 9] }, { layer: 'topo' })],
  ['"cql_filter". Its options are: url, ', () => wms({ url, layers: 'topo', cql_filter: 'a = 1' })],
  ['"readonly". Did you mean "readOnly"?', () => wfs({ url, typeName: 'trees', readonly: true })],
  ['"pagesize". Did you mean "pageSize"?', () => ogcFeatures({ url, collection: 'trees', pagesize: 5 })],
  ['"matrixset". Did you mean "matrixSet"?', () => wmts({ url, layer: 'topo', matrixset: 'a' })],
  ['"tms". Its options are: url, ', () => xyz({ url: `${url}/{z}/{x}/{y}`, tms: true })],
  [
    '"idproperty". Did you mean "idProperty"?',
    () => offline.featureLayer('trees', { source: wfs({ url, typeName: 'trees' }), idproperty: 'a' }),
  ],
])('goes on, and warns of the unknown option %s', async (message, call) => {
  await call();
  expect(warn.mock.calls).toEqual([[expect.stringContaining(message)]]);
});

it('warns once, never of an option without a value, and never shows a value', () => {
  for (let time = 0; time < 2; time++) wms({ url, layers: 'topo', token: 'secret', unset: undefined });
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/wms\(\) ignores the unknown option "token"/)]]);
  expect(warn.mock.calls[0][0]).not.toContain('secret');
});
