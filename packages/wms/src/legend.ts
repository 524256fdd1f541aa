import type { OfflineError, Payload, TileContext } from '@offline/core';
import { getImage } from './get-image';
import type { Terms } from './get-map';
import type { Settings } from './options';

/** A legend's size is not known beforehand. */
const MOST_BYTES = 16 * 2 ** 20;

/** QGIS Server draws one legend for several layers. The standard allows only one layer, so the first is next best. */
export async function getLegend(
  settings: Settings,
  { version }: Terms,
  context: TileContext,
): Promise<Payload> {
  const { layers, styles, legendParams } = settings;
  const legendOfFirst = (count: number) =>
    getImage(
      settings,
      {
        FORMAT: 'image/png',
        LAYER: layers.slice(0, count).join(','),
        STYLE: styles.slice(0, count).join(',') || undefined,
        // MapServer demands it in 1.3.0.
        SLD_VERSION: version === '1.3.0' ? '1.1.0' : undefined,
        ...legendParams,
        REQUEST: 'GetLegendGraphic',
        VERSION: version,
      },
      { ...context, maxBytes: MOST_BYTES },
    );
  const { bytes, type } = await legendOfFirst(layers.length).catch((error: OfflineError) => {
    if (layers.length === 1 || error.code !== 'refused') throw error;
    return legendOfFirst(1);
  });
  return { bytes, type };
}
