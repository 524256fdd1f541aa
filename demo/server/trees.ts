import type { TableDefinition } from './table';

/** The layer of docs/tutorial.md. It has a column for `idProperty`. */
export const TREES: TableDefinition = {
  name: 'trees',
  title: 'Trees',
  epsg: 4326,
  geometryType: 'Point',
  columns: [
    { name: 'name', type: 'string' },
    { name: 'uuid', type: 'string', unique: true },
  ],
  rows: [
    { geometry: { type: 'Point', coordinates: [14.6, 58.9] }, properties: { name: 'Pine' } },
    { geometry: { type: 'Point', coordinates: [16.4, 59.9] }, properties: { name: 'Birch' } },
  ],
};
