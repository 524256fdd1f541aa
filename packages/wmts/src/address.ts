import { OfflineError } from '@offline/core';
import { byUpperCaseName, encodeQuery, serviceUrl } from '@offline/ogc';
import type { Layer } from './capabilities';
import type { Settings } from './options';
import type { Service } from './service';
import { PLACEHOLDER, withPlaceholders } from './template';

/** How to ask for a layer's tiles. */
export interface Address {
  readonly encoding: 'kvp' | 'rest';
  /** A template, or where to send key-value pairs. Undefined for the pasted URL. */
  readonly url?: string;
  /** LAYER, STYLE, FORMAT, TILEMATRIXSET and the dimensions, by upper-case name. */
  readonly values: Readonly<Record<string, string>>;
}

const DRAWABLE = /^image\/(png|jpe?g|jpgpng|webp|gif|vnd\.jpeg-png)/i;
const VECTOR = /vector-tile|protobuf|pbf|mvt/i;

function unknown(what: string, value: string, layer: Layer, offered: readonly string[]): OfflineError {
  const list = [...new Set(offered)].join(', ') || 'none';
  return new OfflineError('unsupported', `"${layer.id}" has no ${what} "${value}". It has: ${list}.`);
}

/**
 * A server behind a reverse proxy advertises addresses that only the proxy can reach. Its idea of where its
 * capabilities are, beside where they were found, shows what to replace.
 */
function rebase(advertised: string, { ownUrl = '', documentUrl = '' }: Service): string {
  const [believed, actual] = [ownUrl.replace(/\?.*/, '').split('/'), documentUrl.split('/')];
  if (believed.at(-1) !== actual.at(-1)) return advertised;
  const ORIGIN_PARTS = 3;
  while (Math.min(believed.length, actual.length) > ORIGIN_PARTS && believed.at(-1) === actual.at(-1)) {
    believed.pop();
    actual.pop();
  }
  const prefix = `${believed.join('/')}/`;
  return documentUrl && advertised.startsWith(prefix)
    ? `${actual.join('/')}/${advertised.slice(prefix.length)}`
    : advertised;
}

/** A server behind a proxy that ends TLS believes itself to be on http, perhaps on an inner port. */
function secured(advertised: URL, found: URL): URL {
  if (advertised.protocol !== 'http:' || found.protocol !== 'https:') return advertised;
  const path = advertised.href.slice(advertised.origin.length);
  if (advertised.hostname === found.hostname) return new URL(found.origin + path);
  // An https page may not ask another host over http at all.
  const page = (globalThis as Partial<Pick<Window, 'location'>>).location;
  return page?.protocol === 'https:' ? new URL(`https://${advertised.host}${path}`) : advertised;
}

function chooseValues({ url, params, style, dimensions }: Settings, layer: Layer): Record<string, string> {
  const values: Record<string, string> = { LAYER: layer.id, STYLE: style ?? layer.styles[0] ?? 'default' };
  if (style && !layer.styles.includes(style)) throw unknown('style', style, layer, layer.styles);
  const ids = layer.dimensions.map(({ id }) => id);
  const stray = Object.keys(dimensions).find((name) => !ids.some((id) => id.toUpperCase() === name));
  if (stray) throw unknown('dimension', stray, layer, ids);
  // With a WMS, TIME goes in the URL or in `params`. The default must not silently replace it here.
  const given = { ...Object.fromEntries(url.pasted), ...byUpperCaseName('params', params), ...dimensions };
  for (const { id, preset = 'default' } of layer.dimensions) {
    values[id.toUpperCase()] = String(given[id.toUpperCase()] ?? preset);
  }
  return values;
}

export function chooseAddress(
  settings: Settings,
  service: Service,
  layer: Layer,
  matrixSet: string,
): Address {
  const { kvpUrl, documentUrl } = service;
  // Key-value pairs go to the pasted URL, which is known to work from here.
  const prefersKvp = layer.templates.length === 0 || (kvpUrl !== undefined && documentUrl === undefined);
  const { encoding = prefersKvp ? 'kvp' : 'rest' } = settings;
  if (encoding === 'rest' ? layer.templates.length === 0 : documentUrl && !kvpUrl) {
    throw new OfflineError(
      'unsupported',
      `the server gives no ${encoding.toUpperCase()} address for "${layer.id}".`,
    );
  }

  const formats = encoding === 'kvp' ? layer.formats : layer.templates.map(({ format }) => format);
  const format =
    settings.format ??
    formats.find((each) => DRAWABLE.test(each)) ??
    formats.find((each) => VECTOR.test(each)) ??
    'image/png';
  if (!formats.includes(format)) throw unknown('format', format, layer, formats);

  const values = { ...chooseValues(settings, layer), FORMAT: format, TILEMATRIXSET: matrixSet };
  const advertised =
    encoding === 'kvp'
      ? documentUrl && kvpUrl
      : layer.templates.find((each) => each.format === format)?.template;
  if (!advertised) return { encoding, values };
  const base = documentUrl ?? settings.url.with({});
  const url = withPlaceholders(secured(new URL(rebase(advertised, service), base), new URL(base)).href);
  return { encoding, values, url };
}

export function tileUrl(
  { url: pasted, params }: Settings,
  { encoding, url, values }: Address,
  tile: { readonly TILEMATRIX: string; readonly TILEROW: number; readonly TILECOL: number },
): string {
  const all: Record<string, string | number> = { ...values, ...tile };
  const others = Object.entries(params).filter(([name]) => !(name.toUpperCase() in all));
  const getTile = {
    ...Object.fromEntries(others),
    SERVICE: 'WMTS',
    REQUEST: 'GetTile',
    VERSION: '1.0.0',
    ...all,
  };
  if (url === undefined) return pasted.with(getTile);

  const filled =
    encoding === 'kvp'
      ? serviceUrl(url).with(getTile)
      : url.replace(PLACEHOLDER, (placeholder, name: string) => {
          const value = all[name.toUpperCase()];
          if (value !== undefined) return encodeURIComponent(value).replaceAll('%3A', ':');
          throw new OfflineError('unsupported', `the server's URL template has an unknown ${placeholder}.`);
        });
  // A token in the pasted URL goes to no other server.
  const { origin, searchParams } = new URL(filled);
  const isSameServer = origin === pasted.origin || origin === pasted.origin.replace(/^http:/, 'https:');
  const extra = isSameServer ? new URL(pasted.with(params)).search.slice(1) : encodeQuery(params);
  const lacking = extra
    .split('&')
    .filter((pair) =>
      [...new URLSearchParams(pair).keys()].some(
        (name) => !searchParams.has(name) && !(name.toUpperCase() in all),
      ),
    );
  return lacking.length > 0 ? `${filled}${filled.includes('?') ? '&' : '?'}${lacking.join('&')}` : filled;
}
