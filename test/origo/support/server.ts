import { missing, startGeoServer, startQgis } from '../../support';
import type { Need } from '../../support/needs';

/** The suite runs on GeoServer with PostGIS where GEOSERVER_DIR is set, and else on QGIS Server with a GeoPackage. */
export const isGeoServer = missing(['geoserver']).length === 0;
export const MAP_SERVER: Need = isGeoServer ? 'geoserver' : 'qgis';

/** The server's entry under `source` in index.json. */
export const sourceAt = (url: string) =>
  isGeoServer ? { url, type: 'Geoserver' } : { url, type: 'QGIS', filterType: 'qgis' };

/** What Origo's own WFS layer must be told. */
export const NAMING = isGeoServer
  ? { workspace: 'https://example.org/park', prefix: 'park', geometryName: 'geom' }
  : { workspace: 'http://www.qgis.org/gml', prefix: 'qgs', geometryName: 'geometry' };

export const RED_FILL = `<StyledLayerDescriptor version="1.0.0" xmlns="http://www.opengis.net/sld"><NamedLayer><Name>plain</Name>
  <UserStyle><FeatureTypeStyle><Rule><PolygonSymbolizer><Fill><CssParameter name="fill">#ff0000</CssParameter></Fill>
  </PolygonSymbolizer></Rule></FeatureTypeStyle></UserStyle></NamedLayer></StyledLayerDescriptor>`;

/** Serves trees, red areas and visits. Statements in `sql` must suit both databases. */
export async function startPark({ sql = [] }: { sql?: string[] } = {}) {
  if (!isGeoServer) return startQgis({ sql });
  const server = await startGeoServer({
    sql,
    timeZone: 'Europe/Stockholm',
    exposeKeys: true,
    dataFiles: { 'styles/plain.sld': RED_FILL },
  });
  return { ...server, sql: (...statements: string[]) => server.sql(statements.join(';')) };
}
