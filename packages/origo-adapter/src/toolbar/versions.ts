import type { Difference, Side } from '@offline/core';
import type { Geometry, Position } from 'geojson';
import type { App } from '../app';
import { h, svg, type Child } from '../ui/dom';

type Version = Difference['local'];

interface Options {
  /** Lets the user mark a side for each field. Names the group of radio buttons. */
  readonly marks?: string;
  /** The rows are of several features, so each names its own. */
  readonly named?: boolean;
}

/** Mine, theirs and before, side by side. A field's name gets a row of its own, to leave room on a phone. */
export function versionsTable(
  app: App,
  differences: readonly Difference[],
  { marks, named }: Options,
): Child {
  const { t } = app.texts;

  function rows(difference: Difference): Child {
    const { layer, id, field, local, server, before } = difference;
    const title = app.notices.fieldTitle(layer, field);
    const shown = (version: Version) => shownValue(app, version, [local, server, before]);
    const side = (value: Side) => {
      if (!marks) return shown(difference[value]);
      const name = `${marks} ${field}`;
      const label = `${title}: ${t(value === 'local' ? 'mine' : 'theirs')}`;
      const radio = {
        type: 'radio',
        name,
        value,
        checked: value === 'local',
        'data-field': field,
        'aria-label': label,
      };
      return h('label', {}, h('input', radio), h('span', {}, shown(difference[value])));
    };
    return h(
      'tbody',
      {},
      h('tr', {}, h('th', { colspan: 3, scope: 'rowgroup' }, named ? `${id}: ${title}` : title)),
      h(
        'tr',
        {},
        [side('local'), side('server'), shown(before)].map((cell) => h('td', {}, cell)),
      ),
    );
  }

  const columns = (['mine', 'theirs', 'before'] as const).map((key) => h('th', { scope: 'col' }, t(key)));
  return h('table', { class: 'oo-versions' }, h('thead', {}, h('tr', {}, columns)), differences.map(rows));
}

export function shownValue({ texts: { t } }: App, version: Version, all: readonly Version[] = []): Child {
  if (version === undefined) return h('em', {}, t('deletedValue'));
  if (version === null) return h('em', {}, t('noValue'));
  if (version === '') return h('em', {}, t('emptyText'));
  if (typeof version === 'boolean') return t(version ? 'yes' : 'no');
  if (typeof version !== 'object') return String(version);
  return sketch(
    version,
    all.filter((other) => typeof other === 'object' && other !== null),
  );
}

/** One version in colour above all of them in grey, at a scale that they share. */
function sketch(geometry: Geometry, all: readonly Geometry[]): Child {
  const positions = all.flatMap(linesOf).flat();
  const range = (axis: number) =>
    positions.reduce<[number, number]>(
      ([min, max], position) => [Math.min(min, position[axis] ?? min), Math.max(max, position[axis] ?? max)],
      [Infinity, -Infinity],
    );
  const [[west, east], [south, north]] = [range(0), range(1)];
  const scale = 60 / (Math.max(east - west, north - south) || 1);
  const point = ([x = 0, y = 0]: Position) =>
    `${(36 + (x - (west + east) / 2) * scale).toFixed(1)} ${(36 - (y - (south + north) / 2) * scale).toFixed(1)}`;
  const paths = (drawn: Geometry) =>
    linesOf(drawn).map((line) =>
      svg('path', { d: `M${line.map(point).join('L')}h0`, class: line.length === 1 && 'oo-points' }),
    );
  const start = linesOf(geometry)[0]?.[0]?.slice(0, 2).join(', ');
  const picture = { viewBox: '0 0 72 72', role: 'img', 'aria-label': start };
  return svg('svg', picture, svg('g', { class: 'oo-ghost' }, all.map(paths)), paths(geometry));
}

/** A point is a line of one position. */
function linesOf(geometry: Geometry): Position[][] {
  switch (geometry.type) {
    case 'Point':
      return [[geometry.coordinates]];
    case 'MultiPoint':
      return geometry.coordinates.map((position) => [position]);
    case 'LineString':
      return [geometry.coordinates];
    case 'MultiLineString':
    case 'Polygon':
      return geometry.coordinates;
    case 'MultiPolygon':
      return geometry.coordinates.flat();
    case 'GeometryCollection':
      return geometry.geometries.flatMap(linesOf);
  }
}
