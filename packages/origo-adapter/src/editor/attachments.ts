import { isTemporaryId } from '@offline/core';
import type Select from 'ol/interaction/Select.js';
import type { MapContext } from '../map-context';
import { h } from '../ui/dom';
import { idOf } from './layer-edits';

/** Attachments go straight to the server under the feature's id, where one with a temporary id would be lost. */
export function withholdAttachments({ viewer, editor, texts }: MapContext): void {
  for (const [name, layer] of editor.layers) {
    const section = document.getElementById(`o-attach-form-${name}`);
    const key = layer.config.attachments?.foreignKey;
    if (!section || (key !== undefined && !layer.generates(key))) continue;

    const selected = viewer
      .getMap()
      .getInteractions()
      .getArray()
      .flatMap(
        (interaction) =>
          (interaction as Partial<Pick<Select, 'getFeatures'>>).getFeatures?.().getArray() ?? [],
      )
      .filter((feature) => layer.source.hasFeature(feature));
    // A form does not tell whose it is. With nothing selected, as for a child, it may be any feature's.
    const candidates = selected.length > 0 ? selected : layer.source.getFeatures();
    if (candidates.some((feature) => isTemporaryId(idOf(feature)))) {
      section.replaceWith(h('p', { lang: texts.locale }, texts.t('syncBeforeAttaching')));
    }
  }
}
