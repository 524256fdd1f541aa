import type { App } from '../app';
import type { LayerEdits } from '../editor/layer-edits';
import { addFeature, editorCan } from '../editor/open-editor';
import type { TextKey } from '../texts/texts';
import { Dialog } from '../ui/dialog';
import { h, type Child } from '../ui/dom';
import { button, buttons, verdict } from '../ui/parts';

const PERMISSION_DENIED = 1;
const TIMEOUT = 3;
/** Older than this, a position may be from where the user was, not is. */
const STALE_AFTER = 30_000;

let lastLayerName: string | undefined;

const typeOf = ({ viewer }: App, { config }: LayerEdits): unknown =>
  viewer.getLayer(config.name)?.get('geometryType');

/** The layers that a point can be added to. */
export function pointLayers(app: App): LayerEdits[] {
  return [...app.editor.layers.values()].filter(
    (layer) =>
      !layer.config.isTable &&
      /^(Multi)?Point$/.test(String(typeOf(app, layer))) &&
      editorCan(app.viewer, 'create', layer),
  );
}

/** Follows the device's position and shows its accuracy, until the user adds a point there. */
export function openAddHere(app: App): void {
  const { viewer, notices, origo } = app;
  const { t } = app.texts;
  const dialog = new Dialog(app, t('addHere'));
  const layers = pointLayers(app);
  let chosen = layers.find(({ config }) => config.name === lastLayerName) ?? layers[0];
  let fix: { readonly place: number[]; readonly accuracy: number } | undefined;
  let problem: TextKey | undefined;
  let stop = () => {};

  function onPosition({ coords: { longitude, latitude, accuracy } }: GeolocationPosition): void {
    const point = new origo.ol.geom.Point([longitude, latitude]);
    point.transform('EPSG:4326', viewer.getProjectionCode());
    const isInMap = point.intersectsExtent(viewer.getExtent());
    fix = isInMap ? { place: point.getCoordinates(), accuracy: Math.ceil(accuracy) } : undefined;
    problem = isInMap ? undefined : 'positionOutside';
    draw();
  }

  function onError({ code }: GeolocationPositionError): void {
    // A device that stands still may have nothing new to tell, so its position is asked for afresh.
    if (code === TIMEOUT && fix) return watch();
    [fix, problem] = [undefined, code === PERMISSION_DENIED ? 'positionRefused' : 'positionUnavailable'];
    draw();
  }

  function watch(): void {
    stop();
    [fix, problem] = [undefined, isSecureContext ? undefined : 'positionInsecure'];
    const options = { enableHighAccuracy: true, maximumAge: 0, timeout: STALE_AFTER };
    const id = problem ? 0 : navigator.geolocation.watchPosition(onPosition, onError, options);
    stop = () => navigator.geolocation.clearWatch(id);
    draw();
  }

  async function add(): Promise<void> {
    if (!fix || !chosen) return;
    const { Point, MultiPoint } = origo.ol.geom;
    const geometry = typeOf(app, chosen) === 'Point' ? new Point(fix.place) : new MultiPoint([fix.place]);
    lastLayerName = chosen.config.name;
    dialog.close();
    viewer.getMap().getView().setCenter(fix.place);
    await addFeature(viewer, chosen, geometry);
  }

  function layerChoice(layer: LayerEdits): Child {
    const { name, title = name } = layer.config;
    const onchange = () => ((chosen = layer), draw());
    const radio = { type: 'radio', name: 'oo-layer', checked: layer === chosen, onchange };
    return h('label', { class: 'oo-choice' }, h('input', radio), title);
  }

  function draw(): void {
    const isPoor = fix !== undefined && fix.accuracy > app.options.maxAccuracy;
    const accuracy = fix && h('strong', {}, t('accuracy', { metres: fix.accuracy }));
    const news = problem
      ? verdict(false, t(problem))
      : accuracy && verdict(!isPoor, accuracy, isPoor && h('p', {}, t('positionPoor')));
    dialog.show(
      h('div', { role: 'status' }, news ?? t('findingPosition')),
      layers.length > 1 && h('fieldset', {}, h('legend', {}, t('addTo')), layers.map(layerChoice)),
      chosen?.schema === undefined && verdict(false, t('downloadFirst')),
      buttons(
        button(t(isPoor ? 'addAnyway' : 'addPoint'), notices.attempt(add), {
          tone: isPoor ? undefined : 'primary',
          disabled: !fix || !chosen?.schema,
          key: 'add',
        }),
        problem && button(t('tryAgain'), watch),
        button(t('cancel'), () => dialog.close()),
      ),
    );
  }

  // A hidden page hears of no moves.
  document.addEventListener('visibilitychange', watch, { signal: dialog.signal });
  dialog.onClose(() => stop());
  watch();
}
