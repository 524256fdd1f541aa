import type { FeatureInput } from '@offline/core';
import { sameGeometry, type Values } from './changes';
import { isUntouched } from './form-values';

/** What is on disk for one feature in the map, and what the store has since put in place of the user's view. */
export class FeatureHistory {
  #saved: Values;
  #seen: FeatureInput = {};
  #replaced: { readonly earlier: Values; readonly later: Values }[] = [];
  /** Only an edited feature can be on the undo stack. */
  edited = false;
  /** Set while the feature's delete is on disk. Holds the unsynced update that the delete swallowed. */
  deleted: { readonly swallowed?: FeatureInput } | undefined;

  constructor(saved: Values) {
    this.#saved = saved;
  }

  get saved(): Values {
    return this.#saved;
  }

  /** The version that the user edits, in the store's own values. While the feature is held, the store may be ahead. */
  get seen(): FeatureInput {
    return this.#seen;
  }

  /** The user's own save. */
  savedAs(values: Values, { geometry = this.#seen.geometry, properties }: FeatureInput): void {
    this.#saved = values;
    this.#seen = { geometry, properties: { ...this.#seen.properties, ...properties } };
    this.deleted = undefined;
    this.edited = true;
  }

  /** The store has put its version on the feature. */
  shownAs(values: Values, stored: FeatureInput): void {
    this.#seen = stored;
    const earlier = this.#saved;
    if (this.edited && JSON.stringify(earlier) !== JSON.stringify(values)) {
      this.#replaced.push({ earlier, later: values });
    }
    this.#saved = values;
    this.deleted = undefined;
  }

  /**
   * Undo and redo put back a copy of the whole feature. Whatever in it has since been replaced, as by a
   * colleague's value, is no part of the step. Returns the values to set that right with.
   */
  correctionsFor(restored: Values): FeatureInput {
    const { geometry, properties } = this.#saved;
    const isStale = (name: string) =>
      this.#replaced.some(
        ({ earlier, later }) =>
          !isUntouched(later.properties[name], earlier.properties[name]) &&
          isUntouched(earlier.properties[name], restored.properties[name]),
      );
    const staleGeometry = this.#replaced.some(
      ({ earlier, later }) =>
        !sameGeometry(earlier.geometry, later.geometry) && sameGeometry(earlier.geometry, restored.geometry),
    );
    return {
      properties: Object.fromEntries(Object.entries(properties).filter(([name]) => isStale(name))),
      ...(staleGeometry && { geometry }),
    };
  }
}
