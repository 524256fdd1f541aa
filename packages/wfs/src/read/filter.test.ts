import { child, descendants, parseXml } from '@offline/ogc';
import { expect, it } from 'vitest';
import { schemaOf } from '../testing/schema';
import { filterOf, selection } from './filter';

const URN = 'urn:ogc:def:crs:EPSG::3006';
const extent = [1, 2, 3, 4];
const select = (query, options, details = {}, pasted = {}) =>
  selection(
    query,
    filterOf(options, new Map(Object.entries(pasted))),
    schemaOf({}, { srsName: URN, northFirst: true, ...details }).details,
  );

it('folds the area into CQL, with the filter in parentheses', () => {
  expect(select({ extent }, { filter: 'a=1 OR b=2' })).toEqual({
    CQL_FILTER: `(a=1 OR b=2) AND BBOX("geom",2,1,4,3,'${URN}')`,
  });
});

it('takes a filter from the pasted URL, and leaves it out when told to', () => {
  expect(select({}, {}, {}, { CQL_FILTER: 'a=1' })).toEqual({ CQL_FILTER: '(a=1)' });
  expect(select({ extent, ignoreFilter: true }, {}, {}, { CQL_FILTER: 'a=1' })).toEqual({
    BBOX: `2,1,4,3,${URN}`,
  });
});

it('keeps values as text in every language', () => {
  const oneOf = { field: 'a"b', values: [`x') OR ('1\\`, '</Literal>&'] };
  expect(select({ oneOf }, { filter: 'k=1' }).CQL_FILTER).toBe(
    `(k=1) AND "a""b" IN ('x'') OR (''1\\','</Literal>&')`,
  );
  expect(select({ oneOf }, {}, { server: 'qgis' }).EXP_FILTER).toBe(
    `"a""b" IN ('x'') OR (''1\\\\','</Literal>&')`,
  );
  expect(descendants(parseXml(select({ oneOf }, {}).FILTER), 'Literal').map(({ text }) => text)).toEqual(
    oneOf.values,
  );
});

it('asks for a range of times in several places, in every language', () => {
  const range = { field: 'at', from: '2024-01-01T00:00:00.000Z', before: '2024-01-02T00:00:00.000Z' };
  const query = { extent: [1, 2, 7, 8], places: [extent, [5, 6, 7, 8]], range };
  const box = (corners) => `BBOX("geom",${corners},'${URN}')`;
  expect(select(query, { filter: 'k=1' }, { server: 'geoserver' }).CQL_FILTER).toBe(
    `(k=1) AND "at" >= '${range.from}' AND "at" < '${range.before}' AND ${box('2,1,8,7')} AND (${box('2,1,4,3')} OR ${box('6,5,8,7')})`,
  );
  expect(select(query, {}, { server: 'qgis' }).EXP_FILTER).toMatch(
    /^"at" >= to_datetime\('2024-01-01.*"at" < to_datetime\('2024-01-02.*\(intersects_bbox.* OR intersects_bbox/,
  );
  const names = (server) =>
    child(parseXml(select(query, {}, { server }).FILTER), 'And').children.map(({ name }) => name);
  expect(names('geoserver')).toEqual(['PropertyIsGreaterThanOrEqualTo', 'PropertyIsLessThan', 'Or', 'BBOX']);
  expect(names('mapserver')).not.toContain('Or');
});

it('rewrites OGC filter XML for the negotiated version', () => {
  const filter = `<ogc:Filter xmlns:ogc="http://www.opengis.net/ogc"><ogc:Within><ogc:PropertyName>geom</ogc:PropertyName>
    <g:Point srsName="EPSG:3006"><g:pos>1 2</g:pos></g:Point></ogc:Within></ogc:Filter>`;
  const root = parseXml(select({ extent }, { filter }, { version: '2.0.0' }).FILTER);
  expect(root.attributes.xmlns).toBe('http://www.opengis.net/fes/2.0');
  expect(child(root, 'And', 'Within').children).toMatchObject([
    { prefix: '', name: 'ValueReference', text: 'geom' },
    {
      prefix: 'gml',
      name: 'Point',
      attributes: { srsName: 'EPSG:3006' },
      children: [{ prefix: 'gml', text: '1 2' }],
    },
  ]);
  expect(child(root, 'And', 'BBOX', 'Envelope', 'lowerCorner').text).toBe('2 1');
});

it.each([
  ['qgis', 'cql'],
  ['mapserver', undefined],
  ['mapserver', 'qgis'],
  ['geoserver', 'qgis'],
])('refuses a filter that %s would ignore (%s)', (server, filterLanguage) =>
  expect(() => select({}, { filter: 'a=1', filterLanguage }, { server })).toThrow(/ignores/),
);
