import type { TableDefinition } from './table';

/** The photos of the sites, in the columns that docs/attachments.md gives. */
export const SITE_PHOTOS: TableDefinition = {
  name: 'site_photos',
  title: 'Photos of the sites',
  epsg: 4326,
  geometryType: null,
  columns: [
    { name: 'attachment_id', type: 'string', unique: true },
    { name: 'feature_key', type: 'string', mandatory: true },
    { name: 'file_name', type: 'string' },
    { name: 'file_type', type: 'string' },
    { name: 'file_size', type: 'int' },
    { name: 'file_group', type: 'string' },
    { name: 'file_data', type: 'string' },
  ],
};
