import type { Feature } from '@offline/core';
import type OlFeature from 'ol/Feature.js';
import type GeoJSON from 'ol/format/GeoJSON.js';
import type { Geometry, GeometryCollection, SimpleGeometry } from 'ol/geom.js';
import type VectorSource from 'ol/source/Vector.js';
import type { Display } from '../shared/display';
import { reporter, type BridgeOptions } from '../shared/options';

export interface SourceDisplayOptions extends BridgeOptions {
  /** The host's `ol/Feature`. */
  readonly Feature: typeof OlFeature;
  /** The host's `ol/format/GeoJSON`. */
  readonly GeoJSON: typeof GeoJSON;
  /** The property that holds a feature's geometry; `geometry` by default. */
  readonly geometryName?: string;
  /** The properties to put on the map's feature; the stored ones by default. */
  readonly propertiesOf?: (stored: Feature) => Feature['properties'];
  /** Called when a feature has been made from the stored one, or brought up to date with it. */
  readonly onShown?: (feature: OlFeature, stored: Feature) => void;
}

export function sourceDisplay(source: VectorSource, options: SourceDisplayOptions): Display {
  const { Feature, GeoJSON, geometryName = 'geometry' } = options;
  const format = new GeoJSON();
  /** Any other property was put on the feature by the app, and stays. */
  const fields = new Set<string>();

  const report = reporter(options);

  /** OpenLayers calls the app's listeners from inside each change. One that throws must not leave the map stale. */
  function attempt(change: () => unknown): void {
    try {
      change();
    } catch (error) {
      report(error);
    }
  }

  function fill(target: OlFeature, stored: Feature): void {
    const { geometry } = stored;
    const properties = options.propertiesOf?.(stored) ?? stored.properties;
    for (const field of Object.keys(properties)) if (field !== geometryName) fields.add(field);
    for (const field of fields) {
      attempt(() =>
        Object.hasOwn(properties, field) ? target.set(field, properties[field]) : target.unset(field),
      );
    }
    const next = (geometry && format.readGeometry(geometry)) ?? undefined;
    if (!sameGeometry(target.getGeometry(), next)) attempt(() => target.setGeometry(next));
    attempt(() => options.onShown?.(target, stored));
  }

  function create(feature: Feature): OlFeature {
    const created = new Feature();
    created.setGeometryName(geometryName);
    created.setId(feature.id);
    fill(created, feature);
    return created;
  }

  return {
    ids: () => source.getFeatures().flatMap((feature) => feature.getId()?.toString() ?? []),
    has: (id) => source.getFeatureById(id) !== null,
    put(features) {
      const added: OlFeature[] = [];
      for (const feature of features) {
        const shown = source.getFeatureById(feature.id);
        if (shown) fill(shown, feature);
        else added.push(create(feature));
      }
      if (added.length > 0) attempt(() => source.addFeatures(added));
    },
    remove(ids) {
      const remaining = () => ids.flatMap((id) => source.getFeatureById(id) ?? []);
      attempt(() => source.removeFeatures(remaining()));
      for (const feature of remaining()) attempt(() => source.removeFeature(feature));
    },
    rename(id, newId) {
      const feature = source.getFeatureById(id);
      if (feature) attempt(() => setId(source, feature, newId));
    },
  };
}

export function setId(source: VectorSource, feature: OlFeature, id: string): void {
  const copy = source.getFeatureById(id);
  if (copy && copy !== feature) source.removeFeature(copy);
  feature.setId(id);
}

function sameGeometry(a: Geometry | undefined, b: Geometry | undefined): boolean {
  return a && b ? JSON.stringify(shapeOf(a)) === JSON.stringify(shapeOf(b)) : !a && !b;
}

function shapeOf(geometry: Geometry): unknown {
  const type = geometry.getType();
  return type === 'GeometryCollection'
    ? (geometry as GeometryCollection).getGeometries().map(shapeOf)
    : [type, (geometry as SimpleGeometry).getCoordinates()];
}
