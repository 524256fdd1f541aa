import { describe } from 'vitest';
import { onGeoServer } from './on-geoserver';
import { replaying } from './recording';

describe('GeoServer', () => onGeoServer(replaying(new URL('geoserver.json.br', import.meta.url))));
