import { missing, origoDir, serve } from '../test/support/index.ts';
import { withProfile } from './support/in-page.js';
import { count, megabytes, ms } from './support/table.js';

export const needs = ['chromium'];

const PAGE = 'pages/bridges.js';

export default async function bridges({ inPage, compare }) {
  const site = missing(['origo']).length === 0 ? await serve({ root: origoDir }) : undefined;
  const libraries = ['OpenLayers', 'Leaflet', 'MapLibre', ...(site ? ['Origo'] : [])];
  const rows = [];
  try {
    for (const size of [10_000, 100_000]) {
      await withProfile(async (profile) => {
        await inPage(PAGE, 'store', { count: size }, { profile });
        for (const library of libraries) {
          const options = { library, count: size, origo: site?.url };
          const { ours } = await compare({ ours: () => inPage(PAGE, 'zoomOutAndIn', options, { profile }) });
          rows.push(...rowsOf(options, ours));
        }
      });
    }
  } finally {
    await site?.stop();
  }
  return rows;
}

const taskTime = (longest) => (longest ? ms(longest) : 'under 50 ms');

function rowsOf({ library, count: size }, { ours, drawing, before, far, after, time }) {
  const work = `${library}, out over ${count(size)} polygons and back in`;
  return [
    { work: `${work}: filling the far view`, ours: ms(time) },
    {
      work: `${work}: longest task`,
      ours: taskTime(ours),
      peer: `its own drawing ${taskTime(drawing)}`,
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
