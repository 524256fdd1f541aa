import {
  warnOfUnknownOptions,
  type BlockRequest,
  type TileContext,
  type TileGrid,
  type TileSource,
} from '@offline/core';
import {
  checkRequestOptions,
  demand,
  reachFindings,
  sampleTile,
  serviceUrl,
  tileRequests,
  type Fetch,
} from '@offline/ogc';
import { sampleFinding } from './check';
import { getTile } from './get-tile';
import { PLACEHOLDER, withPlaceholders } from './template';

export interface XyzOptions {
  /**
   * With `{z}`, `{x}` and `{y}`. `{-y}` counts rows from the bottom, as TMS does; `{quadkey}` stands for all
   * three; `{s}` or a range such as `{a-c}` spreads the tiles over several hosts.
   */
  readonly url: string;
  /** What `{s}` stands for; `abc` by default. */
  readonly subdomains?: string | readonly string[];
  /** Added to the grid's zoom level in the URL. */
  readonly zoomOffset?: number;
  readonly fetch?: Fetch;
  /** Milliseconds after which a request that is silent, or only drips, fails; 60,000 by default. */
  readonly timeout?: number;
}

const RANGE = /\{(\w)-(\w)\}/;

/** The row that lies along the bottom of the grid's extent. */
function lastRow({ extent, origin, resolutions, tileSize }: TileGrid, z: number): number {
  const rows = (origin[1] - extent[1]) / (tileSize[1] * (resolutions[z] as number));
  // Extents and resolutions are often typed with few decimals, and half a pixel is not another row.
  return Math.ceil(rows - 0.5 / tileSize[1]) - 1;
}

function quadkey(z: number, x: number, y: number): string {
  return Array.from({ length: z }, (_, i) => ((x >> (z - 1 - i)) & 1) + 2 * ((y >> (z - 1 - i)) & 1)).join(
    '',
  );
}

type Fill = (z: number, block: BlockRequest, grid: TileGrid) => string | number;

const FILLS = new Map<string, Fill>([
  ['z', (z) => z],
  ['x', (_, { x }) => x],
  ['y', (_, { y }) => y],
  ['-y', (_, { z, y }, grid) => lastRow(grid, z) - y],
  ['quadkey', (z, { x, y }) => quadkey(z, x, y)],
  // Leaflet's "@2x", which would not be the grid's tile size.
  ['r', () => ''],
]);

/** One absolute template for each host. */
function readTemplates({ url, subdomains = 'abc' }: XyzOptions): string[] {
  demand(typeof url === 'string', 'url', 'a template with {z}, {x} and {y}', url);
  const isList = (typeof subdomains === 'string' || Array.isArray(subdomains)) && subdomains.length > 0;
  demand(isList, 'subdomains', 'letters or a list of names', subdomains);
  const template = withPlaceholders(url);

  const [first, last] =
    RANGE.exec(template)
      ?.slice(1)
      .map((end) => end.charCodeAt(0)) ?? [];
  const hosts =
    first && last && first <= last
      ? Array.from({ length: last - first + 1 }, (_, i) =>
          template.replace(RANGE, String.fromCharCode(first + i)),
        )
      : [...subdomains].map((subdomain: string) => template.replaceAll('{s}', subdomain));

  const names = [...(hosts[0] as string).matchAll(PLACEHOLDER)].map(([, name]) => name as string);
  const has = (name: string) => names.includes(name);
  demand(
    has('quadkey') || (has('z') && has('x') && (has('y') || has('-y'))),
    'url',
    'a template with {z}, {x} and {y}',
    url,
  );
  const stray = names.find((name) => !FILLS.has(name));
  demand(stray === undefined, 'url', `a template with {${stray}} filled in`, url);
  // Only what comes before the query is made absolute. The query stays as it was written.
  return hosts.map((host) => host.replace(/^[^?]*/, (path) => withPlaceholders(serviceUrl(path).with({}))));
}

/** A tile source for a URL template. The tiles may be images or Mapbox vector tiles. */
export function xyz(options: XyzOptions): TileSource {
  const templates = readTemplates(options ?? {});
  const { fetch, timeout, zoomOffset = 0 } = options;
  checkRequestOptions(options);
  warnOfUnknownOptions('xyz()', options, ['url', 'subdomains', 'zoomOffset', 'fetch', 'timeout']);
  demand(Number.isInteger(zoomOffset), 'zoomOffset', 'a whole number', zoomOffset);

  const send = tileRequests({ fetch, timeout });

  function urlOf(block: BlockRequest, grid: TileGrid): string {
    const template = templates[Math.abs(block.x + block.y) % templates.length] as string;
    return template.replace(
      PLACEHOLDER,
      (_, name: string) => `${FILLS.get(name)?.(block.z + zoomOffset, block, grid)}`,
    );
  }
  async function fetchBlock(block: BlockRequest, context: TileContext) {
    if (block.z + zoomOffset < 0) return undefined;
    return getTile(send, urlOf(block, context.grid), block, context);
  }

  return {
    server: new URL(templates[0] as string).origin,
    fetchBlock,
    async check(context) {
      const { grid, signal } = context;
      const zooms = [...grid.resolutions.keys()].filter((z) => z + zoomOffset >= 0 && z % 4 === 0);
      const samples = [...new Set([Math.max(0, -zoomOffset), ...zooms])].map((z) => sampleTile(grid, z));
      const reach = await reachFindings(urlOf(samples[0] as BlockRequest, grid), { fetch, timeout, signal });
      if (reach.some(({ level }) => level === 'error')) return reach;
      return [...reach, await sampleFinding(samples, (block) => fetchBlock(block, context))];
    },
  };
}
