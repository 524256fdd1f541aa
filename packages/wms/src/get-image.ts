import type { Block, TileContext } from '@offline/core';
import { readImage, type Image, type Parameters, type Reply } from '@offline/ogc';
import type { Settings, WmsVersion } from './options';

/** Asked for by name, since a server may be set to paint its errors into the image. */
const XML_EXCEPTIONS = { '1.1.1': 'application/vnd.ogc.se_xml', '1.3.0': 'XML' };

export function getImage(
  { url, params, method, send, singleTiles }: Settings,
  parameters: Parameters & { readonly VERSION: WmsVersion },
  context: TileContext & { readonly maxBytes: number },
  check?: (image: Image) => void,
): Promise<Block> {
  const extra = Object.entries(params).filter(([name]) => !(name.toUpperCase() in parameters));
  const all = {
    SERVICE: 'WMS',
    ...Object.fromEntries(extra),
    ...parameters,
    EXCEPTIONS: XML_EXCEPTIONS[parameters.VERSION],
  };
  // No other request has a block's extent, so the HTTP cache would only hold a second copy of the download.
  const options = { ...context, fresh: context.fresh || !singleTiles };
  const address = url.with(all);
  const read = ({ bytes }: Reply) => {
    const image = readImage(bytes);
    check?.(image);
    return { bytes, type: image.type };
  };
  // The pasted parameters stay in the URL too, where gateways look for a token.
  return method === 'post'
    ? send(url.with({}), { ...options, body: asForm(address) }, read)
    : send(address, options, read);
}

const asForm = (address: string) => ({
  type: 'application/x-www-form-urlencoded',
  text: address.slice(address.indexOf('?') + 1),
});
