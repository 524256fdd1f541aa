import { element, type XmlContent, type XmlNode } from '@offline/ogc';
import type { Geometry, Position } from 'geojson';
import type { Details } from '../details';
import { DIALECTS } from '../dialect';
import { positionsIn } from '../formats/positions';

/** GML 2, 3.1 or 3.2, by the WFS version. `id` must be unique in the request. */
export function encodeGeometry(geometry: Geometry, details: Details, id: string): XmlNode {
  const { version, northFirst, srsName = '' } = details;
  const isGml2 = version === '1.0.0';
  const srsDimension = !isGml2 && positionsIn(geometry)[0]?.length === 3 ? '3' : undefined;
  const oldMultis =
    isGml2 ||
    (version === '1.1.0' && (details.geometry?.gml2Multi || DIALECTS[details.server].needsGml2Multis));
  let count = 0;

  const gml = (name: string, content: XmlContent, attributes = {}) =>
    element(`gml:${name}`, content, attributes);

  function coordinates(positions: readonly Position[], name = 'posList'): XmlNode {
    const tuples = positions.map(([x, y, ...z]) =>
      (northFirst ? [y, x, ...z] : [x, y, ...z]).join(isGml2 ? ',' : ' '),
    );
    return gml(isGml2 ? 'coordinates' : name, tuples.join(' '), { srsDimension });
  }

  function ring(positions: readonly Position[], index: number): XmlNode {
    const [outer, inner] = isGml2 ? ['outerBoundaryIs', 'innerBoundaryIs'] : ['exterior', 'interior'];
    return gml(index === 0 ? outer : inner, gml('LinearRing', coordinates(positions)));
  }

  function encode(part: Geometry, rootAttributes = {}): XmlNode {
    const attributes = { ...rootAttributes, 'gml:id': version === '2.0.0' ? `${id}.${count++}` : undefined };
    const multi = (name: string, member: string, parts: readonly Geometry[]) =>
      gml(
        name,
        parts.map((each) => gml(member, encode(each))),
        attributes,
      );

    switch (part.type) {
      case 'Point':
        return gml('Point', coordinates([part.coordinates], 'pos'), attributes);
      case 'LineString':
        return gml('LineString', coordinates(part.coordinates), attributes);
      case 'Polygon':
        return gml('Polygon', part.coordinates.map(ring), attributes);
      case 'MultiPoint':
        return multi(
          'MultiPoint',
          'pointMember',
          part.coordinates.map((coordinates) => ({ type: 'Point', coordinates })),
        );
      case 'MultiLineString': {
        const lines = part.coordinates.map((coordinates): Geometry => ({ type: 'LineString', coordinates }));
        return oldMultis
          ? multi('MultiLineString', 'lineStringMember', lines)
          : multi('MultiCurve', 'curveMember', lines);
      }
      case 'MultiPolygon': {
        const polygons = part.coordinates.map((coordinates): Geometry => ({ type: 'Polygon', coordinates }));
        return oldMultis
          ? multi('MultiPolygon', 'polygonMember', polygons)
          : multi('MultiSurface', 'surfaceMember', polygons);
      }
      case 'GeometryCollection':
        return multi('MultiGeometry', 'geometryMember', part.geometries);
    }
  }

  return encode(geometry, { srsName, srsDimension });
}
