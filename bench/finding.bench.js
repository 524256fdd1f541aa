import { withProfile } from './support/in-page.js';
import { count, megabytes, ms } from './support/table.js';

export const needs = ['chromium'];

export default async function finding({ inPage, compare }) {
  const rows = [];
  for (const size of [100_000, 1_000_000]) {
    const { scan, ...indexed } = await withProfile(async (profile) => {
      const call = (name, way) => inPage('pages/finding.js', name, { count: size, way }, { profile });
      await call('store');
      const ways = ['scan', 'where', 'search'];
      return compare(Object.fromEntries(ways.map((way) => [way, () => call('find', way)])));
    });
    for (const [way, { time, heap }] of Object.entries(indexed)) {
      const work = `indexed ${way} among ${count(size)} features`;
      rows.push(
        {
          work: `${work}, after a restart`,
          ours: ms(time),
          peer: `query() and filter: ${ms(scan.time)}`,
          ratio: scan.time / time,
          ...(size === 1_000_000 && { atLeast: 50 }),
        },
        {
          work: `peak heap for an ${work}`,
          ours: megabytes(heap),
          peer: `query() and filter: ${megabytes(scan.heap)}`,
          value: heap / 1e6,
          unit: 'MB',
          atMost: 50,
        },
      );
    }
  }
  return rows;
}
