import { onQgis, SMALL_SIZES, withDevice } from './support/reading.js';
import { count } from './support/table.js';

export const needs = ['qgis', 'postgis'];

/** Each stands between the device and the server. */
const FAULTS = {
  'one request in 20 fails': () => {
    let sent = 0;
    return (...request) => (++sent % 20 === 0 ? new Response('', { status: 502 }) : fetch(...request));
  },
  'a rate limit after every ten requests': () => {
    let [sent, blockedUntil] = [0, 0];
    return (...request) => {
      if (++sent % 11 === 0) blockedUntil = Date.now() + 900;
      const refusal = { status: 429, headers: { 'Retry-After': '1' } };
      return Date.now() < blockedUntil ? new Response('', refusal) : fetch(...request);
    };
  },
};

async function failing(device, size) {
  const read = (send) =>
    withDevice(
      { ...device, send, source: { pageSize: Math.ceil(size / 12) } },
      async ({ offline, cost, download }) => {
        return (await download()).requests + (await cost(() => offline.sync())).requests;
      },
    );
  const clean = await read();
  const rows = [];
  for (const [fault, make] of Object.entries(FAULTS)) {
    const requests = await read(make());
    const work = `Download and sync of ${count(size)} features: ${fault}`;
    rows.push({
      work,
      ours: `${requests} requests`,
      peer: `clean ${clean}`,
      ratio: requests / clean,
      atMost: 1.2,
    });
  }
  return rows;
}

export default () =>
  onQgis(async (url) => {
    const rows = [];
    for (const size of SMALL_SIZES) rows.push(...(await failing({ url, typeName: `posts${size}` }, size)));
    return rows;
  });
