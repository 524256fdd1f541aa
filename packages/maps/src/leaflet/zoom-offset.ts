import { sameCrs, type TileLayer } from '@offline/core';
import L from 'leaflet';
import { misfit } from '../shared/crs';

const LEAFLET_ZOOMS = Array.from({ length: 31 }, (_, zoom) => zoom);
/** As a share of the grid's width. GeoWebCache rounds the corner of the world to a whole metre. */
const ROUNDING = 2.5e-8;

/** What to add to a level of the grid to get Leaflet's zoom: 1 for tiles of 512 pixels, for example. */
export function findZoomOffset(layer: TileLayer, crs: L.CRS): number {
  const { grid, minZoom, maxZoom } = layer;
  const { extent, origin, resolutions } = grid;
  // Every CRS has one, from its units to pixels, though Leaflet's types leave it out.
  const { transformation } = crs as L.CRS & { transformation: L.Transformation };
  const corners = [L.point(extent[0], extent[3]), L.point(extent[2], extent[1])];
  const fits = (resolution: number, zoom: number) =>
    corners.every((corner) => {
      const pixel = L.point(corner.x - origin[0], origin[1] - corner.y).divideBy(resolution);
      const slack = Math.max(1, (ROUNDING * (extent[2] - extent[0])) / resolution);
      return transformation.transform(corner, crs.scale(zoom)).distanceTo(pixel) < slack;
    });

  const levels = resolutions.slice(minZoom, maxZoom + 1).reverse();
  const deepest = LEAFLET_ZOOMS.find((zoom) => levels.every((level, above) => fits(level, zoom - above)));
  // Two projections may number their pixels alike, as EPSG:3395 and EPSG:3857 do.
  if (deepest === undefined || !sameCrs(grid.crs, crs.code ?? grid.crs)) {
    throw misfit(
      layer,
      `its grid (${grid.crs}) does not line up with the Leaflet map's CRS (${crs.code}). Use webMercatorGrid() on a default map, or give the map a CRS with the grid's code, origin and resolutions.`,
    );
  }
  return deepest - maxZoom;
}
