import { afterAll } from 'vitest';
import { startGeoServer } from '../support';
import { describeWith } from '../support/describe-with';
import { onGeoServer } from './on-geoserver';
import { recorder } from './recording';

describeWith(['geoserver'], 'GeoServer', () => {
  const { record, save } = recorder();
  onGeoServer(async (options) => record(await startGeoServer({ ...options, exposeKeys: 'both' })));
  // scripts/record-geoserver.js sets it.
  if (process.env.RECORD_TO) afterAll(() => save(process.env.RECORD_TO));
});
