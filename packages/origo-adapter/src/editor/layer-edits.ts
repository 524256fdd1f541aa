import {
  isTemporaryId,
  type Feature,
  type FeatureInput,
  type FeatureLayer,
  type Schema,
} from '@offline/core';
import type { FeatureBinding } from '@offline/maps/ol-glue';
import type OlFeature from 'ol/Feature.js';
import type GeoJSON from 'ol/format/GeoJSON.js';
import type VectorSource from 'ol/source/Vector.js';
import type { LayerConfig } from '../config/config';
import { sameGeometry, type Values } from './changes';
import { emit, isFormOpen, type Action } from './editor-events';
import { FeatureHistory } from './feature-history';
import { isUntouched } from './form-values';
import { LocalTimes } from './local-times';

/** The user's latest wish for one feature. Each edit makes a new one, which tells a save that it was overtaken. */
export interface Unsaved {
  readonly feature: OlFeature;
  readonly exists: boolean;
}

export interface Connection {
  readonly stored: FeatureLayer;
  readonly binding: FeatureBinding;
}

/** One layer's side of the editor: which of its features are unsaved, and what is on disk for each. */
export class LayerEdits {
  readonly unsaved = new Map<string, Unsaved>();
  /** Ids of new features whose save has not yet been reported back. */
  readonly arriving = new Set<string>();
  schema: Schema | undefined;
  times: LocalTimes;
  readonly connection: Promise<Connection>;
  readonly #histories = new WeakMap<OlFeature, FeatureHistory>();
  #lent: readonly Feature[] = [];

  constructor(
    readonly config: LayerConfig,
    readonly source: VectorSource,
    readonly format: GeoJSON,
    connect: (edits: LayerEdits) => Promise<Connection>,
  ) {
    this.times = new LocalTimes(config);
    this.connection = connect(this);
  }

  /** An open form holds every feature in the map: it writes back the values that it was opened with. */
  isHeld(id: string): boolean {
    if (this.unsaved.has(id) || this.arriving.has(id)) return true;
    return isFormOpen() && this.source.getFeatureById(id) !== null;
  }

  /** An edited feature can be on the undo stack. */
  isInUse(feature: OlFeature): boolean {
    return this.#histories.get(feature)?.edited ?? false;
  }

  propertiesOf({ properties }: Feature): Feature['properties'] {
    return this.times.forForm(properties, this.schema);
  }

  shown(feature: OlFeature, stored: Feature): void {
    const values = this.#withKeys(feature, {
      geometry: stored.geometry,
      properties: this.propertiesOf(stored),
    });
    this.#ensureHistory(feature, values).shownAs(values, stored);
  }

  /**
   * A stored feature for a popup. Origo hands a popup's feature on to the editor, so the copy gets a history too.
   * Without one, an edit of it would be saved as a new feature.
   */
  copyOf(stored: Feature): OlFeature {
    const copy = this.format.readFeature({ ...stored, properties: this.propertiesOf(stored) }) as OlFeature;
    this.shown(copy, stored);
    return copy;
  }

  /** The same, where Origo makes the copies itself from GeoJSON. */
  lend(features: readonly Feature[]): Feature[] {
    this.#lent = features;
    return features.map((stored) => ({ ...stored, properties: this.propertiesOf(stored) }));
  }

  saved(feature: OlFeature, values: Values, changes: FeatureInput): void {
    this.#ensureHistory(feature, values).savedAs(this.#withKeys(feature, values), changes);
  }

  #ensureHistory(feature: OlFeature, values: Values): FeatureHistory {
    const history = this.#histories.get(feature) ?? new FeatureHistory(values);
    this.#histories.set(feature, history);
    return history;
  }

  /** Until a new parent is synced, the store keeps its temporary id in its children. Origo looks for its key. */
  #withKeys(feature: OlFeature, { geometry, properties }: Values): Values {
    const id = idOf(feature);
    if (!isTemporaryId(id)) return { geometry, properties };
    const awaited = (this.config.relatedLayers ?? []).flatMap(({ PK }) =>
      PK && this.generates(PK) ? PK : [],
    );
    const keys = Object.fromEntries(awaited.map((name) => [name, id]));
    feature.setProperties(keys);
    return { geometry, properties: { ...properties, ...keys } };
  }

  generates(field: string): boolean {
    return this.schema?.fields.some(({ name, generated }) => name === field && generated) ?? false;
  }

  historyOf(feature: OlFeature): FeatureHistory | undefined {
    return this.#histories.get(feature);
  }

  edited(feature: OlFeature, action: Action, { isUndo = false } = {}): Unsaved {
    const unsaved = { feature, exists: action !== 'delete' };
    this.unsaved.set(idOf(feature), unsaved);
    const lent = !this.#histories.has(feature) && this.#lent.find(({ id }) => id === idOf(feature));
    if (lent) this.shown(feature, lent);
    const history = this.#histories.get(feature);
    if (history) history.edited = true;
    if (history && isUndo) this.#put(feature, history.correctionsFor(this.valuesOf(feature)));
    return unsaved;
  }

  /** What it takes to get from the disk to the wish. */
  actionFor({ feature, exists }: Unsaved): Action | undefined {
    const history = this.#histories.get(feature);
    const onDisk = history !== undefined && !history.deleted;
    if (exists) return onDisk ? 'update' : 'insert';
    return onDisk ? 'delete' : undefined;
  }

  isOnDisk(unsaved: Unsaved): boolean {
    const saved = this.#histories.get(unsaved.feature)?.saved;
    const action = this.actionFor(unsaved);
    if (action !== 'update' || !saved) return !action;
    const { geometry, properties } = this.valuesOf(unsaved.feature);
    const isSaved = ([name, value]: [string, unknown]) => isUntouched(saved.properties[name], value);
    return sameGeometry(saved.geometry, geometry) && Object.entries(properties).every(isSaved);
  }

  /** Reminds the editor of an edit that it has lost track of. */
  announce(unsaved: Unsaved): void {
    const { feature } = unsaved;
    const action = this.actionFor(unsaved);
    if (!action) return;
    this.unsaved.set(idOf(feature), unsaved);
    const before = feature.clone();
    this.#put(before, this.#histories.get(feature)?.saved ?? {});
    const layerName = this.config.name;
    emit('changeFeature', { layerName, action, status: 'pending', feature, before, isReminder: true });
  }

  finish(feature: OlFeature, action: Action): void {
    emit('changeFeature', { layerName: this.config.name, action, status: 'finished', feature: [feature] });
  }

  valuesOf(feature: OlFeature): Values {
    const { [feature.getGeometryName()]: _geometry, ...properties } = feature.getProperties();
    const geometry = feature.getGeometry();
    return {
      geometry: geometry ? this.format.writeGeometryObject(geometry) : null,
      properties,
    };
  }

  #put(feature: OlFeature, { geometry, properties }: FeatureInput): void {
    feature.setProperties(properties ?? {});
    if (geometry !== undefined)
      feature.setGeometry(geometry ? this.format.readGeometry(geometry) : undefined);
  }
}

export function idOf(feature: OlFeature): string {
  return String(feature.getId());
}
