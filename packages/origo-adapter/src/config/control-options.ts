import type { Viewer } from '../origo';
import type { Message } from '../texts/texts';

/** The `options` of the `offline` control in index.json. */
export interface ControlOptions {
  readonly autoSync: boolean;
  readonly addHere: boolean;
  /** In metres. A position that is less exact gets a warning. */
  readonly maxAccuracy: number;
  /** The URL of a catalogue of prepared areas, or nothing. */
  readonly packs: string;
}

const DEFAULTS: ControlOptions = { autoSync: false, addHere: true, maxAccuracy: 15, packs: '' };

/** A wrong value is told of, and gives way to the default. */
export function controlOptions(viewer: Viewer, onMistake: (mistake: Message) => void): ControlOptions {
  // Layers are made before the controls are added, so the viewer cannot yet be asked for it by name.
  const given = viewer.getViewerOptions().controls.find(({ name }) => name === 'offline')?.options ?? {};
  const entries = Object.entries(DEFAULTS).map(([option, usual]: [string, unknown]) => {
    const { [option]: value = usual } = given;
    const isRight = typeof value === typeof usual && !(typeof value === 'number' && value <= 0);
    if (!isRight)
      onMistake([
        'mistakeControl',
        { option, usual: JSON.stringify(usual === '' ? 'packs/catalogue.json' : usual) },
      ]);
    return [option, isRight ? value : usual];
  });
  return Object.fromEntries(entries) as ControlOptions;
}
