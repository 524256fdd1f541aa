import type { PublishedLayer } from './geopackage';

const TYPES = { Point: 'POINT', LineString: 'LINE', Polygon: 'POLYGON' };

function layer({
  name,
  geometry,
  crs = 'EPSG:3006',
  color = [0, 0, 255],
  postgis,
  key = 'id',
}: PublishedLayer) {
  const type = TYPES[geometry.replace(/^Multi|Z$/g, '')];
  const symbol = type === 'POINT' ? 'SYMBOL "dot" SIZE 8' : '';
  // OGR hides the primary key. Unless it is selected as a column, features have no ids.
  const inFile = `OGR CONNECTION "data.gpkg" DATA "SELECT fid+0 AS id, * FROM ${name}"`;
  return `LAYER
    NAME "${name}" TYPE ${type ?? 'POINT'} STATUS ON
    CONNECTIONTYPE ${postgis ? `POSTGIS ${postgis}` : inFile}
    PROJECTION "init=${crs.toLowerCase()}" END
    METADATA
      "gml_include_items" "all" "gml_types" "auto" "gml_featureid" "${key}"
      ${geometry.endsWith('Z') ? `"wfs_geomtype" "${geometry.slice(0, -1)}25D"` : ''}
      ${type ? '' : '"wms_enable_request" "!*"'}
    END
    ${type ? `CLASS NAME "${name}" STYLE ${symbol} COLOR ${color.join(' ')} END END` : ''}
  END`;
}

/** The least that MapServer needs to offer these layers through WMS and WFS. */
export function mapfile(layers: PublishedLayer[], crsList: string[], maxImageSize = 4096, cap?: number) {
  return `MAP
  NAME "probe"
  EXTENT 673000 6579000 676000 6582000
  UNITS METERS
  MAXSIZE ${maxImageSize}
  PROJECTION "init=epsg:3006" END
  OUTPUTFORMAT
    NAME "geojson"
    DRIVER "OGR/GEOJSON"
    MIMETYPE "application/json; subtype=geojson"
    FORMATOPTION "STORAGE=stream"
    FORMATOPTION "FORM=SIMPLE"
    FORMATOPTION "USE_FEATUREID=true"
  END
  SYMBOL NAME "dot" TYPE ELLIPSE FILLED TRUE POINTS 1 1 END END
  WEB METADATA
    "ows_enable_request" "*"
    "ows_title" "probe"
    "ows_srs" "${crsList.join(' ')}"
    "wfs_getfeature_formatlist" "geojson"
    ${cap ? `"wfs_maxfeatures" "${cap}"` : ''}
  END END
  ${layers.map(layer).join('\n')}
END`;
}
