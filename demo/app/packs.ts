import { importArea, listPacks, type ListedPack } from '@offline/packs';
import GeoJSON from 'ol/format/GeoJSON.js';
import VectorLayer from 'ol/layer/Vector.js';
import type OlMap from 'ol/Map.js';
import VectorSource from 'ol/source/Vector.js';
import { button, byId, create, keepShowing, line } from './dom';
import { age, messageOf, size } from './format';
import { network } from './network';
import { DEMO, type Project } from './project';
import { plannedArea } from './styles';

/** The areas that the demo's server has prepared, and packs from files. */
export function setUpPacks({ offline, settings }: Project, map: OlMap): void {
  const { fetch } = network;
  const panel = byId<HTMLDetailsElement>('prepared');
  const outlines = new VectorSource();
  map.addLayer(new VectorLayer({ source: outlines, style: plannedArea }));
  const install = (pack: Blob | string) => importArea(offline, pack, { fetch, patience: Infinity });
  let packs: ListedPack[] = [];
  let fault = '';

  const show = keepShowing(async () => {
    const areas = await offline.areas();
    const items = packs.map(({ id, name, url, bytes, updatedAt }) => {
      const stored = areas.find((area) => area.id === id);
      const isCurrent = stored?.state === 'complete' && stored.updatedAt >= updatedAt;
      const label = !stored ? 'Install' : stored.state === 'complete' ? 'Install the newer one' : 'Continue';
      const action = isCurrent
        ? line('ok', 'Installed')
        : stored?.state === 'downloading'
          ? ''
          : button(label, () => install(url), 'link');
      return create(
        'li',
        { className: 'row' },
        name,
        line('note', `${size(bytes)}, ${age(updatedAt)}`),
        action,
      );
    });
    byId('packs').replaceChildren(
      ...items,
      ...(fault ? [create('li', { className: 'warning' }, fault)] : []),
    );
    outlines.clear();
    outlines.addFeatures(packs.flatMap(({ outline }) => new GeoJSON().readFeatures(outline)));
  });
  offline.on('areas', show);

  panel.ontoggle = async () => {
    [packs, fault] = [[], ''];
    if (panel.open && settings === DEMO)
      packs = await listPacks('packs/catalogue.json', { fetch }).catch(
        (error) => ((fault = messageOf(error)), []),
      );
    show();
  };

  const input = byId<HTMLInputElement>('pack-file');
  byId('open-pack').onclick = () => input.click();
  input.onchange = () => {
    if (input.files?.[0]) install(input.files[0]);
    input.value = '';
  };
}
