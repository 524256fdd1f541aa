import type { Extent } from '@offline/core';
import type Geometry from 'ol/geom/Geometry.js';
import type { Editor, Viewer } from '../origo';
import { emit } from './editor-events';
import type { LayerEdits } from './layer-edits';

const editorOf = (viewer: Viewer) => (viewer.getControlByName('editor') as Editor | null) ?? undefined;

/** Whether Origo's editor can do this in the layer. It cannot reach the features inside clusters. */
export function editorCan(
  viewer: Viewer,
  operation: 'create' | 'updateAttributes',
  { config, source }: LayerEdits,
): boolean {
  const layer = viewer.getLayer(config.name);
  const allowed = layer?.get('allowedEditOperations') as string[] | undefined;
  const isEditable = config.editable === true || (config.isTable === true && operation !== 'create');
  const isReached = editorOf(viewer) !== undefined && layer?.get('source') === source;
  return isEditable && isReached && (allowed?.includes(operation) ?? true);
}

/** The editor's own methods fail until it has been turned on, and its save button must be in sight. */
function turnOn(viewer: Viewer, { config }: LayerEdits): Editor | undefined {
  const editor = editorOf(viewer);
  viewer.dispatch('toggleClickInteraction', { name: 'editor', active: true });
  if (config.isTable) return editor;
  viewer.getLayer(config.name)?.setVisible(true);
  editor?.changeActiveLayer(config.name);
  emit('toggleEdit', { tool: 'edit', currentLayer: config.name });
  return editor;
}

/** Opens a stored feature's form. The map must show `extent`, or it would let go of the feature again. */
export async function openForm(
  viewer: Viewer,
  layer: LayerEdits,
  id: string,
  extent?: Extent,
): Promise<void> {
  const { binding } = await layer.connection;
  await binding.refresh([id]);
  if (!layer.source.getFeatureById(id)) await binding.load(extent);
  if (layer.source.getFeatureById(id)) turnOn(viewer, layer)?.editFeatureAttributes(id, layer.config.name);
}

/** As if the user had drawn it: with the layer's default values, `autoSave` and `autoForm`. */
export async function addFeature(viewer: Viewer, layer: LayerEdits, geometry: Geometry): Promise<void> {
  await turnOn(viewer, layer)?.createFeature(layer.config.name, geometry);
}
