import { parcels } from './parcels.js';
import { BOTTOM, LEFT, loadOrigo, storeParcels } from './stored-parcels.js';

const CRS = 'EPSG:3006';

/** The small layer is the large one's corner, which holds the view and its margin. */
export async function store({ isLarge }) {
  const inCorner = ({ geometry }) => {
    const [x, y] = geometry.coordinates[0][0];
    return x < LEFT + 2000 && y < BOTTOM + 1225;
  };
  const features = parcels(100_000, [LEFT, BOTTOM]).filter((parcel) => isLarge || inCorner(parcel));
  if (!isLarge && features.length !== 1000) throw new Error(`The corner holds ${features.length} parcels`);
  await storeParcels(CRS, features);
}

/** From the call of `Origo()` until the polygons in view are drawn. */
export async function firstView({ origo: url }) {
  const startOrigo = await loadOrigo(url);
  const start = performance.now();
  const viewer = await startOrigo({ projectionCode: CRS, zoom: 1, resolutions: [16, 0.5] });
  const shown = () => viewer.getLayer('parcels').getSource().getFeatures().length;
  await new Promise((resolve) => viewer.getMap().on('rendercomplete', () => shown() > 0 && resolve()));
  return { time: performance.now() - start, shown: shown() };
}
