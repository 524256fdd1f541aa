import type { PublishedLayer } from './geopackage';

// Without some <srsid>, QGIS silently takes the CRS for invalid and reprojects nothing. <authid> decides which it is.
const spatialRefSys = (crs: string) =>
  `<spatialrefsys><srsid>971</srsid><authid>${crs}</authid></spatialrefsys>`;

// QGIS replaces an id of ten characters or fewer.
const idOf = (name: string) => `id_of_layer_${name}`;

const list = (name: string, values: string[]) =>
  `<${name} type="QStringList">${values.map((value) => `<value>${value}</value>`).join('')}</${name}>`;

const SYMBOLS = {
  Point: { kind: 'Point', type: 'marker', style: 'SimpleMarker', color: 'color' },
  LineString: { kind: 'Line', type: 'line', style: 'SimpleLine', color: 'line_color' },
  Polygon: { kind: 'Polygon', type: 'fill', style: 'SimpleFill', color: 'color' },
};

function mapLayer({
  name,
  geometry,
  crs = 'EPSG:3006',
  color = [0, 0, 255],
  postgis,
  hidden = [],
}: PublishedLayer) {
  const hide = hidden.map((column) => `<field name="${column}" configurationFlags="HideFromWfs"/>`);
  const source = `<id>${idOf(name)}</id><layername>${name}</layername>
    <datasource>${postgis ?? `./data.gpkg|layername=${name}`}</datasource><provider>${postgis ? 'postgres' : 'ogr'}</provider>
    <fieldConfiguration>${hide.join('')}</fieldConfiguration>`;
  const symbol = SYMBOLS[geometry.replace(/^Multi|[ZM]$/g, '')];
  if (!symbol) return `<maplayer type="vector" geometry="No geometry">${source}</maplayer>`;
  return `<maplayer type="vector" geometry="${symbol.kind}">${source}
    <srs>${spatialRefSys(crs)}</srs>
    <renderer-v2 type="singleSymbol"><symbols><symbol name="0" type="${symbol.type}">
      <layer class="${symbol.style}"><prop k="${symbol.color}" v="${color},255"/></layer>
    </symbol></symbols></renderer-v2>
  </maplayer>`;
}

/** The least that QGIS Server needs to offer these layers through WMS and WFS-T. */
export function qgisProject(layers: PublishedLayer[], crsList: string[], maxImageSize = 2048) {
  const ids = layers.map(({ name }) => idOf(name));
  const topFirst = layers
    .toReversed()
    .map(({ name }) => `<layer-tree-layer id="${idOf(name)}" name="${name}"/>`);
  return `<!DOCTYPE qgis>
<qgis version="3.22.16" projectname="probe">
  <projectCrs>${spatialRefSys('EPSG:3006')}</projectCrs>
  <layer-tree-group>${topFirst.join('')}</layer-tree-group>
  <projectlayers>${layers.map(mapLayer).join('\n')}</projectlayers>
  <properties>
    <Paths><Absolute type="bool">false</Absolute></Paths>
    <SpatialRefSys><ProjectionsEnabled type="int">1</ProjectionsEnabled></SpatialRefSys>
    ${list('WMSCrsList', crsList)}
    <WMSMaxWidth type="int">${maxImageSize}</WMSMaxWidth>
    <WMSMaxHeight type="int">${maxImageSize}</WMSMaxHeight>
    ${list('WFSLayers', ids)}
    <WFSTLayers>${['Insert', 'Update', 'Delete'].map((action) => list(action, ids)).join('')}</WFSTLayers>
  </properties>
</qgis>`;
}
