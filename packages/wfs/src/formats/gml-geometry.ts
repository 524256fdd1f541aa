import type { SourceFeature } from '@offline/core';
import type { XmlElement } from '@offline/ogc';
import type { Geometry, Position } from 'geojson';

/** Carries the name of what GeoJSON cannot hold. */
class Unsupported extends Error {}

interface Frame {
  readonly northFirst: boolean;
  /** The bounds or the CRS have three dimensions. */
  readonly expectsHeights: boolean;
  /** As the geometry itself states it. */
  readonly dimension?: number;
}

const NOTES = new Set(['name', 'description', 'identifier', 'metaDataProperty', 'descriptionReference']);

/** A geometry that cannot be held exactly is named, never approximated. */
export function readGeometry(
  element: XmlElement,
  frame: Frame,
): Pick<SourceFeature, 'geometry' | 'unsupportedGeometry'> {
  try {
    const geometry = geometryOf(element, frame);
    return { geometry: isEmpty(geometry) ? null : geometry };
  } catch (error) {
    if (error instanceof Unsupported) return { geometry: null, unsupportedGeometry: error.message };
    throw error;
  }
}

function isEmpty(geometry: Geometry): boolean {
  return (geometry.type === 'GeometryCollection' ? geometry.geometries : geometry.coordinates).length === 0;
}

function geometryOf(element: XmlElement, outer: Frame): Geometry {
  const frame = within(element, outer);
  switch (element.name) {
    case 'Point':
      return { type: 'Point', coordinates: pointOf(element, frame) };
    case 'LineString':
    case 'LinearRing':
    case 'Curve':
    case 'CompositeCurve':
    case 'OrientableCurve':
      return { type: 'LineString', coordinates: lineOf(element, frame) };
    case 'Polygon':
    case 'Surface': {
      const polygons = polygonsOf(element, frame);
      return polygons.length > 1
        ? { type: 'MultiPolygon', coordinates: polygons }
        : { type: 'Polygon', coordinates: polygons[0] ?? [] };
    }
    case 'MultiPoint': {
      const points = members(element).map((member) => pointOf(member, frame));
      return { type: 'MultiPoint', coordinates: points.filter(hasContent) };
    }
    case 'MultiLineString':
    case 'MultiCurve': {
      const lines = members(element).map((member) => lineOf(member, frame));
      return { type: 'MultiLineString', coordinates: lines.filter(hasContent) };
    }
    case 'MultiPolygon':
    case 'MultiSurface':
    case 'CompositeSurface':
      return { type: 'MultiPolygon', coordinates: polygonsOf(element, frame) };
    case 'MultiGeometry':
    case 'GeometryCollection': {
      const geometries = members(element).map((member) => geometryOf(member, frame));
      return { type: 'GeometryCollection', geometries: geometries.filter((each) => !isEmpty(each)) };
    }
    default:
      throw new Unsupported(element.name);
  }
}

const hasContent = (list: readonly unknown[]) => list.length > 0;
const parts = (element: XmlElement) => element.children.filter(({ name }) => !NOTES.has(name));

/** What lies inside wrappers such as surfaceMember, curveMembers, segments, patches and exterior. */
function members(element: XmlElement): XmlElement[] {
  return parts(element).flatMap((wrapper) => {
    if (wrapper.children.length > 0) return wrapper.children;
    if (wrapper.attributes.href) throw new Unsupported('linked geometry');
    if (wrapper.text.trim()) throw new Unsupported(`malformed ${element.name}`);
    return [];
  });
}

function within({ attributes }: XmlElement, frame: Frame): Frame {
  const dimension = attributes.srsDimension ?? attributes.dimension;
  return dimension ? { ...frame, dimension: Number(dimension) } : frame;
}

function pointOf(element: XmlElement, frame: Frame): Position {
  const [position = [], surplus] = positionsOf(element, frame);
  if (element.name !== 'Point' || surplus) throw new Unsupported('malformed Point');
  return position;
}

function lineOf(element: XmlElement, outer: Frame): Position[] {
  const frame = within(element, outer);
  switch (element.name) {
    case 'LineString':
    case 'LinearRing':
    case 'LineStringSegment':
      return positionsOf(element, frame);
    case 'Curve':
    case 'CompositeCurve':
    case 'OrientableCurve':
    case 'Ring': {
      const line = joined(members(element).map((member) => lineOf(member, frame)));
      return element.attributes.orientation === '-' ? line.reverse() : line;
    }
    default:
      throw new Unsupported(element.name);
  }
}

function joined(pieces: readonly Position[][]): Position[] {
  const line: Position[] = [];
  for (const piece of pieces.filter(hasContent)) {
    const end = line.pop();
    if (end?.some((value, axis) => value !== piece[0]?.[axis])) throw new Unsupported('curve with a gap');
    for (const position of piece) line.push(position);
  }
  return line;
}

function polygonsOf(element: XmlElement, outer: Frame): Position[][][] {
  const frame = within(element, outer);
  switch (element.name) {
    case 'Polygon':
    case 'PolygonPatch':
    case 'Triangle':
    case 'Rectangle': {
      const isInner = ({ name }: XmlElement) => Number(name.startsWith('in'));
      const children = parts(element).sort((a, b) => isInner(a) - isInner(b));
      const rings = members({ ...element, children }).map((ring) => lineOf(ring, frame));
      return [rings.filter(hasContent)].filter(hasContent);
    }
    case 'Surface':
    case 'CompositeSurface':
    case 'MultiPolygon':
    case 'MultiSurface':
      return members(element).flatMap((member) => polygonsOf(member, frame));
    default:
      throw new Unsupported(element.name);
  }
}

function positionsOf(element: XmlElement, outer: Frame): Position[] {
  const lists = parts(element).map((part): Position[] => {
    const frame = within(part, outer);
    switch (part.name) {
      case 'pos':
        return [words(part.text)].filter(hasContent).map((tuple) => positionOf(tuple, frame));
      case 'posList':
        return posList(part, frame, element.name === 'LinearRing');
      case 'coordinates':
        return tuples(part).map((tuple) => positionOf(tuple, frame));
      case 'coord':
        return [
          positionOf(
            part.children.map(({ text }) => text.trim()),
            frame,
          ),
        ];
      case 'pointProperty':
      case 'pointRep':
        return members({ ...element, children: [part] }).map((point) => pointOf(point, frame));
      default:
        throw new Unsupported(`${element.name} with ${part.name}`);
    }
  });
  return lists.length === 1 ? (lists[0] as Position[]) : lists.flat();
}

const words = (text: string): string[] => text.match(/\S+/g) ?? [];

function posList({ text, attributes }: XmlElement, frame: Frame, isRing: boolean): Position[] {
  const numbers = words(text);
  if (numbers.length === 0) return [];
  const dimension =
    frame.dimension ??
    (numbers.length / Number(attributes.count) || unstatedDimension(numbers, frame, isRing));
  if (!Number.isInteger(dimension) || dimension < 2 || numbers.length % dimension !== 0) {
    throw new Unsupported('malformed posList');
  }
  // GeoServer states three dimensions for a line with measures, and gives two.
  if (frame.dimension !== 2 && isCutWrongly(numbers, dimension))
    throw new Unsupported('posList of unclear dimension');
  return Array.from({ length: numbers.length / dimension }, (_, i) =>
    positionOf(numbers.slice(i * dimension, (i + 1) * dimension), frame),
  );
}

function unstatedDimension(list: readonly string[], { expectsHeights }: Frame, isRing: boolean): number {
  if (list.length % 3 !== 0 || list.length < 6) return 2;
  const closes = (size: number) =>
    list.length % size === 0 && [0, 1].every((axis) => Number(list[axis]) === Number(list.at(axis - size)));
  if (isRing && closes(2) !== closes(3)) return closes(2) ? 2 : 3;
  return expectsHeights ? 3 : 2;
}

const JUMP_FACTOR = 100;

/** A list that is cut up wrongly mixes its axes, and so jumps about far more than when cut the other way. */
function isCutWrongly(list: readonly string[], dimension: number): boolean {
  const other = dimension === 2 ? 3 : 2;
  if (list.length % other !== 0) return false;
  const numbers = list.map(Number);
  const lengthIn = (size: number) =>
    numbers.reduce((sum, value, i) => sum + Math.abs(value - (numbers[i - size] ?? value)), 0);
  const rival = lengthIn(other);
  return rival > 0 && lengthIn(dimension) > JUMP_FACTOR * rival;
}

function tuples({ text, attributes: { decimal = '.', cs = ',', ts = ' ' } }: XmlElement): string[][] {
  const split = (list: string, separator: string) =>
    separator.trim() ? list.split(separator).map((item) => item.trim()) : words(list);
  // "1, 2 3, 4" is two positions.
  const tight = cs.trim() ? split(text, cs).join(cs) : text;
  return split(tight, ts)
    .filter(Boolean)
    .map((tuple) => split(tuple, cs).map((number) => number.replace(decimal, '.')));
}

function positionOf(tuple: readonly string[], { northFirst }: Frame): Position {
  if (tuple.length > 3) throw new Unsupported('geometry with measures');
  const x = Number(tuple[northFirst ? 1 : 0] || NaN);
  const y = Number(tuple[northFirst ? 0 : 1] || NaN);
  // GeoServer writes a missing height as NaN.
  const z = tuple[2] === undefined || /^nan$/i.test(tuple[2]) ? undefined : Number(tuple[2] || NaN);
  if (!Number.isFinite(x + y + (z ?? 0))) throw new Unsupported('malformed coordinates');
  return z === undefined ? [x, y] : [x, y, z];
}
