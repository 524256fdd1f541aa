import { openOffline } from '@offline/core';
import { finished, timed } from './measure.js';

const PAGE = 5000;
const SPECIES = ['Ek', 'Stora eken', 'Ålek', 'Alm', 'Ask', 'Lönn', 'Lind'];
const fields = [
  { name: 'tree_no', type: 'integer' },
  { name: 'name', type: 'text' },
  { name: 'height', type: 'number' },
];

const nameOf = (n) => `${SPECIES[n % SPECIES.length]} ${n}`;

/** A tree's number says nothing about its place. */
const tree = (n) => ({
  id: `trees.${n}`,
  geometry: {
    type: 'Point',
    coordinates: [660_000 + ((n * 7919) % 20_011), 6_570_000 + ((n * 104_729) % 19_997)],
  },
  properties: { tree_no: n, name: nameOf(n), height: (n % 400) / 10 },
});

async function open(count, indexes) {
  const source = {
    describe: async () => ({ geometryType: 'Point', fields }),
    async *read() {
      for (let start = 0; start < count; start += PAGE)
        yield { features: Array.from({ length: PAGE }, (_, at) => tree(start + at)) };
    },
  };
  const offline = await openOffline({ name: 'bench', crs: 'EPSG:3006' });
  return { offline, trees: offline.featureLayer('trees', { source, ignoreArea: true, indexes }) };
}

const INDEXES = ['tree_no', 'name'];

export async function store({ count }) {
  const { offline } = await open(count, INDEXES);
  return timed(() => finished(offline.download({ extent: [0, 0, 1, 1] })));
}

const WAYS = {
  scan: async (trees, n) => (await trees.query()).filter(({ properties }) => properties.tree_no === n),
  where: (trees, n) => trees.query({ where: { tree_no: n } }),
  search: (trees, n) => trees.search(nameOf(n).toUpperCase(), { limit: 10 }),
};

/** The first call after a restart, so it includes reading the ledger. */
export async function find({ count, way }) {
  const { trees } = await open(0, way === 'scan' ? undefined : INDEXES);
  const wanted = Math.floor(count * 0.61);
  let heap = 0;
  const look = () => (heap = Math.max(heap, performance.memory.usedJSHeapSize));
  setInterval(look, 2);
  const { time, found } = await timed(async () => ({ found: await WAYS[way](trees, wanted) }));
  if (found[0]?.id !== `trees.${wanted}`) throw new Error(`${way} did not find the tree`);
  return { time, heap: look() };
}
