import { OfflineError, sameCrs } from '@offline/core';

export const isLonLat = (crs: string): boolean => sameCrs(crs, 'EPSG:4326');
export const isWebMercator = (crs: string): boolean => sameCrs(crs, 'EPSG:3857');

/** A layer that would be drawn in the wrong place is refused. */
export function misfit(layer: { readonly name: string }, problem: string): OfflineError {
  return new OfflineError('unsupported', problem, { layer: layer.name });
}
