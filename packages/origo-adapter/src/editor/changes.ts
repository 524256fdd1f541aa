import type { FeatureInput, Schema } from '@offline/core';
import type { Geometry } from 'geojson';
import { attributesOf, type LayerConfig } from '../config/config';
import { isUntouched } from './form-values';

/** What a feature holds at one moment. */
export interface Values {
  readonly geometry: Geometry | null;
  readonly properties: Readonly<Record<string, unknown>>;
}

/**
 * What the user has changed since `saved`. With nothing saved, all that a new feature is given. An empty field of
 * a feature that `isNew` takes whatever the form shows, such as an unticked box.
 */
export function changesOf(
  saved: Values | undefined,
  current: Values,
  config: LayerConfig,
  schema: Schema,
  { isNew = false } = {},
): FeatureInput {
  const attributes = new Map(attributesOf(config).map((attribute) => [attribute.name, attribute]));
  const fields = new Map(schema.fields.map((field) => [field.name, field]));
  const derived = derivedAttributes(config);

  const changed = Object.entries(current.properties).filter(([name, value]) => {
    const field = fields.get(name);
    // A form field that the server lacks is passed on, to be refused aloud. Other properties are Origo's own.
    if (field ? field.generated : !attributes.has(name) || derived.includes(name)) return false;
    if (!saved || (isNew && saved.properties[name] == null)) return value != null && value !== '';
    return !isUntouched(saved.properties[name], value, attributes.get(name));
  });
  const moved = !sameGeometry(saved?.geometry ?? null, current.geometry);
  return { properties: Object.fromEntries(changed), ...(moved && { geometry: current.geometry }) };
}

export function isEmpty({ geometry, properties }: FeatureInput): boolean {
  return geometry === undefined && Object.keys(properties ?? {}).length === 0;
}

export function sameGeometry(a: Geometry | null, b: Geometry | null): boolean {
  return JSON.stringify(shapeOf(a)) === JSON.stringify(shapeOf(b));
}

function shapeOf(geometry: Geometry | null): unknown {
  if (geometry?.type === 'GeometryCollection') return geometry.geometries.map(shapeOf);
  return geometry && [geometry.type, geometry.coordinates];
}

/** Origo's feature info computes these from children and attachments, and leaves them on the feature. */
function derivedAttributes({ relatedLayers = [], attachments }: LayerConfig): (string | undefined)[] {
  return [
    ...relatedLayers.flatMap(({ promoteAttribs = [] }) => promoteAttribs.map(({ parentName }) => parentName)),
    ...(attachments?.groups ?? []).flatMap((group) => [group.linkAttribute, group.fileNameAttribute]),
  ];
}
