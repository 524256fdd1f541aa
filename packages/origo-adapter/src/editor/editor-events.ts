// Origo's editor is reached through events on `document`. This file knows their names and shapes.
import type OlFeature from 'ol/Feature.js';

export type Action = 'insert' | 'update' | 'delete';
export const ACTIONS: readonly Action[] = ['insert', 'update', 'delete'];

export interface EditorEvents {
  /** An edit is made (`pending`, one feature) or is saved (`finished`, a list). `isReminder` marks our own. */
  changeFeature: { layerName: string; action: Action } & (
    | { status: 'pending'; feature: OlFeature; before?: OlFeature; isReminder?: true }
    | { status: 'finished'; feature: OlFeature[] }
  );
  /** The editor saves a layer whose type is `OFFLINE`. A deleted feature is a stand-in with only the id. */
  changeOfflineEdits: { layerName: string; edits: Record<Action, OlFeature[] | null> };
  editsChange: { edits: 0 | 1 };
  toggleEdit: { tool: 'save' } | { tool: 'edit'; currentLayer: string };
  /** Comes just before the edits of an undo or redo. Origo has those after 2.10.0. */
  undoStackChanged: { change: 'edit' | 'undo' | 'redo' };
}

export function listen<Name extends keyof EditorEvents>(
  name: Name,
  listener: (detail: EditorEvents[Name]) => void,
  signal: AbortSignal,
): void {
  document.addEventListener(name, (event) => listener((event as CustomEvent<EditorEvents[Name]>).detail), {
    signal,
  });
}

export function emit<Name extends keyof EditorEvents>(name: Name, detail: EditorEvents[Name]): void {
  document.dispatchEvent(new CustomEvent(name, { detail }));
}

export function isFormOpen(): boolean {
  return document.getElementById('o-form') !== null;
}

/** Rehearses a save of a feature that does not exist, to learn whether this editor hands its saves over. */
export function editorHandsOverSaves(layerName: string, feature: OlFeature): boolean {
  const rehearsal = new AbortController();
  let handedOver = false;
  let cleared = false;
  listen('changeOfflineEdits', () => (handedOver = true), rehearsal.signal);
  listen('editsChange', ({ edits }) => (cleared = edits === 0), rehearsal.signal);

  feature.setId('offline-rehearsal');
  emit('changeFeature', { layerName, action: 'update', status: 'pending', feature, isReminder: true });
  emit('toggleEdit', { tool: 'save' });
  emit('changeFeature', { layerName, action: 'update', status: 'finished', feature: [feature] });
  rehearsal.abort();
  return handedOver && cleared;
}

/** Whether the only open form is of a feature that was unsaved when it opened, and has nothing typed in it. */
export function isFormWaitingForSave(layerName: string): boolean {
  const [form, ...others] = document.querySelectorAll('#o-form');
  const notice =
    document.getElementById(`o-relatedtables-form-${layerName}`)?.querySelector('h3') ??
    document.getElementById(`o-attach-form-${layerName}`)?.querySelector('p');
  if (!form || others.length > 0 || !notice) return false;
  const inputs = [...form.querySelectorAll<HTMLInputElement>('input, textarea')];
  return (
    inputs.every((input) => input.value === input.defaultValue && input.checked === input.defaultChecked) &&
    [...form.querySelectorAll('select')].every(({ selectedIndex }) => selectedIndex === 0)
  );
}

/** Origo offers to remove a new feature only in its first form. The button works on whichever form is open. */
export function keepingRemoveButton(layerName: string, reopenForm: () => void): void {
  const buttonOf = (action: string) => document.getElementById(`o-${action}-button-${layerName}`);
  const [remove, save] = [buttonOf('abort'), buttonOf('save') as HTMLInputElement | null];
  reopenForm();
  const newSave = buttonOf('save');
  if (!remove || !save || !newSave) return;
  Object.assign(newSave, { value: save.value, ariaLabel: save.ariaLabel, className: save.className });
  newSave.after(remove);
}
