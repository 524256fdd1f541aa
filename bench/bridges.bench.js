import { missing, origoDir, serve } from '../test/support/index.ts';
import { withProfile } from './support/in-page.js';
import { count, megabytes, ms } from './support/table.js';

export const needs = ['chromium'];

const PAGE = 'pages/bridges.js';

export default async function bridges({ inPage }) {
  const site = missing(['origo']).length === 0 ? await serve({ root: origoDir }) : undefined;
  const libraries = ['OpenLayers', 'Leaflet', 'MapLibre', ...(site ? ['Origo'] : [])];
  const rows = [];
  try {
    for (const size of [10_000, 100_000]) {
      await withProfile(async (profile) => {
        await inPage(PAGE, 'store', { count: size }, { profile });
        for (const library of libraries) {
          const options = { library, count: size, origo: site?.url };
          rows.push(...rowsOf(options, await inPage(PAGE, 'zoomOutAndIn', options, { profile })));
        }
      });
    }
  } finally {
    await site?.stop();
  }
  return rows;
}

function rowsOf({ library, count: size }, { ours, drawing, before, far, after }) {
  const work = `${library}, out over ${count(size)} polygons and back in`;
  return [
    {
      work: `${work}: longest task`,
      ours: ours ? ms(ours) : 'under 50 ms',
      peer: `its own drawing ${ms(drawing)}`,
      value: ours,
      unit: 'ms',
      atMost: 100,
    },
    {
      work: `${work}: heap kept`,
      ours: megabytes(after - before),
      peer: `zoomed out ${megabytes(far - before)}`,
      ratio: (after - before) / (far - before),
      atMost: 0.5,
    },
  ];
}
