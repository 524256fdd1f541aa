import type { TileContext, TileSource } from '@offline/core';
import { drawBlock } from './axis-order';
import { fetchCapabilities, type WmsLayer } from './capabilities';
import { checkWms } from './check';
import type { Terms } from './get-map';
import { getLegend } from './legend';
import { negotiate } from './negotiate';
import { chooseTerms } from './offer';
import { readOptions, readServerOptions, type WmsOptions, type WmsServerOptions } from './options';

/** A tile source that asks a WMS for whole blocks of tiles. Nothing is requested before a download or check. */
export function wms(options: WmsOptions): TileSource {
  const settings = readOptions(options);
  const termsOf = ({ details, grid }: TileContext<Terms>) => details ?? chooseTerms(settings, grid);
  const source: TileSource<Terms> = {
    server: settings.url.origin,
    describe: (context) => negotiate(settings, context),
    fetchBlock: (block, context) => drawBlock(settings, termsOf(context), block, context),
    check: (context) => checkWms(settings, context),
  };
  if (settings.legendParams) source.fetchLegend = (context) => getLegend(settings, termsOf(context), context);
  return source;
}

/** The layers that a server lists, each group before its members. */
export async function listWmsLayers(
  options: WmsServerOptions & { readonly signal?: AbortSignal },
): Promise<WmsLayer[]> {
  const { layers } = await fetchCapabilities(readServerOptions(options), options.signal);
  return layers.map(({ boxes, ...layer }) => layer);
}
