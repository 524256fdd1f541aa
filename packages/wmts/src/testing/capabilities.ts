export const matrix = (id, resolution, corner, count, metresPerUnit = 1) => `<TileMatrix>
  <ows:Identifier>${id}</ows:Identifier><ScaleDenominator>${(resolution * metresPerUnit) / 0.00028}</ScaleDenominator>
  <TopLeftCorner>${corner}</TopLeftCorner><TileWidth>256</TileWidth><TileHeight>256</TileHeight>
  <MatrixWidth>${count}</MatrixWidth><MatrixHeight>${count}</MatrixHeight></TileMatrix>`;

/** One layer, "topo", on one set, "national". By default two levels in EPSG:3006, by KVP and by REST. */
export function capabilities({
  crs = 'urn:ogc:def:crs:EPSG::3006',
  matrices = [matrix('L:0', 4, '6581024 674000', 1), matrix('L:1', 2, '6581024 674000', 2)],
  root = 'https://tiles.test/wmts',
  template = `${root}/topo/{style}/{TileMatrix}/{TileRow}/{TileCol}.png`,
  layer = '',
  link = '<TileMatrixSet>national</TileMatrixSet>',
} = {}) {
  return `<Capabilities xmlns:ows="ows" xmlns:xlink="xlink">
    <ows:OperationsMetadata><ows:Operation name="GetTile"><ows:DCP><ows:HTTP>
      <ows:Get xlink:href="${root}?"/>
    </ows:HTTP></ows:DCP></ows:Operation></ows:OperationsMetadata>
    <Contents>
      <Layer>
        <ows:Identifier>topo</ows:Identifier>
        <Style><ows:Identifier>grey/dark</ows:Identifier></Style>
        <Style isDefault="true"><ows:Identifier>colour</ows:Identifier></Style>
        <Format>application/json;type=utfgrid</Format><Format>image/png</Format>
        <TileMatrixSetLink>${link}</TileMatrixSetLink>
        <ResourceURL resourceType="tile" format="image/png" template="${template}"/>
        ${layer}
      </Layer>
      <TileMatrixSet>
        <ows:Identifier>national</ows:Identifier><ows:SupportedCRS>${crs}</ows:SupportedCRS>${matrices.join('')}
      </TileMatrixSet>
    </Contents>
    <ServiceMetadataURL xlink:href="${root}/1.0.0/WMTSCapabilities.xml"/>
  </Capabilities>`;
}

export const box = (name, lower, upper, crs?) =>
  `<ows:${name}${crs ? ` crs="${crs}"` : ''}><ows:LowerCorner>${lower}</ows:LowerCorner><ows:UpperCorner>${upper}</ows:UpperCorner></ows:${name}>`;
