import { describe, expect, it, onTestFinished } from 'vitest';
import { AREA, fieldKit, oak } from './testing/field-kit';
import { fakeSource, grid } from './testing/tile-kit';
import { openTiles } from './tiles-index';

const declare = (offline, name = 'ortho') =>
  offline.tileLayer(name, { source: fakeSource(), grid, maxZoom: 1 });

/** A full app with a waiting edit, an area of features and tiles and one of features alone, beside an app of tiles. */
async function twoApps() {
  const full = await fieldKit();
  const [{ id: ofFeatures }] = await full.offline.areas();
  declare(full.offline);
  const { areaId: mixed } = await full.offline.download(AREA).done;
  await full.trees.insert(oak());
  const tiles = await openTiles({ name: full.offline.name, crs: 'EPSG:3006', store: full.store });
  onTestFinished(() => tiles.close());
  const allButTiles = async () =>
    (await full.store.entries('')).filter(([key]) => !/^tiles\/|\/ortho$/.test(key));
  return { full, tiles, ortho: declare(tiles), mixed, ofFeatures, allButTiles };
}

describe('beside a full app on the same store', () => {
  it('shows the tiles of its areas, and no features', async () => {
    const { tiles, ortho, mixed } = await twoApps();
    expect(await tiles.areas()).toMatchObject([
      { id: mixed, state: 'complete', layers: [{ name: 'ortho' }] },
    ]);
    expect(await ortho.tile(1, 0, 1)).toBeDefined();
    expect(await tiles.readiness()).toMatchObject({ completeAreas: 1, incompleteAreas: 0 });
  });

  it.each([
    ['clear()', ({ tiles }) => tiles.clear(), 0],
    ['clearing a feature layer by name', ({ tiles }) => tiles.clear({ layers: ['trees'] }), 1],
    ['removeArea()', ({ tiles, mixed }) => tiles.removeArea(mixed), 0],
    ['removing an area of features', ({ tiles, ofFeatures }) => tiles.removeArea(ofFeatures), 1],
    [
      'refreshArea()',
      async ({ tiles, mixed }) => expect((await tiles.refreshArea(mixed).done).status).toBe('complete'),
      1,
    ],
  ])('%s leaves every record but those of tiles as it was', async (_, act, areasLeft) => {
    const apps = await twoApps();
    const before = await apps.allButTiles();
    await act(apps);
    expect(await apps.allButTiles()).toEqual(before);
    expect(await apps.tiles.areas()).toHaveLength(areasLeft);
    expect(Boolean(await apps.ortho.tile(1, 0, 1))).toBe(areasLeft > 0);
    expect(await apps.full.names()).toEqual(['Oak', 'Tree 1', 'Tree 2', 'Tree 3']);
  });

  it('gives the full app what it downloads, also under the name of a feature layer', async () => {
    const { full, tiles } = await twoApps();
    declare(tiles, 'trees');
    const { areaId } = await tiles.download(AREA, { layers: ['trees'] }).done;
    expect((await full.offline.areas()).at(-1)).toMatchObject({ id: areaId, layers: [{ tiles: 2 }] });
    await tiles.removeArea(areaId);
    expect(await full.names()).toHaveLength(4);
  });

  it('refuses to be told to discard edits', async () => {
    const { tiles } = await twoApps();
    await expect(tiles.clear({ discardEdits: true })).rejects.toThrow('option "discardEdits"');
  });
});
