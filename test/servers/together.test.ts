import { createHash, randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attachmentTable } from '@offline/attachments';
import { memoryStore, openOffline } from '@offline/core';
import { exportArea, importArea } from '@offline/packs';
import { wfs } from '@offline/wfs';
import { afterAll, beforeAll, beforeEach, expect, it, onTestFinished } from 'vitest';
import { repository, startGeoServer, startProxy } from '../support';
import { describeWith } from '../support/describe-with';
import { colleagueChanges, meteredFetch, POSTS_AREA, postsTable } from '../support/posts';

const ROWS = 1000;
const [, FILES] = /```sql\n(.*?)```/s.exec(readFileSync(join(repository, 'docs/attachments.md'), 'utf8'));
const FILE_UPLOAD = /<wfs:Insert.*file_data/;
const md5 = (bytes) => createHash('md5').update(Buffer.from(bytes)).digest('hex');
/** The margin is for the server's rounding. */
const metres = (value) => Math.floor(value + 1e-4);
const labels = (features) => features.map(({ properties }) => properties.label).sort();

describeWith(['geoserver'], 'packs, photos, tabs and a spare device together, on GeoServer', () => {
  let server, proxy;
  beforeAll(async () => {
    const sql = [postsTable('posts', ROWS, { step: '1 hour' }), FILES];
    server = await startGeoServer({ sql, tables: ['posts', 'tree_files'] });
    proxy = await startProxy(server.url);
  }, 600_000);
  beforeEach(() => (proxy.reset(), server.reset()));
  afterAll(() => Promise.all([proxy?.stop(), server?.stop()]));

  /** Tabs with one `name` and `store` are on one device. */
  async function tab(name, store = memoryStore()) {
    const offline = await openOffline({ name, crs: 'EPSG:3006', store, settleTime: 0 });
    onTestFinished(() => offline.close());
    const meter = meteredFetch();
    const posts = offline.featureLayer('posts', {
      source: wfs({ url: proxy.url, typeName: 'posts', fetch: meter.fetch }),
      changedProperty: 'updated_at',
      indexes: ['label'],
      attachments: { source: attachmentTable({ url: proxy.url, typeName: 'tree_files' }), download: true },
    });
    const shown = async () =>
      (await posts.query())
        .map(({ id, geometry, properties: { label, state } }) =>
          [id, label, state, ...geometry.coordinates.map(metres)].join(),
        )
        .sort();
    const install = async (pack) =>
      expect(await importArea(offline, pack).done).toMatchObject({ status: 'complete', errors: [] });
    return { offline, store, posts, meter, shown, install };
  }

  async function makePack() {
    const { offline } = await tab('maker');
    const { areaId, errors } = await offline.download({ extent: POSTS_AREA }).done;
    expect(errors).toEqual([]);
    return new Response(await exportArea(offline, areaId, { id: 'district' })).blob();
  }

  const column = async (...query) => (await server.sql(...query)).map((row) => Object.values(row).join());
  const inDatabase = async () =>
    (
      await column(
        `SELECT 'posts.' || fid AS id, label, state, floor(ST_X(geom) + 1e-4) AS x, floor(ST_Y(geom) + 1e-4) AS y FROM posts
         WHERE geom && ST_MakeEnvelope(${POSTS_AREA}, 3006)`,
      )
    ).sort();
  const filesInDatabase = () =>
    column(
      `SELECT label, md5(decode(file_data, 'base64')) FROM tree_files LEFT JOIN posts ON feature_key = fid::text ORDER BY 1`,
    );

  it.each(['the first device', 'the spare'])(
    'stores each edit and photo once, when %s syncs first',
    async (whoIsFirst) => {
      const pack = await makePack();
      const [one, spare] = [await tab('crew'), await tab('spare')];
      const two = await tab('crew', one.store);
      proxy.reset();
      await one.install(pack);
      await spare.install(pack);
      expect(await two.shown()).toEqual(await inDatabase());

      const [ofNew, ofOld] = [randomBytes(50_000), randomBytes(2000)];
      const geometry = { type: 'Point', coordinates: [675_000, 6_581_000] };
      const added = await one.posts.insert({ geometry, properties: { label: 'Crew gate', state: 'up' } });
      await two.posts.update(added, { properties: { state: 'leaning' } });
      await two.posts.attach(added, new File([ofNew], 'photo.jpg'));
      await one.posts.update('posts.10', { properties: { label: 'Crew corner' } });
      await one.posts.attach('posts.10', new File([ofOld], 'photo.jpg'));
      await two.posts.update('posts.100', { properties: { state: 'rotten' } });
      await two.posts.remove('posts.20');
      const file = JSON.stringify(await one.offline.exportEdits());
      expect(await spare.offline.importEdits(file)).toEqual({ imported: 6, skipped: 0 });
      expect(labels(await spare.posts.search('crew'))).toEqual(['Crew corner', 'Crew gate']);
      expect(proxy.requests).toEqual([]);

      await server.sql(colleagueChanges('posts'));
      const untouched = () =>
        column(
          `SELECT md5(string_agg(posts::text, '' ORDER BY fid)) FROM posts WHERE fid NOT IN (10, 20, 100) AND label <> 'Crew gate'`,
        );
      const colleagues = await untouched();
      const [first, second] = whoIsFirst === 'the spare' ? [spare, two] : [two, spare];

      // The edits are stored, and the database goes down before anyone learns of it.
      proxy.intercept(/<wfs:Insert/, async (send) => {
        await send();
        await server.refuseConnections();
      });
      const { length } = await first.shown();
      for (const { offline, posts, shown } of [first, second]) {
        expect(await offline.sync()).toMatchObject({
          ok: false,
          waiting: 6,
          setAside: [],
          setAsideAttachments: [],
        });
        expect(await shown()).toHaveLength(length);
        expect(labels(await posts.search('crew'))).toEqual(['Crew corner', 'Crew gate']);
      }
      expect(await column(`SELECT count(*) FROM posts WHERE label = 'Crew gate'`)).toEqual(['1']);
      await server.acceptConnections();

      for (const { meter } of [first, second]) meter.reset();
      proxy.dropReply(FILE_UPLOAD);
      expect(await first.offline.sync()).toMatchObject({ ok: false, waiting: 1, setAside: [] });
      for (const { offline, meter } of [second, first]) {
        expect(await offline.sync()).toMatchObject({ errors: [], setAside: [], overwritten: [], ok: true });
        const postsRead = meter.texts.join().split(/(?::label>|"label":")Post/).length - 1;
        expect(postsRead).toBeGreaterThan(5);
        expect(postsRead).toBeLessThan(ROWS / 5);
      }

      expect(
        await column(
          `SELECT label, state FROM posts WHERE fid IN (10, 20, 100) OR label = 'Crew gate' ORDER BY fid`,
        ),
      ).toEqual(['Crew corner,up', 'Post seen,rotten', 'Crew gate,leaning']);
      expect(await untouched()).toEqual(colleagues);
      expect(await filesInDatabase()).toEqual([`Crew corner,${md5(ofOld)}`, `Crew gate,${md5(ofNew)}`]);

      // Neither the old file nor the old pack takes anything back.
      for (const { offline, posts, shown, install } of [one, two, spare]) {
        expect(await offline.importEdits(file)).toEqual({ imported: 0, skipped: 6 });
        await install(pack);
        expect(await shown()).toEqual(await inDatabase());
        expect(labels(await posts.search('seen'))).toEqual(['Post seen', 'Post seen']);
        const [gate] = await posts.query({ where: { label: 'Crew gate' } });
        const [photo, ...others] = await posts.attachments(gate.id);
        expect([photo.state, others]).toEqual(['synced', []]);
        expect(md5(await (await posts.attachment(gate.id, photo.id)).arrayBuffer())).toBe(md5(ofNew));
      }
    },
    300_000,
  );

  it('sends a photo from a device that has only seen a pack, and follows the next pack', async () => {
    const { offline, posts, shown, install } = await tab('crew');
    await install(await makePack());
    const bytes = randomBytes(2000);
    await posts.attach('posts.10', new File([bytes], 'photo.jpg'));
    expect(await offline.sync({ reread: false })).toMatchObject({ errors: [], ok: true, sent: 1 });
    expect(await filesInDatabase()).toEqual([`Post 10,${md5(bytes)}`]);

    await posts.update('posts.100', { properties: { state: 'rotten' } });
    expect(await offline.sync({ reread: false })).toMatchObject({ errors: [], ok: true, sent: 1 });
    await server.sql(colleagueChanges('posts'));
    await install(await makePack());
    expect(await shown()).toEqual(await inDatabase());
  }, 300_000);
});
