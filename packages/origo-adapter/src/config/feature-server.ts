import { invalidOption, type FeatureSource } from '@offline/core';
import { ogcFeatures } from '@offline/ogcapi';
import { wfs, type WfsOptions } from '@offline/wfs';
import type { LayerConfig, SourceConfig } from './config';
import { ogcFeaturesOptions, wfsOptions } from './feature-options';

export function serverOf(
  config: LayerConfig,
  source: SourceConfig,
  fetch?: WfsOptions['fetch'],
): FeatureSource {
  const { protocol = 'wfs' } = source;
  if (protocol === 'wfs') return wfs({ ...wfsOptions(config, source), fetch });
  if (protocol === 'ogcapi') return ogcFeatures({ ...ogcFeaturesOptions(config, source), fetch });
  throw invalidOption('protocol', 'must be "wfs" or "ogcapi"');
}
