import 'ol/ol.css';
import './controls.css';
import './page.css';
import { setUpAreas } from './areas';
import { byId } from './dom';
import { createEditor } from './editor';
import { setUpFeatures } from './features';
import { messageOf } from './format';
import { createMap } from './map';
import { setUpNetworkSwitch } from './network';
import { setUpServerChoice } from './own-server';
import { setUpPacks } from './packs';
import { createPhotos } from './photos';
import { setUpPlanning } from './plan';
import { openProject, savedSettings } from './project';
import { setUpReadiness } from './readiness';
import { setUpSync } from './sync';

// The library's errors are written for people, so whatever goes wrong is shown as it is, until the next click.
function showFault(error: unknown): void {
  byId('fault').textContent = messageOf(error);
  byId('fault').scrollIntoView({ block: 'nearest' });
}
addEventListener('error', ({ error }) => error && showFault(error));
addEventListener('unhandledrejection', ({ reason }) => showFault(reason));
addEventListener('click', () => byId('fault').replaceChildren(), { capture: true });

const settings = savedSettings();
setUpNetworkSwitch();
setUpServerChoice(settings);

const project = await openProject(settings);
const { offline, features } = project;
const map = createMap(project);
setUpPlanning(project, map);
setUpAreas(offline, map);
setUpPacks(project, map);
setUpReadiness(offline);

if (features) {
  const editor = createEditor(features, map, settings.photoTable ? createPhotos(features) : undefined);
  setUpFeatures(offline, features, map, editor);
  setUpSync(offline, features, editor);
} else {
  byId('edit-note').textContent = 'No feature layer is chosen.';
  for (const id of ['sync', 'export', 'import']) byId(id).disabled = true;
}
