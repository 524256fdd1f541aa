import type { Extent, Feature, OfflineError } from '@offline/core';
import type { App, OfflineLayer } from '../app';
import { parentsOf } from '../config/feature-options';
import type { LayerEdits } from '../editor/layer-edits';

/** The methods by which Origo asks a WFS source for features, answered from the store. */
export function lookupMethods(app: App, edits: LayerEdits) {
  const { config, source, connection } = edits;
  const read = (features: Feature[]) => features.map((feature) => edits.copyOf(feature));
  // Search results and shared links leave out the layer's part of an id.
  const wholeId = (id: string | number) => `${config.id.split(':').at(-1)}.${id}`;
  const byId = source.getFeatureById.bind(source);

  return {
    getFeatureById: (id: string | number) => byId(id) ?? byId(wholeId(id)),

    /** Origo asks for a parent's children as "FK = key", and then picks them out of what is loaded. */
    async ensureLoaded(filter?: string) {
      const { stored, binding } = await connection;
      const keys = parentsOf(config, app.configs).map(({ relation }) => relation.FK);
      const field = keys.find((key) => filter?.startsWith(`${key} = `));
      if (!filter || field === undefined) return binding.load();
      const where = { [field]: filter.slice(`${field} = `.length) };
      // A key that the field cannot hold, such as the id of a parent that is not saved yet, has no stored children.
      const fits = await stored.query({ where, limit: 0 }).then(
        () => true,
        ({ code }: OfflineError) => code !== 'invalid-option',
      );
      if (fits) await binding.loadWhere(where);
    },

    async getFeatureFromSourceByIds(ids: string | number) {
      const { stored } = await connection;
      const find = async (id: string) => (await stored.get(id)) ?? (await stored.get(wholeId(id))) ?? [];
      return read((await Promise.all(String(ids).split(',').map(find))).flat());
    },

    getFeaturesFromSource: async (extent?: Extent | null) =>
      read(await (await connection).stored.query({ extent: extent ?? undefined })),
  };
}

/** Origo's search and shared links know features by the layer type `WFS`, while its editor needs `OFFLINE`. */
export function offerToSearchAndShare({ viewer, signal }: App, { config, olLayer }: OfflineLayer): void {
  const setType = (type: string) => olLayer.set('type', type, true);
  const whileHandled = () => {
    setType('WFS');
    setTimeout(() => setType('OFFLINE'));
  };
  const options = { capture: true, signal };
  addEventListener('awesomplete-selectcomplete', whileHandled, options);
  addEventListener('click', ({ target }) => isInSearchList(target) && whileHandled(), options);
  // A save can then never meet the wrong type: both of these come before it.
  addEventListener('changeFeature', () => setType('OFFLINE'), options);
  addEventListener('toggleEdit', () => setType('OFFLINE'), options);

  function isInSearchList(target: EventTarget | null): boolean {
    const panels = viewer.getControlByName('search')?.getComponents() ?? [];
    return panels.some((panel) => document.getElementById(panel.getId())?.contains(target as Node));
  }

  viewer.permalink.addParamsToGetMapState(`offline-${viewer.getId()}-${config.name}`, (state) => {
    if (signal.aborted) return;
    const inPopup = viewer.getFeatureinfo().getSelection().id;
    const [inList] = viewer.getSelectionManager().getSelectedItems().getArray();
    const isOurs = inPopup?.startsWith(`${config.name}.`);
    const id = isOurs ? inPopup : inList?.getLayer() === olLayer && inList.getId();
    if (id) state.feature ??= `${config.name}.${id.split('.').at(-1)}`;
  });
}
