import { parseSrs, type Srs } from '../crs';
import { ServiceError } from '../protocol';
import type { Table } from '../table';
import { childrenNamed, firstChild, type XmlElement } from '../xml';
import { allOf, anyOf, compares, hasId, inBox, isLike, isNull, not } from './conditions';
import type { Condition, Operator } from './conditions';
import { readPositions } from './gml';

const COMPARISONS: Record<string, Operator> = {
  PropertyIsEqualTo: '=',
  PropertyIsNotEqualTo: '<>',
  PropertyIsLessThan: '<',
  PropertyIsLessThanOrEqualTo: '<=',
  PropertyIsGreaterThan: '>',
  PropertyIsGreaterThanOrEqualTo: '>=',
};
const IDS = ['FeatureId', 'GmlObjectId', 'ResourceId'];
const PROPERTY = ['PropertyName', 'ValueReference'];

/** Compiles a `Filter` element of any version. */
export function ogcFilter(element: XmlElement, table: Table, srs: Srs): Condition {
  const operands = () => element.children.map((operand) => ogcFilter(operand, table, srs));
  const property = () => firstChild(element, ...PROPERTY).text;
  const literal = () => firstChild(element, 'Literal').text;
  const { name, attributes } = element;

  if (IDS.includes(name)) return hasId([attributes.fid ?? attributes.id ?? attributes.rid ?? '']);
  if (Object.hasOwn(COMPARISONS, name)) return compares(table, property(), COMPARISONS[name]!, literal());
  switch (name) {
    case 'Filter':
    case 'Or':
      return anyOf(operands());
    case 'And':
      return allOf(operands());
    case 'Not':
      return not(allOf(operands()));
    case 'PropertyIsNull':
    case 'PropertyIsNil':
      return isNull(table, property());
    case 'PropertyIsLike':
      return isLike(table, property(), literal(), attributes.wildCard, attributes.singleChar);
    case 'BBOX': {
      const box = firstChild(element, 'Envelope', 'Box');
      const { srsName } = box.attributes;
      const geometry = childrenNamed(element, ...PROPERTY)[0]?.text;
      return inBox(table, readPositions(box, 2, 2).flat(), srsName ? parseSrs(srsName) : srs, geometry);
    }
    // Both are judged by the bounds of the polygon, which is exact for points in a rectangle.
    case 'Within':
    case 'Intersects': {
      const polygon = firstChild(element, 'Polygon');
      const ring = firstChild(firstChild(polygon, 'exterior', 'outerBoundaryIs'), 'LinearRing');
      const axes = [0, 1].map((axis) => readPositions(ring, 2, 4).map((position) => position[axis]!));
      const bounds = [Math.min, Math.max].flatMap((pick) => axes.map((values) => pick(...values)));
      const { srsName } = polygon.attributes;
      return inBox(table, bounds, srsName ? parseSrs(srsName) : srs, property());
    }
    default:
      throw new ServiceError(`The demo server does not support the filter ${name}`);
  }
}
