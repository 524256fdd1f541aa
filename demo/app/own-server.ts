import { memoryStore, type Extent, type Finding } from '@offline/core';
import { listCollections } from '@offline/ogcapi';
import { listFeatureTypes } from '@offline/wfs';
import { listWmsLayers } from '@offline/wms';
import { byId, create, findingItems, line } from './dom';
import { messageOf } from './format';
import { network } from './network';
import { DEMO, openProject, restartWith, type Settings } from './project';

interface ListedLayer {
  readonly name: string;
  readonly title?: string;
  readonly lonLatExtent?: Extent;
}

const MAX_ZOOM = 19;
const WORLD: Extent = [-180, -70, 180, 75];

/** The dialog that lists a server's layers and checks the chosen ones. */
export function setUpServerChoice(current: Settings): void {
  const dialog = byId<HTMLDialogElement>('server');
  const address = byId<HTMLInputElement>('url');
  const wmsChoice = byId<HTMLSelectElement>('wms-layers');
  const wfsChoice = byId<HTMLSelectElement>('wfs-layers');
  let latest = new AbortController();

  /** Drops the answer to the previous question, and any that is still to come. */
  function ask(message: string): AbortSignal {
    latest.abort();
    byId('findings').replaceChildren(line('note', message));
    byId('cors-help').hidden = true;
    byId('use-server').disabled = true;
    return (latest = new AbortController()).signal;
  }

  async function listLayers(url: string): Promise<void> {
    const options = { url, fetch: network.fetch, signal: ask('Asking the server…') };
    byId('layer-choice').hidden = true;
    const [lists, collections] = await Promise.all([
      Promise.allSettled([listWmsLayers(options), listFeatureTypes(options)]),
      listCollections(options).catch(() => []),
    ]);
    if (options.signal.aborted) return;
    const [maps = [], featureTypes = []] = lists.map((list): readonly ListedLayer[] =>
      list.status === 'fulfilled' ? list.value : [],
    );
    // QGIS Server answers as a WFS at the address of its API too.
    const isOgcApi = collections.length > 0;
    const types: readonly ListedLayer[] = isOgcApi ? collections : featureTypes;
    if (maps.length + types.length === 0) {
      const reasons = lists.flatMap((list) => (list.status === 'rejected' ? messageOf(list.reason) : []));
      return explainFailure(url, reasons, options.signal);
    }

    fill(wmsChoice, maps);
    fill(wfsChoice, types);
    byId('layer-choice').hidden = false;
    byId('layer-choice').onchange = checkChoice;
    await checkChoice();

    function checkChoice(): Promise<void> {
      const map = maps.find(({ name }) => name === wmsChoice.value);
      const type = types.find(({ name }) => name === wfsChoice.value);
      const home = [type?.lonLatExtent, map?.lonLatExtent].find(canBeShown) ?? WORLD;
      return offer({ url, wmsLayer: map?.name, wfsLayer: type?.name, isOgcApi, maxZoom: MAX_ZOOM, home });
    }
  }

  async function offer(settings: Settings): Promise<void> {
    const signal = ask('Checking the layers…');
    const reports = await check(settings, signal);
    if (signal.aborted) return;
    byId('findings').replaceChildren(
      ...reports.map(({ name, findings }) =>
        create('div', {}, create('h3', {}, name), findingList(findings)),
      ),
    );
    byId('cors-help').hidden = !reports.some(({ findings }) => findings.some(isCorsError));
    byId('use-server').disabled = reports.length === 0 || reports.some(({ ok }) => !ok);
    byId('use-server').onclick = () => restartWith(settings);
  }

  byId('server-name').textContent = current === DEMO ? 'Demo server' : new URL(current.url).host;
  byId('choose-server').textContent = current === DEMO ? 'Use your own server' : 'Change server';
  byId('cors-headers').textContent =
    `Access-Control-Allow-Origin: ${location.origin}\nAccess-Control-Allow-Headers: Content-Type`;
  byId('use-demo').hidden = current === DEMO;
  if (current !== DEMO) address.value = current.url;

  byId('choose-server').onclick = () => dialog.showModal();
  byId('close-server').onclick = () => dialog.close();
  byId('use-demo').onclick = () => restartWith(DEMO);
  byId('find-layers').onsubmit = (event) => {
    event.preventDefault();
    if (network.isOn) void listLayers(withoutRequest(address.value));
    else ask('Switch the network on first.');
  };
}

async function check(settings: Settings, signal: AbortSignal) {
  const { offline, tiles, features } = await openProject(settings, memoryStore());
  const layers = [tiles, features].filter((layer) => layer !== undefined);
  try {
    return await Promise.all(
      layers.map(async (layer) => ({ name: layer.name, ...(await layer.check({ signal })) })),
    );
  } catch (error) {
    if (signal.aborted) return [];
    throw error;
  } finally {
    await offline.close();
  }
}

/** To a page, a CORS refusal looks like a dead network. `check()` tells them apart, for any layer name. */
async function explainFailure(url: string, reasons: string[], signal: AbortSignal): Promise<void> {
  const [report] = await check({ url, wmsLayer: 'any', maxZoom: 0, home: WORLD }, signal).catch(() => []);
  if (signal.aborted) return;
  const isCors = report?.findings.some(isCorsError) ?? false;
  const messages = isCors ? [] : reasons.length > 0 ? [...new Set(reasons)] : ['The server lists no layers.'];
  byId('cors-help').hidden = !isCors;
  byId('findings').replaceChildren(...messages.map((message) => line('error', message)));
}

/** An extent is inverted if its layer crosses the antimeridian, and on GeoServer if it is empty. */
function canBeShown(extent: Extent | undefined): boolean {
  return extent !== undefined && extent[0] <= extent[2] && extent[1] <= extent[3];
}

function isCorsError({ topic, level }: Finding): boolean {
  return topic === 'cors' && level === 'error';
}

function findingList(findings: readonly Finding[]): HTMLElement {
  return create('ul', { className: 'findings' }, ...findingItems(findings));
}

function fill(select: HTMLSelectElement, layers: readonly ListedLayer[]): void {
  const options = layers.map(
    ({ name, title }) => new Option(title && title !== name ? `${title} (${name})` : name, name),
  );
  select.replaceChildren(...options, new Option('None', ''));
}

/** People paste whole GetCapabilities addresses. The library copes, but the OpenLayers preview does not. */
function withoutRequest(address: string): string {
  return address.replace(/(?<=[?&])(service|request|version)=[^&]*&?/gi, '');
}
