import { sameCrs, type Feature, type FeatureLayer } from '@offline/core';
import L from 'leaflet';
import { isLonLat, isWebMercator, misfit } from '../shared/crs';
import type { Display } from '../shared/display';
import { FeatureMirror, type View } from '../shared/feature-mirror';
import type { FeatureBridgeOptions } from '../shared/options';

type Projection = Pick<L.Projection, 'project' | 'unproject'>;
type Shape = L.Layer & { feature: Feature };

/** A Leaflet layer that shows the stored features in view. Other options go to `L.GeoJSON`. */
export function createFeatureLayer(
  layer: FeatureLayer,
  {
    onError,
    isHeld,
    maxFeatures,
    onOverflow,
    ...options
  }: Omit<L.GeoJSONOptions, 'coordsToLatLng'> & FeatureBridgeOptions = {},
): L.GeoJSON {
  let projection: Projection = L.Projection.LonLat;

  class StoredFeatures extends L.GeoJSON {
    override beforeAdd(map: L.Map): this {
      projection = projectionOf(layer, map.options.crs ?? L.CRS.EPSG3857);
      return this;
    }

    override getEvents() {
      return { moveend: () => this.showView() };
    }

    showView(): void {
      // Leaflet still calls a listener that was removed while its event was being fired.
      if (this._map) void mirror.moveTo(viewOf(this._map, projection));
    }
  }

  const group = new StoredFeatures(undefined, {
    ...options,
    coordsToLatLng([x, y, altitude]) {
      const { lat, lng } = projection.unproject(L.point(x, y));
      return L.latLng(lat, lng, altitude);
    },
  });
  const display = groupDisplay(group);
  const mirror = new FeatureMirror(layer, display, { onError, isHeld, maxFeatures, onOverflow });

  return group
    .on('add', () => group.showView())
    .on('remove', () => {
      mirror.release();
      display.remove(display.ids().filter((id) => !isHeld?.(id)));
    });
}

function projectionOf(layer: FeatureLayer, crs: L.CRS): Projection {
  if (isLonLat(layer.crs)) return L.Projection.LonLat;
  if (isWebMercator(layer.crs)) return L.Projection.SphericalMercator;
  if (crs.code && sameCrs(layer.crs, crs.code)) return crs;
  throw misfit(layer, `it is in ${layer.crs}, but the Leaflet map is in ${crs.code}. Use one CRS for both.`);
}

function viewOf(map: L.Map, projection: Projection): View {
  return (margin) => {
    const pixels = map.getPixelBounds().pad(margin);
    const corners = [
      pixels.getTopLeft(),
      pixels.getTopRight(),
      pixels.getBottomLeft(),
      pixels.getBottomRight(),
    ];
    const { min, max } = L.bounds(corners.map((corner) => projection.project(map.unproject(corner))));
    return [min!.x, min!.y, max!.x, max!.y];
  };
}

function groupDisplay(group: L.GeoJSON): Display {
  const shapes = new Map<string, Shape>();

  function remove(id: string): void {
    const shape = shapes.get(id);
    if (shape) group.removeLayer(shape);
    shapes.delete(id);
  }

  return {
    ids: () => [...shapes.keys()],
    has: (id) => shapes.has(id),
    put(features) {
      // An unchanged feature keeps its shape, and so its open popup.
      const changed = features.filter((feature) => {
        const shown = shapes.get(feature.id)?.feature;
        return !shown || JSON.stringify(feature) !== JSON.stringify(shown);
      });
      const remember = ({ layer }: L.LayerEvent) => shapes.set((layer as Shape).feature.id, layer as Shape);
      for (const { id } of changed) remove(id);
      group.on('layeradd', remember);
      for (const feature of changed) group.addData({ ...feature });
      group.off('layeradd', remember);
    },
    remove: (ids) => ids.forEach(remove),
    inUse: (ids) => ids.filter((id) => shapes.get(id)?.isPopupOpen()),
  };
}
