import type { Finding, TileGrid } from '@offline/core';
import { missingLayer, normalizeCrs, sameCrs } from '@offline/ogc';
import { isInDoubt, statesNorthingFirst } from './axis-order';
import type { Capabilities, ListedLayer } from './capabilities';
import type { Terms } from './get-map';
import type { Settings } from './options';

/** Whether the capabilities list one thing that the layer needs. */
export interface Listing {
  readonly topic: Extract<Finding['topic'], 'layer' | 'crs' | 'format'>;
  readonly isListed: boolean;
  readonly message: string;
}

const DRAWABLE = /^image\/(png|jpeg|webp|gif)/i;
const sameFormat = (a: string, b: string) =>
  a.replace(/\s/g, '').toLowerCase() === b.replace(/\s/g, '').toLowerCase();
const some = (values: readonly string[]) =>
  values.slice(0, 10).join(', ') + (values.length > 10 ? ` and ${values.length - 10} more` : '') || 'none';

/** GeoServer takes a name with or without its workspace. */
function findLayer({ layers }: Capabilities, wanted: string): ListedLayer | undefined {
  return (
    layers.find(({ name }) => name === wanted) ??
    layers.find(({ name }) => name.endsWith(`:${wanted}`) || wanted.endsWith(`:${name}`))
  );
}

/** Without capabilities it is 1.1.1, where there is no axis order to disagree on. */
export function chooseTerms(settings: Settings, grid: TileGrid, capabilities?: Capabilities): Terms {
  const { formats = [], version = '1.1.1' } = capabilities ?? {};
  const crs = normalizeCrs(grid.crs);
  const layer = capabilities && findLayer(capabilities, settings.layers[0] as string);
  const offered = layer?.crs ?? [];
  const format = formats.includes('image/png') ? undefined : formats.find((each) => DRAWABLE.test(each));
  const terms = {
    version: settings.version ?? version,
    format: settings.format ?? format ?? 'image/png',
    crs: offered.includes(crs) ? crs : (offered.find((each) => sameCrs(each, crs)) ?? crs),
  };
  const isConfirmed = isInDoubt(settings, terms) && layer && statesNorthingFirst(layer, grid);
  return isConfirmed ? { ...terms, axisOrder: 'yx' } : terms;
}

export function compareWithOffer(
  settings: Settings,
  { crs, format }: Terms,
  capabilities: Capabilities,
): Listing[] {
  const listing = (topic: Listing['topic'], isListed: boolean, found: string, lacking: () => string) => ({
    topic,
    isListed,
    message: isListed ? found : lacking(),
  });
  const { layers, formats } = capabilities;
  return [
    ...settings.layers.flatMap((name) => {
      const layer = findLayer(capabilities, name);
      const named = listing('layer', layer !== undefined, `The server has the layer "${name}".`, () =>
        missingLayer(
          name,
          layers.map((each) => each.name),
        ),
      );
      if (!layer) return [named];
      const hasCrs = layer.crs.some((each) => sameCrs(each, crs));
      const lacksCrs = () => `"${name}" is not offered in ${crs}. It is offered in: ${some(layer.crs)}.`;
      return [named, listing('crs', hasCrs, `"${name}" is offered in ${crs}.`, lacksCrs)];
    }),
    listing(
      'format',
      formats.some((each) => sameFormat(each, format)),
      `The server offers ${format}.`,
      () => `the server does not offer ${format}. It offers: ${some(formats)}.`,
    ),
  ];
}
