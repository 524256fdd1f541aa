import { invalidOption, OfflineError, type Field, type Schema } from '@offline/core';
import { child, children, descendants, type XmlElement } from '@offline/ogc';
import { localName, type GeometryColumn } from '../details';
import { readCount } from '../formats/values';

/** What DescribeFeatureType says about a layer. */
export interface FeatureType {
  readonly namespace?: string;
  readonly prefix?: string;
  readonly fields: readonly Field[];
  /** The fields that are bytes written as text. */
  readonly binary: readonly string[];
  readonly geometry?: GeometryColumn;
  readonly geometryType: Schema['geometryType'];
}

type Kind = Omit<Field, 'name'>;

const signed = (bits: number): Kind => ({
  type: 'integer',
  min: -(2 ** (bits - 1)),
  max: 2 ** (bits - 1) - 1,
});
const unsigned = (bits: number): Kind => ({ type: 'integer', min: 0, max: 2 ** bits - 1 });

/** Any other simple type is text. */
const KINDS = new Map(
  Object.entries<Kind>({
    byte: signed(8),
    short: signed(16),
    int: signed(32),
    long: { type: 'integer' },
    integer: { type: 'integer' },
    unsignedByte: unsigned(8),
    unsignedShort: unsigned(16),
    unsignedInt: unsigned(32),
    unsignedLong: { type: 'integer', min: 0 },
    nonNegativeInteger: { type: 'integer', min: 0 },
    positiveInteger: { type: 'integer', min: 1 },
    nonPositiveInteger: { type: 'integer', max: 0 },
    negativeInteger: { type: 'integer', max: -1 },
    decimal: { type: 'number' },
    double: { type: 'number' },
    float: { type: 'number' },
    boolean: { type: 'boolean' },
    date: { type: 'date' },
    time: { type: 'time' },
    dateTime: { type: 'datetime' },
    // MapServer's type for dates and datetimes alike in GML 3.2.
    TimeInstantType: { type: 'datetime' },
  }),
);

const GEOMETRY_TYPES = new Map(
  Object.entries<NonNullable<Schema['geometryType']>>({
    point: 'Point',
    linestring: 'LineString',
    curve: 'LineString',
    polygon: 'Polygon',
    surface: 'Polygon',
    multipoint: 'MultiPoint',
    multilinestring: 'MultiLineString',
    multicurve: 'MultiLineString',
    multipolygon: 'MultiPolygon',
    multisurface: 'MultiPolygon',
    geometry: 'Geometry',
    multigeometry: 'Geometry',
    geometricprimitive: 'Geometry',
    solid: 'Geometry',
    multisolid: 'Geometry',
  }),
);
const MAX_DERIVATIONS = 10;

/** Undefined if the schema has no such layer, as QGIS Server answers for a wrong name. */
export function readFeatureType(
  root: XmlElement,
  typeName: string,
  geometryName?: string,
): FeatureType | undefined {
  const declared = (kind: string, name = '') =>
    children(root, kind).find(({ attributes }) => attributes.name === localName(name));
  const typeOf = (kind: string, element: XmlElement) =>
    child(element, kind) ?? declared(kind, element.attributes.type);

  function columnsOf(type: XmlElement | undefined, depth = 0): XmlElement[] {
    if (!type || depth > MAX_DERIVATIONS) return [];
    const body =
      child(type, 'complexContent', 'extension') ?? child(type, 'complexContent', 'restriction') ?? type;
    const base = body.name === 'extension' ? declared('complexType', body.attributes.base) : undefined;
    const inherits = body.name === 'extension' && !body.attributes.base?.endsWith('AbstractFeatureType');
    if (inherits && !base && child(root, 'include')) throw elsewhere(typeName);
    return [...columnsOf(base, depth + 1), ...particles(body)];
  }

  function kindOf(name: string | undefined, inline: XmlElement | undefined, depth = 0): Kind {
    const restriction = child(inline ?? declared('simpleType', name), 'restriction');
    if (!restriction || depth > MAX_DERIVATIONS) return KINDS.get(localName(name ?? '')) ?? { type: 'text' };
    const kind = kindOf(restriction.attributes.base, undefined, depth + 1);
    const facet = (facetName: string) => child(restriction, facetName)?.attributes.value;
    const limits =
      kind.type === 'text'
        ? { maxLength: readCount(facet('maxLength') ?? facet('length')) || NaN }
        : { min: Number(facet('minInclusive')), max: Number(facet('maxInclusive')) };
    return {
      ...kind,
      ...Object.fromEntries(Object.entries(limits).filter(([, limit]) => Number.isFinite(limit))),
    };
  }

  const element = declared('element', typeName);
  const type = element && typeOf('complexType', element);
  if (!element && !child(root, 'include')) return undefined;
  if (!type) throw elsewhere(typeName);

  const fields: Field[] = [];
  const binary: string[] = [];
  const geometries: (GeometryColumn & { type: FeatureType['geometryType'] })[] = [];
  for (const column of columnsOf(type)) {
    const {
      ref,
      name = localName(ref ?? ''),
      type: typeRef,
      minOccurs,
      maxOccurs = '1',
      nillable,
    } = column.attributes;
    const complex = typeOf('complexType', column);
    const gmlName = geometryNameOf(typeRef ?? ref ?? descendants(complex, 'element')[0]?.attributes.ref);
    const geometryType = typeRef && complex ? undefined : GEOMETRY_TYPES.get(gmlName);
    if (geometryType) {
      const gml2Multi = gmlName === 'multipolygon' || gmlName === 'multilinestring';
      geometries.push({ name, position: fields.length, gml2Multi, type: geometryType });
    } else if (name) {
      const base = child(complex, 'simpleContent', 'extension')?.attributes.base;
      // Lists and nested values are read as flattened text, which must never be written back.
      if (maxOccurs !== '1' || (complex && !base)) fields.push({ name, type: 'text', generated: true });
      else {
        if (typeRef?.endsWith('Binary')) binary.push(name);
        const required = minOccurs !== '0' && nillable !== 'true' && nillable !== '1';
        fields.push({
          name,
          ...kindOf(base ?? typeRef, child(column, 'simpleType')),
          ...(required && { required }),
        });
      }
    }
  }

  const chosen = geometryName ? geometries.find(({ name }) => name === geometryName) : geometries[0];
  if (geometryName && !chosen) {
    const names = geometries.map(({ name }) => `"${name}"`).join(', ') || 'none';
    throw invalidOption('geometryName', `names no geometry column. The layer has: ${names}`);
  }
  const namespace = root.attributes.targetNamespace;
  const declaration = Object.keys(root.attributes).find(
    (key) => key.startsWith('xmlns:') && root.attributes[key] === namespace,
  );
  return {
    namespace,
    prefix: declaration && localName(declaration),
    fields,
    binary,
    geometry: chosen && { name: chosen.name, position: chosen.position, gml2Multi: chosen.gml2Multi },
    geometryType: chosen?.type ?? null,
  };
}

function elsewhere(typeName: string): OfflineError {
  return new OfflineError(
    'unsupported',
    `the schema of "${typeName}" lies on another server or in another namespace, as with complex features.`,
  );
}

function particles(parent: XmlElement): XmlElement[] {
  return parent.children.flatMap((each) => {
    if (each.name === 'element') {
      return parent.name === 'choice'
        ? { ...each, attributes: { ...each.attributes, minOccurs: '0' } }
        : each;
    }
    return /^(sequence|all|choice)$/.test(each.name) ? particles(each) : [];
  });
}

/** `point` for gml:PointPropertyType, gml:pointProperty and gml:Point. */
function geometryNameOf(reference = ''): string {
  return localName(reference)
    .replace(/^(_|Abstract)|(Property|Association)(Type)?$/g, '')
    .toLowerCase();
}
