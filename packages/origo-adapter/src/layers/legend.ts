import { OfflineError, type Payload, type TileLayer, type TileSource } from '@offline/core';
import type { WmsOptions } from '@offline/wms';
import type Layer from 'ol/layer/Layer.js';
import type { App } from '../app';
import type { LayerConfig, StyleConfig } from '../config/config';

const BLANK = 'data:image/gif;base64,R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==';

/** A tile layer's picture in Origo's legend. It is stored with the tiles, and shown from there. */
export class Legend {
  readonly #app: App;
  readonly #olLayer: Layer;
  readonly #picture: { src?: string } | undefined;
  /** Where the picture comes from while none is stored. */
  readonly #url: string | undefined;
  /** The picture is the server's own legend, not one that a style names. */
  readonly wmsOptions: Pick<WmsOptions, 'legend' | 'legendParams'> = {};

  constructor(app: App, config: LayerConfig, olLayer: Layer) {
    this.#app = app;
    this.#olLayer = olLayer;

    const styleName = olLayer.get('styleName') as string;
    const style: StyleConfig = structuredClone(app.viewer.getStyle(styleName)) ?? [[{}]];
    const rule = style[0]?.find(({ icon, image }) => icon?.src ?? image?.src);
    const isServers = styleName !== config.styleName;
    if (rule) {
      // Origo's background buttons take an `image`, and fail on the `icon` that it makes for a WMS layer.
      if (config.group === 'background') rule.image ??= rule.icon;
      if (config.hasThemeLegend && rule.icon) rule.extendedLegend = true;
      this.#picture = rule.icon ?? rule.image;
      this.#url = this.#picture?.src;
    } else if (style[0]?.some(({ wmsStyle }) => wmsStyle)) {
      this.#picture = {};
      const key = config.group === 'background' ? 'image' : 'icon';
      style.splice(0, Infinity, [{ [key]: this.#picture, extendedLegend: config.hasThemeLegend }]);
    } else {
      return;
    }
    if (isServers || !rule) this.wmsOptions = { legend: true, legendParams: config.legendParams };

    // Other layers may use the same style, so this layer gets a copy.
    const ownName = `${config.name}_offline`;
    app.viewer.getStyles()[ownName] = style;
    olLayer.setProperties({ styleName: ownName, defaultStyle: undefined });
    this.#show(BLANK);
  }

  /** Makes the source fetch the picture that a style names. */
  addTo(source: TileSource): TileSource {
    const url = this.#url;
    if (this.wmsOptions.legend || !url || url.startsWith('data:')) return source;
    return Object.assign(source, {
      fetchLegend: ({ signal }: { signal: AbortSignal }) => fetchImage(url, signal),
    });
  }

  follow(stored: TileLayer): void {
    if (!this.#picture) return;
    const update = async () => {
      const legend = await stored.legend().catch(() => undefined);
      this.#show(legend ? await dataUrlOf(legend) : (this.#url ?? BLANK));
    };
    stored.on('change', () => void update());
    void update();
  }

  #show(url: string): void {
    const picture = this.#picture ?? {};
    const shown = picture.src;
    // The fragment tells this layer's <img> from others, and takes the parameters that Origo's print appends.
    picture.src = url.startsWith('data:')
      ? `${url}#${encodeURIComponent(this.#olLayer.get('name') as string)}`
      : url;
    if (picture.src === shown) return;
    for (const image of this.#app.root.querySelectorAll('img')) {
      if (image.getAttribute('src') === shown) image.src = picture.src;
    }
  }
}

export async function fetchImage(
  url: string,
  signal: AbortSignal,
  fetch: (url: string, init: RequestInit) => Promise<Response> = globalThis.fetch,
): Promise<Payload> {
  const reply = await fetch(url, { signal });
  const type = reply.headers.get('content-type') ?? '';
  if (reply.ok && type.startsWith('image/')) return { bytes: await reply.arrayBuffer(), type };
  throw new OfflineError('refused', `the legend at ${url} is not an image.`, { status: reply.status });
}

/** Origo's suggested content security policy allows `data:` images, but not `blob:` ones. */
function dataUrlOf({ bytes, type }: Payload): Promise<string> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.readAsDataURL(new Blob([bytes], { type: type.split(';')[0] }));
  });
}
