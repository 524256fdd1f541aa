import { guardUnsavedWork } from '@offline/app-shell';
import type { Feature, FeatureInput, FeatureLayer, Field, Value } from '@offline/core';
import OlFeature from 'ol/Feature.js';
import GeoJSON from 'ol/format/GeoJSON.js';
import Modify from 'ol/interaction/Modify.js';
import VectorLayer from 'ol/layer/Vector.js';
import type OlMap from 'ol/Map.js';
import VectorSource from 'ol/source/Vector.js';
import { byId, create } from './dom';
import { messageOf } from './format';
import type { Photos } from './photos';
import { COLOURS, featureStyle, titleOf } from './styles';

/** A stored feature, or one that has just been drawn. */
type Subject = Feature | (Pick<Feature, 'geometry' | 'properties'> & { id?: undefined });

export interface Editor {
  /** Whether it holds changes that are not saved. */
  readonly isDirty: boolean;
  /** `save` takes only what the user changed. Unsaved changes in the form are never replaced. */
  open(subject: Subject, save: (changes: FeatureInput) => Promise<unknown>): Promise<void>;
}

const INPUT_TYPES: Partial<Record<Field['type'], string>> = {
  integer: 'number',
  number: 'number',
  date: 'date',
};

/** A form made from the layer's schema, and a copy of the geometry to drag. */
export function createEditor(layer: FeatureLayer, map: OlMap, photos?: Photos): Editor {
  const form = byId<HTMLFormElement>('editor');
  const format = new GeoJSON();
  const sketches = new VectorSource();
  map.addLayer(new VectorLayer({ source: sketches, style: featureStyle(COLOURS.selected), zIndex: 2 }));
  const modify = new Modify({ source: sketches, pixelTolerance: 14 });
  map.addInteraction(modify);

  let isMoved = false;
  let changedFields = new Map<string, string | null>();
  modify.on('modifyend', () => (isMoved = true));

  function close(): void {
    form.hidden = true;
    sketches.clear();
    isMoved = false;
    changedFields = new Map();
  }

  /** The form stays open, with what was typed, until the edit is on disk. */
  async function attempt(edit: () => Promise<unknown>): Promise<void> {
    form.inert = true;
    try {
      await edit();
      close();
    } catch (error) {
      byId('editor-fault').textContent = messageOf(error);
    }
    form.inert = false;
  }

  function fieldRow({ name, type, required }: Field, value: Value | undefined): HTMLElement {
    const input =
      type === 'boolean'
        ? create('select', {}, ...['', 'true', 'false'].map((text) => new Option(text)))
        : create('input', { type: INPUT_TYPES[type] ?? 'text', step: 'any' });
    Object.assign(input, { required, value: String(value ?? '') });
    input.oninput = () => changedFields.set(name, input.value === '' ? null : input.value);
    return create('label', {}, name, input);
  }

  const editor: Editor = {
    get isDirty() {
      return isMoved || changedFields.size > 0;
    },

    async open(subject, save) {
      const { fields = [], readOnly } = (await layer.schema()) ?? {};
      if (editor.isDirty) return byId('close-editor').focus();
      close();
      const { id, geometry, properties } = subject;
      const sketch = geometry && format.readGeometry(geometry);
      if (sketch) sketches.addFeature(new OlFeature(sketch));
      isMoved = id === undefined;

      const editable = fields.filter(({ generated }) => !generated);
      byId('fields').replaceChildren(...editable.map((field) => fieldRow(field, properties[field.name])));
      photos?.showFor(id);
      byId('editor-title').textContent = subject.id === undefined ? 'New feature' : titleOf(subject);
      byId('editor-fault').textContent = readOnly ?? '';
      byId('remove-feature').hidden = id === undefined;
      byId('remove-feature').onclick = () => id && attempt(() => layer.remove(id));
      form.onsubmit = (event) => {
        event.preventDefault();
        const moved = isMoved && sketch ? format.writeGeometryObject(sketch) : undefined;
        void attempt(() => save({ geometry: moved, properties: Object.fromEntries(changedFields) }));
      };
      form.hidden = false;
    },
  };

  byId('close-editor').onclick = close;
  guardUnsavedWork(() => editor.isDirty);
  addEventListener('beforeunload', (event) => editor.isDirty && event.preventDefault());
  return editor;
}
