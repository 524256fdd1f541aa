import { startQgisOnPostgis } from '../test/support/index.ts';
import { changeRows } from './support/reading.js';

export const needs = ['qgis', 'postgis'];

export default () => changeRows('QGIS Server', startQgisOnPostgis);
