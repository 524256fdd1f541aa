import { OfflineError, type Block, type BlockRequest, type Extent, type TileContext } from '@offline/core';
import {
  exceptionOf,
  isNorthFirst,
  mostImageBytes,
  swapAxes,
  type AxisOrder,
  type Image,
  type Parameters,
} from '@offline/ogc';
import { getImage } from './get-image';
import type { Settings, WmsVersion } from './options';

/** What was agreed with the server. */
export interface Terms {
  readonly version: WmsVersion;
  readonly format: string;
  /** The grid's CRS as this server spells it. */
  readonly crs: string;
  /** Of BBOX, where it was in doubt and has been confirmed. A download may do that on its way. */
  axisOrder?: AxisOrder;
}

/** The standard has no code for an image that is too large, so the server's words must tell. */
const SIZE = /\b(width|height|size|memory|rendering time)\b/i;
const TOO_MUCH = /too (large|big)|out of range|exceed|max|limit|unacceptable/i;

/** Never in exponent notation, which not every server reads. */
const decimal = (value: number) =>
  value
    .toFixed(10)
    .replace(/\.?0+$/, '')
    .replace(/^-0$/, '0');

function mapParameters(settings: Settings, terms: Terms, block: BlockRequest) {
  const { version, format, crs } = terms;
  const { layers, styles, gutter, transparent = !/^(image\/)?jpe?g($|;)/i.test(format) } = settings;
  const [minX, minY, maxX, maxY] = block.extent;
  const margin = (gutter * (maxX - minX)) / block.width;
  const extent: Extent = [minX - margin, minY - margin, maxX + margin, maxY + margin];
  const axisOrder =
    terms.axisOrder ?? settings.axisOrder ?? (version === '1.3.0' && isNorthFirst(crs) ? 'yx' : 'xy');
  return {
    REQUEST: 'GetMap',
    VERSION: version,
    LAYERS: layers.join(','),
    // MapServer 8 refuses a request without STYLES, even though it may be empty.
    STYLES: styles.join(','),
    FORMAT: format,
    TRANSPARENT: transparent ? 'TRUE' : 'FALSE',
    [version === '1.3.0' ? 'CRS' : 'SRS']: crs,
    BBOX: (axisOrder === 'yx' ? swapAxes(extent) : extent).map(decimal).join(','),
    WIDTH: block.width + 2 * gutter,
    HEIGHT: block.height + 2 * gutter,
  } satisfies Parameters;
}

export async function getMap(
  settings: Settings,
  terms: Terms,
  block: BlockRequest,
  context: TileContext,
): Promise<Block> {
  const parameters = mapParameters(settings, terms, block);
  const asked = `${parameters.WIDTH} × ${parameters.HEIGHT} pixels`;
  const [tileWidth, tileHeight] = context.grid.tileSize;
  const canShrink = block.width > tileWidth || block.height > tileHeight;

  const check = ({ width, height }: Image) => {
    if (width === parameters.WIDTH && height === parameters.HEIGHT) return;
    // A server may scale the image down to its limit without a word.
    const code = canShrink ? 'block-too-large' : 'bad-reply';
    throw new OfflineError(code, `asked for ${asked}, but the server sent ${width} × ${height}.`);
  };
  const maxBytes = mostImageBytes(parameters.WIDTH, parameters.HEIGHT);
  const image = await getImage(settings, parameters, { ...context, maxBytes }, check).catch(
    (error: unknown) => {
      const words = exceptionOf(error)?.text ?? '';
      if (!canShrink || !SIZE.test(words) || !TOO_MUCH.test(words)) throw error;
      throw new OfflineError('block-too-large', `the server refused ${asked}: ${words}`, { cause: error });
    },
  );
  return image === context.stored ? image : { ...image, gutter: settings.gutter };
}
