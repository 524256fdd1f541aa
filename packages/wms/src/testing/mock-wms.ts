import { readFileSync } from 'node:fs';
import { tileGrid } from '@offline/core';
import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { PNG } from 'pngjs';
import { afterAll, beforeAll } from 'vitest';
import { wms } from '../wms';

export const url = 'https://maps.test/ows';
export const grid = tileGrid({
  crs: 'EPSG:3006',
  extent: [674000, 6580000, 674512, 6580512],
  resolutions: [4, 2],
  tileSize: 16,
});
/** Four tiles by two. */
export const block = { z: 1, x: 0, y: 0, extent: [674000, 6580448, 674128, 6580512], width: 64, height: 32 };

export const fixture = (name) => readFileSync(new URL(`../fixtures/${name}.xml`, import.meta.url), 'utf8');
export const png = (width, height) =>
  PNG.sync.write(new PNG({ width: Number(width), height: Number(height) }));
export const exception = (text) =>
  `<ServiceExceptionReport><ServiceException>${text}</ServiceException></ServiceExceptionReport>`;
export const drawMap = ({ WIDTH, HEIGHT }) => png(WIDTH, HEIGHT);

const server = setupServer();
beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
afterAll(() => server.close());

/** Each answer is a body, or a function from the request's parameters to a body or a response. Returns the log. */
export function mockWms(answers = {}) {
  const all = {
    GetCapabilities: fixture('qgis-capabilities-1.3.0'),
    GetMap: drawMap,
    GetLegendGraphic: png(5, 7),
    ...answers,
  };
  const log = [];
  server.resetHandlers(
    http.all(url, async ({ request }) => {
      const query = request.method === 'POST' ? await request.text() : new URL(request.url).search;
      const params = Object.fromEntries(new URLSearchParams(query));
      log.push({ params, url: request.url, method: request.method, headers: request.headers });
      const answer = all[params.REQUEST];
      const reply = typeof answer === 'function' ? await answer(params) : answer;
      return reply instanceof Response
        ? reply
        : new HttpResponse(reply, { headers: { 'access-control-allow-origin': '*' } });
    }),
  );
  return log;
}

/** Calls a source as the download queue does. */
export function open(options = {}, context = {}) {
  const source = wms({ url, layers: 'areas', ...options });
  const base = { grid, signal: new AbortController().signal, ...context };
  const described = async () => ({
    ...base,
    details: structuredClone((await source.describe(base)).details),
  });
  return {
    source,
    context: base,
    describe: () => source.describe(base),
    check: () => source.check(base),
    fetchBlock: async (request = block) => source.fetchBlock(request, await described()),
    fetchLegend: async () => source.fetchLegend(await described()),
  };
}
