import {
  OfflineError,
  warnOfUnknownOptions,
  type BlockRequest,
  type Extent,
  type Finding,
  type TileContext,
  type TileGrid,
  type TileSource,
} from '@offline/core';
import { answersUnreadably, reachFindings, sampleTile } from '@offline/ogc';
import { chooseAddress, tileUrl, type Address } from './address';
import { placeSet } from './axis-order';
import { sampleFinding } from './check';
import { getTile } from './get-tile';
import { locate, matchLevels, type Level } from './levels';
import { isWithinLimits, tryOutsideLimits, type LimitTrials } from './limits';
import { readOptions, WMTS_OPTIONS, type Settings, type WmtsOptions } from './options';
import { capabilitiesUrls, fetchService, findLayer, findLinks, type Service } from './service';

/** What was read from the capabilities. */
interface Terms {
  readonly address: Address;
  /** By the grid's zoom level. */
  readonly levels: readonly (Level | undefined)[];
  readonly dataExtent: Extent | undefined;
  readonly trials: LimitTrials;
}

const zoomsOf = (levels: Terms['levels']) => levels.flatMap((level, z) => (level ? [z] : []));

async function chooseTerms(settings: Settings, service: Service, grid: TileGrid): Promise<Terms> {
  const layer = findLayer(service, settings.layer);
  const outcomes = await Promise.allSettled(
    findLinks(layer, settings.matrixSet, grid.crs).map(async (link) => {
      const { levels, dataExtent } = await placeSet(layer, link, settings);
      return { set: link.set.id, levels: matchLevels(grid, levels), dataExtent };
    }),
  );
  const [best] = outcomes
    .flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []))
    .sort((a, b) => zoomsOf(b.levels).length - zoomsOf(a.levels).length);
  if (best && zoomsOf(best.levels).length > 0) {
    const { set, ...terms } = best;
    return { ...terms, address: chooseAddress(settings, service, layer, set), trials: {} };
  }
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  const problem = `no level of the grid has the resolution, origin and tile size of a tile matrix of "${layer.id}"`;
  const advice =
    'Take the grid from wmtsGrid(), with "refresh" if it is an old one, or check the option "axisOrder"';
  throw new OfflineError('unsupported', `${problem}. ${advice}.`);
}

async function fetchTile(settings: Settings, terms: Terms, block: BlockRequest, context: TileContext) {
  const { address, levels } = terms;
  const level = levels[block.z];
  if (!level) {
    const advice = `It has them for ${zoomsOf(levels).join(', ')}; set minZoom and maxZoom`;
    throw new OfflineError(
      'unsupported',
      `the server has no tiles for the grid's zoom ${block.z}. ${advice}.`,
    );
  }
  const tile = locate(level, block);
  if (!tile) return undefined;
  const url = tileUrl(settings, address, { TILEMATRIX: level.id, TILEROW: tile.row, TILECOL: tile.column });
  const { fetch, timeout, send, ignoreLimits } = settings;
  const get = () => getTile(send, url, block, context);
  if (ignoreLimits || isWithinLimits(level, tile.column, tile.row)) return get();
  return tryOutsideLimits(level, block, terms, get, () =>
    answersUnreadably(url, { fetch, timeout, signal: context.signal }),
  );
}

/** The middle of the layer's limits, at the first few levels. */
function samplesOf(grid: TileGrid, { levels }: Terms): BlockRequest[] {
  const samples = levels.flatMap((level, z) => {
    if (!level?.limits) return [];
    const { extent, limits, tileSize, resolution } = level;
    const middle = (min: number, max: number, pixels: number) =>
      (Math.floor((min + max) / 2) + 0.5) * pixels * resolution;
    const x = extent[0] + middle(limits[0], limits[2], tileSize[0]);
    const y = extent[3] - middle(limits[1], limits[3], tileSize[1]);
    return [sampleTile(grid, z, [x, y])];
  });
  return samples.slice(0, 3);
}

async function check(settings: Settings, context: TileContext): Promise<Finding[]> {
  const { grid, signal } = context;
  const { fetch, timeout } = settings;
  const reach = (url: string) => reachFindings(url, { fetch, timeout, signal });
  const urls = capabilitiesUrls(settings);
  let service: Service | undefined;
  const findings: Finding[] = [];
  try {
    service = await fetchService(settings, signal);
    findings.push(...(await reach((service.documentUrl && urls[1]) || urls[0])));
    const terms = await chooseTerms(settings, service, grid);
    const zooms = zoomsOf(terms.levels);
    findings.push({
      topic: 'crs',
      level: zooms.length === terms.levels.length ? 'ok' : 'warning',
      message: `The tile matrix set "${terms.address.values.TILEMATRIXSET}" has the grid's zoom levels ${zooms.join(', ')}.`,
    });
    findings.push(
      await sampleFinding(samplesOf(grid, terms), (block) => fetchTile(settings, terms, block, context)),
    );
  } catch (error) {
    signal.throwIfAborted();
    if (!service) findings.push(...(await reach(urls[0])));
    const isExplained = findings.some(({ level }) => level === 'error');
    if (!isExplained) findings.push({ topic: 'layer', level: 'error', message: (error as Error).message });
  }
  return findings;
}

/** A tile source for a WMTS. It finds the server's tiles by where they lie, so the grid may number them otherwise. */
export function wmts(options: WmtsOptions): TileSource {
  const settings = readOptions(options);
  warnOfUnknownOptions('wmts()', options, WMTS_OPTIONS);
  const negotiate = async ({ grid, signal }: TileContext) =>
    chooseTerms(settings, await fetchService(settings, signal), grid);
  const source: TileSource<Terms> = {
    server: settings.url.origin,
    describe: async (context) => ({ details: await negotiate(context) }),
    fetchBlock: async (block, context) =>
      fetchTile(settings, context.details ?? (await negotiate(context)), block, context),
    check: (context) => check(settings, context),
  };
  return source;
}
