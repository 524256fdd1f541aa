// Runs in browsers that the rest of the plug-in does not, so it uses nothing that Origo itself does not.
import type { LayerFactory, Origo, Viewer } from './origo';
import { textsFor } from './texts/texts';

/** Safari 16.4, Chrome 110 and Firefox 121 are the first with all that the library uses. These came last. */
export function isBrowserTooOld(): boolean {
  return (
    typeof document !== 'undefined' &&
    (typeof OffscreenCanvas === 'undefined' || !('toSorted' in []) || !CSS.supports('selector(:has(a))'))
  );
}

/** Shows the offline layers as Origo's own, from the server and read-only, and says why. Returns the control's factory. */
export function installOnlineOnly(origo: Origo, types: readonly string[]): () => object {
  const told = new WeakSet<Viewer>();

  function tellOnce(viewer: Viewer): void {
    if (told.has(viewer)) return;
    told.add(viewer);
    const { t } = textsFor(viewer);
    const contentElement = Object.assign(document.createElement('p'), { textContent: t('oldBrowser') });
    const modal = { target: viewer.getId(), title: t('offline'), contentElement, cls: '', static: false };
    viewer.on('loaded', () => origo.ui.Modal(modal));
  }

  for (const offlineType of types) {
    const type = offlineType.replace('OFFLINE', '');
    const factory: LayerFactory = (config, viewer) => {
      tellOnce(viewer);
      // Without a geometry type, Origo's editor does not start.
      const readOnly = { allowedEditOperations: [], geometryType: config.geometryType ?? 'Point' };
      return origo.layerType[type]!({ ...config, ...readOnly, type }, viewer);
    };
    origo.layerType[offlineType] = factory;
  }
  return () => origo.ui.Component({ name: 'offline', onAdd() {} });
}
