export { listPacks, type ListedPack } from './catalogue';
export { exportArea, type ExportOptions } from './pack/export-area';
export { importArea, type ImportOptions } from './pack/import-area';
export { pmtiles, type PmtilesOptions } from './pmtiles/pmtiles';
