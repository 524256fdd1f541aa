import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { memoryStore, openOffline } from '@offline/core';
import { importArea, listPacks } from '@offline/packs';
import { wfs } from '@offline/wfs';
import { wms } from '@offline/wms';
import { expect, it, onTestFinished } from 'vitest';
import { runCommand } from '../../packages/pack-job/src/command';
import { removeFolder, run, startGeoServer, startNginx, startQgisOnPostgis, tempFolder } from '../support';
import { describeWith } from '../support/describe-with';
import { colleagueChanges, meteredFetch, POSTS_AREA, postsTable } from '../support/posts';
import { RED_FILL } from '../origo/support/server';
import { expectParkInPlace, parkExtent, parkGrid } from './park';

const ROWS = 1500;
const settings = { sql: [postsTable('posts', ROWS, { step: '1 hour' })], tables: ['posts', 'areas'] };
const polygon = ([west, south, east, north]) => [
  [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ],
];

for (const [title, needs, start] of [
  ['QGIS Server', ['qgis', 'postgis'], () => startQgisOnPostgis(settings)],
  [
    'GeoServer',
    ['geoserver'],
    () => startGeoServer({ ...settings, dataFiles: { 'styles/plain.sld': RED_FILL } }),
  ],
]) {
  describeWith([...needs, 'nginx'], `a pack of ${title}`, () => {
    it(
      'goes from offline-pack through nginx to a device, which edits it and syncs',
      { timeout: 600_000 },
      async () => {
        const [server, folder] = await Promise.all([start(), tempFolder('packs')]);
        const host = await startNginx(join(folder, 'out'));
        onTestFinished(() => Promise.all([server.stop(), host.stop(), removeFolder(folder)]));
        const [map, posts] = [
          { url: server.url, layers: 'areas' },
          { url: server.url, typeName: 'posts' },
        ];
        const [grid, extent] = [parkGrid('EPSG:3006'), parkExtent('EPSG:3006')];
        const layers = {
          map: { wms: map, grid, extent },
          posts: { wfs: posts, changedProperty: 'updated_at' },
        };
        const geometry = { type: 'MultiPolygon', coordinates: [polygon(POSTS_AREA), polygon(extent)] };
        const [config, districts, out, work] = ['layers.json', 'districts.json', 'out', 'work'].map((name) =>
          join(folder, name),
        );
        await writeFile(config, JSON.stringify({ crs: 'EPSG:3006', layers }));
        await writeFile(
          districts,
          JSON.stringify({ features: [{ properties: { name: 'Park' }, geometry }] }),
        );
        const errors = [];
        const night = () =>
          runCommand([config, districts, out, '--work', work], {
            log() {},
            error: (line) => errors.push(line),
          });
        expect([await night(), errors]).toEqual([0, []]);
        // Python's reader shares nothing with ours. It comes with GDAL.
        expect((await run('python3', ['-m', 'zipfile', '--test', join(out, 'park.zip')])).stdout).toBe(
          'Done testing\n',
        );
        await server.sql(colleagueChanges('posts'));

        async function device() {
          const offline = await openOffline({ name: 'device', crs: 'EPSG:3006', store: memoryStore() });
          onTestFinished(() => offline.close());
          const meter = meteredFetch();
          const tiles = offline.tileLayer('map', {
            source: wms({ ...map, fetch: meter.fetch }),
            grid,
            extent,
          });
          const features = offline.featureLayer('posts', {
            source: wfs({ ...posts, fetch: meter.fetch }),
            changedProperty: 'updated_at',
          });
          const stored = async () =>
            Object.fromEntries((await features.query()).map((feature) => [feature.id, feature]));
          return { offline, meter, tiles, features, stored };
        }
        const [{ offline, meter, tiles, features, stored }, direct] = [await device(), await device()];
        const [pack] = await listPacks(`${host.url}catalogue.json`);
        expect((await importArea(offline, pack.url).done).errors).toEqual([]);
        expect(meter.requests).toBe(0);
        await expectParkInPlace(tiles, 0);

        await features.update('posts.800', { properties: { state: 'leaning' } });
        expect((await offline.sync()).errors).toEqual([]);
        expect(await server.sql("SELECT fid FROM posts WHERE state = 'leaning'")).toEqual([{ fid: 800 }]);
        await direct.offline.download({ geometry }, { layers: ['posts'] }).done;
        expect(await stored()).toEqual(await direct.stored());
        expect(meter.bytes).toBeLessThan(direct.meter.bytes / 2);

        // A layer that suddenly shows nothing is no reason to publish an empty pack.
        const file = await readFile(join(out, 'park.zip'));
        await server.sql('DELETE FROM posts');
        expect([await night(), errors]).toEqual([1, [expect.stringMatching(/it had features/)]]);
        expect(file.equals(await readFile(join(out, 'park.zip')))).toBe(true);
      },
    );
  });
}
