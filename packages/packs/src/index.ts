export { exportArea, type ExportOptions } from './pack/export-area';
export { importArea, type ImportOptions } from './pack/import-area';
