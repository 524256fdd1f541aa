import { partKey } from '../area-records';
import type { Extent } from '../../geo/extent';
import { read } from '../../store/store';
import type { FeatureDownloads, FeatureTask } from '../area-kind';
import type { LayerJob } from './layer-job';
import { Retrier } from './retrier';

/** Reads an area's features, with the retries and pauses that tiles get. Throws unless they are proven whole. */
export async function fetchFeatures(
  job: LayerJob,
  features: FeatureDownloads,
  extents: readonly Extent[],
): Promise<void> {
  const { name, area, runtime, control, stop, meter, shortfall } = job;
  const retrier = new Retrier(job);
  let furthest = -1;
  const onProgress: FeatureTask['onProgress'] = ({ fraction, features, bytes }) => {
    // Each attempt starts over. One that always breaks at the same page must not count as the server coming back.
    if (features > furthest) retrier.succeeded();
    furthest = Math.max(furthest, features);
    meter.advance(name, fraction, bytes);
    return control.whilePaused(stop.signal);
  };
  try {
    const task = { areaId: area.id, extents, onProgress };
    const { warnings } = await retrier.run((signal) => features.download(name, { ...task, signal }));
    shortfall.warnings.push(...warnings);
  } finally {
    retrier.end();
    // Another tab may have removed the area while its features were being stored.
    if (!(await read(runtime.store, partKey(area.id, name)))) {
      control.cancel();
      await features.release(name, area.id);
    }
  }
}
