import type { Feature } from '@offline/core';
import type { LayerEdits } from './editor/layer-edits';
import { addressOf, networkFetch, routeFetch } from './fetch-routes';
import type { MapContext } from './map-context';
import { escapeHtml } from './ui/dom';

/** The `options` of Origo's search control. */
interface SearchConfig {
  readonly url?: string;
  readonly queryParameterName?: string;
  readonly searchAttribute?: string;
  readonly layerNameAttribute?: string;
  readonly idAttribute?: string;
  readonly layerName?: string;
  readonly titleAttribute?: string;
  readonly maxZoomLevel?: number;
  readonly suppressDialog?: boolean;
}

/** An item of the search service's reply. Origo gives each a `label`, by which it tells which one is chosen. */
type Hit = Record<string, unknown>;

interface StoredHit {
  readonly hit: Hit;
  readonly layer: LayerEdits;
  readonly feature: Feature;
  readonly text: string;
}

/** The milliseconds that stored hits wait for the service's. With one bar of signal, those may never come. */
const SERVICE_PATIENCE = 1500;

/** Adds the stored features of the layers with `offlineSearch` to what Origo's search box finds. */
export function searchStoredFeatures(app: MapContext, onFault: (error: unknown) => void): void {
  const { viewer, signal } = app;
  const layers = [...app.editor.layers.values()].filter(({ config }) => config.offlineSearch);
  const options = viewer.getControlByName('search')?.options as SearchConfig | undefined;
  const input = app.root.querySelector<HTMLInputElement>('.o-search-field');
  if (layers.length === 0 || !options || !input) return;
  const { url = '', queryParameterName = 'q', layerNameAttribute = '', idAttribute = '' } = options;
  const start = addressOf(`${url}${url.includes('?') ? '&' : '?'}${queryParameterName}=`)?.href;
  let offered: StoredHit[] = [];
  let searches = 0;

  async function hitsIn(layer: LayerEdits, typed: string): Promise<StoredHit[]> {
    const { name, title = name, offlineSearch: fields = [] } = layer.config;
    const found = await (await layer.connection).stored.search(typed, { fields });
    return found
      .filter(({ geometry }) => geometry)
      .map((feature) => {
        const text = fields.flatMap((field) => String(feature.properties[field] ?? '') || []).join(', ');
        // Origo's ways to configure a search each read the heading of a group from another attribute.
        const hit = {
          [options?.titleAttribute ?? '']: title,
          [options?.layerName ?? '']: name,
          [layerNameAttribute]: name,
          [idAttribute]: feature.id,
          [options?.searchAttribute ?? '']: suggestion(text, typed),
        };
        return { hit, layer, feature, text };
      });
  }

  async function answer(address: URL, typed: string): Promise<Response> {
    const turn = ++searches;
    const service = url === '' ? Promise.resolve([]) : serviceHits(address);
    const failed = (error: unknown) => (onFault(error), []);
    const stored = inTurn(await Promise.all(layers.map((layer) => hitsIn(layer, typed).catch(failed))));
    const late = new Promise<Hit[]>(
      (resolve) => stored.length > 0 && setTimeout(resolve, SERVICE_PATIENCE, []),
    );
    const isStored = (hit: Hit) =>
      stored.some(
        ({ layer, feature: { id } }) =>
          hit[layerNameAttribute] === layer.config.name && `.${id}`.endsWith(`.${String(hit[idAttribute])}`),
      );
    const others = (await Promise.race([service, late])).filter((hit) => !isStored(hit));
    // Origo shows whichever answer comes last, so one that has been overtaken must never come.
    if (turn !== searches) return new Promise(() => {});
    offered = stored;
    const hits = inTurn([stored.map(({ hit }) => hit), others]);
    return Object.assign(new Response(), { json: () => Promise.resolve(hits) });
  }

  /** Origo itself can show a stored feature only where the search is configured by layer and id. */
  function onChoice(event: Event): void {
    const { label } = (event as Event & { text: { label: string } }).text;
    const chosen = offered.find(({ hit }) => hit.label === label);
    if (!chosen || !input) return;
    event.stopPropagation();
    input.value = chosen.text;
    const { layer, feature } = chosen;
    const { maxZoomLevel = viewer.getResolutions().length - 2, suppressDialog } = options ?? {};
    const shown = { feature: [layer.copyOf(feature)], layerName: layer.config.name };
    viewer.getFeatureinfo().showFeatureInfo(shown, { maxZoomLevel, suppressDialog });
  }

  // The text is taken from the box, since Origo does not escape & and # in the address.
  routeFetch(
    (address) => (start && address.href.startsWith(start) ? answer(address, input.value) : undefined),
    signal,
  );
  addEventListener('awesomplete-selectcomplete', onChoice, { capture: true, signal });
}

async function serviceHits(address: URL): Promise<Hit[]> {
  try {
    const hits: unknown = await (await networkFetch(address)).json();
    return Array.isArray(hits) ? (hits as Hit[]) : [];
  } catch {
    return [];
  }
}

/** The first of each list, then the second of each, so that the few suggestions that fit are from all of them. */
function inTurn<Item>(lists: readonly (readonly Item[])[]): Item[] {
  const ranked = lists.flatMap((list) => list.map((item, rank) => ({ item, rank })));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}

/**
 * Stands in for a suggestion's text. Origo drops one that does not contain what was typed, marks that part with
 * `replace`, and inserts the result as HTML. No string passes all three and stays text: escaped, "&" would not match.
 */
function suggestion(text: string, typed: string) {
  return {
    toLowerCase: () => `${typed}\n${text}`.toLowerCase(),
    replace: ({ source }: RegExp) =>
      text
        .split(new RegExp(`(${source})`, 'i'))
        .map((part, index) => (index % 2 === 1 ? `<mark>${escapeHtml(part)}</mark>` : escapeHtml(part)))
        .join(''),
    toString: () => escapeHtml(text),
    toJSON: () => text,
  };
}
