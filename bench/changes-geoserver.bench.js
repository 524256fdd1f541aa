import { startGeoServer } from '../test/support/index.ts';
import { changeRows } from './support/reading.js';

export const needs = ['geoserver'];

export default () => changeRows('GeoServer', startGeoServer);
