import type { Download, Offline, StoredArea } from '@offline/core';
import GeoJSON from 'ol/format/GeoJSON.js';
import VectorLayer from 'ol/layer/Vector.js';
import type OlMap from 'ol/Map.js';
import VectorSource from 'ol/source/Vector.js';
import { button, byId, create, keepShowing, line } from './dom';
import { age, count, size } from './format';
import { network } from './network';
import { storedArea } from './styles';

/** The downloads that are running, and the areas that are stored. */
export function setUpAreas(offline: Offline, map: OlMap): void {
  const outlines = new VectorSource();
  map.addLayer(new VectorLayer({ source: outlines, style: storedArea }));

  const showAreas = keepShowing(async () => {
    const areas = await offline.areas();
    outlines.clear();
    outlines.addFeatures(areas.flatMap(({ outline }) => new GeoJSON().readFeatures(outline)));
    const finished = areas.filter(({ state }) => state !== 'downloading');
    byId('areas').replaceChildren(...finished.map((area) => areaItem(offline, map, area)));
    byId('draw-area').classList.toggle('primary', areas.length === 0);
  });
  offline.on('areas', showAreas);
  setInterval(showAreas, 60_000);

  const running = new Set<Download>();
  offline.on('download', (download) => {
    running.add(download);
    void showDownload(download).finally(() => running.delete(download));
  });
  network.watch(() => {
    for (const download of running) if (network.isOn && download.pausedBy) download.resume();
  });
}

function areaItem(offline: Offline, map: OlMap, area: StoredArea): HTMLElement {
  const { id, name, extent, state, bytes, updatedAt } = area;
  const isComplete = state === 'complete';
  return create(
    'li',
    { className: 'row' },
    button(name, () => map.getView().fit([...extent], { duration: 300, padding: [20, 20, 20, 20] }), 'link'),
    isComplete ? line('note', `${size(bytes)}, ${age(updatedAt)}`) : line('warning', 'Incomplete'),
    isComplete ? '' : button('Resume', () => offline.resumeArea(id, { patience: Infinity }), 'link'),
    button('Remove', () => offline.removeArea(id), 'link'),
  );
}

async function showDownload(download: Download): Promise<void> {
  const bar = create('progress', { ariaLabel: `Download of ${download.name}` });
  const status = line('note', '');
  const pause = button(
    '',
    () => (download.state === 'paused' ? download.resume() : download.pause()),
    'link',
  );
  const controls = create(
    'div',
    { className: 'row' },
    bar,
    pause,
    button('Cancel', () => download.cancel(), 'link'),
  );
  const element = create('div', { className: 'download' }, controls, status);

  function show(): void {
    const { state, pausedBy, progress } = download;
    const left = progress.secondsLeft ? `, ${count(Math.ceil(progress.secondsLeft), 'second')} left` : '';
    bar.value = progress.fraction;
    pause.textContent = state === 'paused' ? 'Resume' : 'Pause';
    status.textContent =
      state === 'paused' ? `Paused. ${pausedBy?.message ?? ''}` : size(progress.bytes) + left;
  }
  download.on('progress', show);
  download.on('state', show);
  show();
  byId('downloads').append(element);
  byId('download-report').replaceChildren();

  const { errors, warnings } = await download.done;
  element.remove();
  byId('download-report').append(
    ...errors.map(({ message }) => line('error', message)),
    ...warnings.map(({ message }) => line('warning', message)),
  );
}
