import { startMapServer } from '../test/support/index.ts';
import { landOptions, withServer } from './support/maps.js';
import { wmsRows } from './support/tile-rows.js';

export const needs = ['chromium', 'mapserver'];

// The server sets the pace: it spends its time on pixels, so larger blocks make it no faster.
export default (tools) =>
  withServer(startMapServer(landOptions()), ({ url }) =>
    wmsRows(
      tools,
      'MapServer, PNG',
      { url, layers: 'land', format: 'image/png', maxZoom: 10 },
      { atLeast: 8, otherBlockSize: 1024 },
    ),
  );
