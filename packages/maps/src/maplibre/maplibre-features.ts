import type { Feature, FeatureLayer } from '@offline/core';
import type { Feature as GeoJsonFeature } from 'geojson';
import type { GeoJSONSource, GeoJSONSourceSpecification, Map as MapLibreMap } from 'maplibre-gl';
import { isLonLat, isWebMercator, misfit } from '../shared/crs';
import type { Display } from '../shared/display';
import { padded } from '../shared/extent';
import { FeatureMirror, type View } from '../shared/feature-mirror';
import type { BridgeOptions, ViewLimitOptions } from '../shared/options';
import { toLonLat, toMetres } from './mercator';
import { addSource, onRemoval } from './source';

/** MapLibre keeps only numeric ids, unless it is told to take them from a property. */
const ID_PROPERTY = '$featureId';
const MAX_LATITUDE = 89.9;
/** MapLibre joins the changes that wait for its worker, and copies them there in one task. */
const MAX_QUEUED = 4000;

export type FeatureSourceOptions = Omit<
  GeoJSONSourceSpecification,
  'type' | 'data' | 'promoteId' | 'generateId'
> &
  BridgeOptions &
  ViewLimitOptions;

/** Adds a GeoJSON source that holds the stored features in view, until `map.removeSource(id)`. */
export function addFeatureSource(
  map: MapLibreMap,
  id: string,
  layer: FeatureLayer,
  { onError, maxFeatures, onOverflow, ...options }: FeatureSourceOptions = {},
): void {
  const isInMetres = isWebMercator(layer.crs);
  if (!isInMetres && !isLonLat(layer.crs)) {
    throw misfit(layer, `MapLibre cannot draw ${layer.crs}. Open the store with EPSG:3857 or EPSG:4326.`);
  }

  const source = addSource<GeoJSONSource>(map, id, layer, {
    ...options,
    type: 'geojson',
    data: { type: 'FeatureCollection', features: [] },
    promoteId: ID_PROPERTY,
  });
  const mirror = new FeatureMirror(layer, sourceDisplay(source, isInMetres), {
    onError,
    maxFeatures,
    onOverflow,
  });
  const showView = () => void mirror.moveTo(viewOf(map, isInMetres));
  showView();
  map.on('moveend', showView);
  onRemoval(source, () => {
    map.off('moveend', showView);
    mirror.release();
  });
}

function viewOf(map: MapLibreMap, isInMetres: boolean): View {
  const [southWest, northEast] = map.getBounds().toArray();
  return (margin) => {
    const [west, south, east, north] = padded([...southWest, ...northEast], margin);
    // A view past the antimeridian shows a copy of the world.
    const wraps = west < -180 || east > 180;
    const min: [number, number] = [wraps ? -180 : west, Math.max(south, -MAX_LATITUDE)];
    const max: [number, number] = [wraps ? 180 : east, Math.min(north, MAX_LATITUDE)];
    return isInMetres ? [...toMetres(min), ...toMetres(max)] : [...min, ...max];
  };
}

/** MapLibre's worker is sent only what changes. */
function sourceDisplay(source: GeoJSONSource, isInMetres: boolean): Display {
  const shown = new Set<string>();
  let queued = 0;

  function toDrawn({ type, id, geometry, properties }: Feature): GeoJsonFeature[] {
    if (!geometry) return [];
    const inDegrees = isInMetres ? toLonLat(geometry) : geometry;
    return [{ type, id, geometry: inDegrees, properties: { ...properties, [ID_PROPERTY]: id } }];
  }

  return {
    ids: () => [...shown],
    has: (id) => shown.has(id),
    put(features) {
      const remove = features.filter(({ id, geometry }) => !geometry && shown.has(id)).map(({ id }) => id);
      for (const { id } of features) shown.add(id);
      queued += features.length;
      source.updateData({ remove, add: features.flatMap(toDrawn) });
    },
    remove(ids) {
      for (const id of ids) shown.delete(id);
      queued += ids.length;
      source.updateData({ remove: [...ids] });
    },
    isBehind() {
      if (source.loaded()) queued = 0;
      return queued >= MAX_QUEUED;
    },
  };
}
