import { OfflineError, type TileContext, type TileService } from '@offline/core';
import { sampleTile } from '@offline/ogc';
import { fetchCapabilities, type Capabilities } from './capabilities';
import { getMap, type Terms } from './get-map';
import { chooseTerms, compareWithOffer } from './offer';
import type { Settings } from './options';

/**
 * For a server that states no limit: GeoServer limits images by memory, and QGIS Server states its own only in 1.3.0.
 * A lower one shows as a refusal, and the blocks then shrink.
 */
const USUAL_MAX_SIZE = 2048;

/** Undefined if they cannot be had. Many servers hide them, in ways that look like any other fault. */
export function capabilitiesIfShown(
  settings: Settings,
  signal: AbortSignal,
): Promise<Capabilities | undefined> {
  return fetchCapabilities(settings, signal).catch((error: OfflineError) => {
    if (error.code === 'cancelled') throw error;
    return undefined;
  });
}

export const isRefusal = (error: unknown): error is OfflineError =>
  (error as OfflineError).code === 'refused';

/** Draws one tile to prove the terms. Where the version is only a guess, the other one is tried too. */
export async function proveTerms(
  settings: Settings,
  terms: Terms,
  context: TileContext,
  capabilities: Capabilities | undefined,
): Promise<Terms> {
  // At the finest level, where it is cheapest to draw.
  const tile = sampleTile(context.grid, context.grid.resolutions.length - 1);
  const prove = (tried: Terms) => getMap(settings, tried, tile, context).then(() => tried);
  try {
    return await prove(terms);
  } catch (error) {
    if (capabilities || settings.version || !isRefusal(error)) throw error;
    return prove(chooseTerms({ ...settings, version: '1.3.0' }, context.grid)).catch((second: unknown) => {
      throw isRefusal(second) ? error : second;
    });
  }
}

/** Servers draw much that they do not list, so only a refusal makes an unlisted layer, CRS or format an error. */
export async function negotiate(settings: Settings, context: TileContext): Promise<TileService<Terms>> {
  const capabilities = await capabilitiesIfShown(settings, context.signal);
  let terms = chooseTerms(settings, context.grid, capabilities);
  const unlisted =
    capabilities && compareWithOffer(settings, terms, capabilities).find(({ isListed }) => !isListed);
  if (unlisted || (!capabilities && !settings.version)) {
    terms = await proveTerms(settings, terms, context, capabilities).catch((error: unknown) => {
      if (!unlisted || !isRefusal(error)) throw error;
      const code = unlisted.topic === 'layer' ? 'not-found' : 'unsupported';
      throw new OfflineError(code, `${unlisted.message} Asked anyway, ${error.message}`, { cause: error });
    });
  }
  if (settings.singleTiles) return { details: terms };

  const room = (stated: number | undefined, tile: number) =>
    Math.max(tile, (settings.maxImageSize ?? stated ?? USUAL_MAX_SIZE) - 2 * settings.gutter);
  const [width, height] = context.grid.tileSize;
  return {
    details: terms,
    maxBlockSize: [room(capabilities?.maxWidth, width), room(capabilities?.maxHeight, height)],
  };
}
