import { timeSlicer, type Feature } from '@offline/core';

/** A map library's collection of features. */
export interface Display {
  ids(): string[];
  has(id: string): boolean;
  /** Adds the features, or updates those with the same id in place. */
  put(features: readonly Feature[]): void;
  remove(ids: readonly string[]): void;
  /** Keeps the object when a temporary id gives way to the server's. Without it, the feature is replaced. */
  readonly rename?: (id: string, newId: string) => void;
  /** Those of the ids that the user is working with, such as a selection. They stay when out of view. */
  readonly inUse?: (ids: readonly string[]) => string[];
  /** True while it has too much work queued to be given more. */
  readonly isBehind?: () => boolean;
}

/** What the store holds for each id: nothing, or a feature, whose own id differs once a temporary one is replaced. */
export type Versions = Map<string, Feature | undefined>;

const FEATURES_PER_SLICE = 250;

/** Brings a display up to date in slices, and lets the page draw between them. What an editor holds is postponed. */
export async function applyVersions(
  display: Display,
  versions: Versions,
  editor: { readonly isHeld: (id: string) => boolean; readonly postponed: Set<string> },
  signal: AbortSignal,
): Promise<void> {
  // An editor that holds a feature under its temporary id holds it under the server's too.
  const formerIds = new Map<string, string>();
  const [renamed, gone, current]: [string[], string[], string[]] = [[], [], []];
  for (const [id, feature] of versions) {
    if (feature && feature.id !== id) formerIds.set(feature.id, id);
    (!feature ? gone : feature.id === id ? current : renamed).push(id);
  }

  function isFree(id: string): boolean {
    const isHeld = [id, formerIds.get(id), versions.get(id)?.id].some((each) => each && editor.isHeld(each));
    if (isHeld) editor.postponed.add(id);
    else editor.postponed.delete(id);
    return !isHeld;
  }

  const ids = [...renamed, ...gone, ...current];
  // Finding so many has used up this task.
  if (ids.length > FEATURES_PER_SLICE) await timeSlicer(0)();
  const breathe = timeSlicer();
  for (let start = 0; start < ids.length; start += FEATURES_PER_SLICE) {
    const pause = breathe();
    if (pause) await pause;
    while (!signal.aborted && display.isBehind?.()) await new Promise((resolve) => setTimeout(resolve, 10));
    signal.throwIfAborted();
    const removed: string[] = [];
    const changed = new Map<string, Feature>();
    for (const id of ids.slice(start, start + FEATURES_PER_SLICE).filter(isFree)) {
      const feature = versions.get(id);
      if (feature) changed.set(feature.id, feature);
      if (feature && feature.id !== id) display.rename?.(id, feature.id);
      if (feature?.id !== id && display.has(id)) removed.push(id);
    }
    if (removed.length > 0) display.remove(removed);
    if (changed.size > 0) display.put([...changed.values()]);
  }
}
