import { createHash, randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attachmentTable } from '@offline/attachments';
import { memoryStore, openOffline } from '@offline/core';
import { wfs } from '@offline/wfs';
import { afterAll, beforeAll, beforeEach, expect, it, onTestFinished } from 'vitest';
import { repository, startGeoServer, startProxy, startQgisOnPostgis } from '../support';
import { describeWith } from '../support/describe-with';

const [, TABLE] = /```sql\n(.*?)```/s.exec(readFileSync(join(repository, 'docs/attachments.md'), 'utf8'));
const options = { sql: [TABLE], tables: ['trees', 'tree_files'] };
const AREA = { extent: [673000, 6579000, 676000, 6582000] };
const UPLOAD = /<wfs:Insert.*file_data/;
const md5 = (bytes) => createHash('md5').update(Buffer.from(bytes)).digest('hex');

for (const [title, needs, start] of [
  ['GeoServer', ['geoserver'], () => startGeoServer(options)],
  ['QGIS Server', ['qgis', 'postgis'], () => startQgisOnPostgis(options)],
  ['a newer QGIS Server', ['newerQgis'], () => startQgisOnPostgis({ ...options, newer: true })],
]) {
  describeWith(needs, `attachments in a table on ${title}`, () => {
    let server, proxy;
    beforeAll(async () => {
      server = await start();
      proxy = await startProxy(server.url);
    }, 600_000);
    afterAll(() => Promise.all([proxy?.stop(), server?.stop()]));
    beforeEach(() => (proxy.reset(), server.sql('DELETE FROM tree_files')));

    async function device(download = false) {
      const offline = await openOffline({
        name: 'files',
        crs: 'EPSG:3006',
        store: memoryStore(),
        settleTime: 0,
      });
      onTestFinished(() => offline.close());
      const attachments = { source: attachmentTable({ url: proxy.url, typeName: 'tree_files' }), download };
      const trees = offline.featureLayer('trees', {
        source: wfs({ url: proxy.url, typeName: 'trees' }),
        attachments,
      });
      expect(await offline.download(AREA).done).toMatchObject({ status: 'complete', errors: [] });
      return { offline, trees };
    }
    const stored = () =>
      server.sql(
        `SELECT feature_key AS key, md5(decode(coalesce(file_data, ''), 'base64')) FROM tree_files ORDER BY file_size`,
      );

    it('stores files whole, lists them without their bytes, and gives them to a colleague', async () => {
      const { offline, trees } = await device();
      const [large, small, name] = [randomBytes(3e6), randomBytes(1000), ' Å <b> & 100%25 🌳.jpg'];
      const geometry = { type: 'Point', coordinates: [674005, 6580005] };
      const oak = await trees.insert({ geometry, properties: { name: 'Oak' } });
      await trees.attach(oak, new Blob([large], { type: 'image/jpeg' }), { name, group: 'photos' });
      const id = await trees.attach('trees.2', new File([small], 'same.bin'));
      await trees.attach('trees.2', new File([], 'same.bin'));
      expect(await offline.sync()).toMatchObject({ ok: true, sent: 4, errors: [] });
      const [{ fid }] = await server.sql(`SELECT fid FROM trees WHERE name = 'Oak'`);
      const rest = [
        { key: '2', md5: md5('') },
        { key: `${fid}`, md5: md5(large) },
      ];
      expect(await stored()).toEqual([rest[0], { key: '2', md5: md5(small) }, rest[1]]);

      let bytesRead = 0;
      proxy.replaceReply(/tree_files/, (reply) => ((bytesRead += reply.body.length), reply), Infinity);
      const colleague = await device('lists');
      const [photo] = await colleague.trees.attachments(`trees.${fid}`);
      expect(photo).toMatchObject({ name, type: 'image/jpeg', size: 3e6, group: 'photos', state: 'remote' });
      expect(bytesRead).toBeGreaterThan(0);
      expect(bytesRead).toBeLessThan(100_000);
      const blob = await colleague.trees.attachment(`trees.${fid}`, photo.id, { fromServer: true });
      expect(md5(await blob.arrayBuffer())).toBe(md5(large));
      expect(bytesRead).toBeLessThan(4.2e6);

      await colleague.trees.detach('trees.2', id);
      expect(await colleague.offline.sync()).toMatchObject({ ok: true, sent: 1 });
      expect(await stored()).toEqual(rest);
    });

    it('downloads rows that another program wrote', async () => {
      const bytes = randomBytes(5000);
      await server.sql(
        `INSERT INTO tree_files (feature_key, file_name, file_data) VALUES ('3', '50%25.pdf', encode($1, 'base64'))`,
        [bytes],
      );
      const { trees } = await device(true);
      const [{ id, name }] = await trees.attachments('trees.3');
      expect([name, md5(await (await trees.attachment('trees.3', id)).arrayBuffer())]).toEqual([
        '50%25.pdf',
        md5(bytes),
      ]);
    });

    it('stores a file once if a reply is lost or a request is repeated, and keeps one that is refused', async () => {
      const { offline, trees } = await device();
      await server.sql(`ALTER TABLE tree_files ADD CONSTRAINT not_empty CHECK (file_size > 0)`);
      onTestFinished(() => server.sql('ALTER TABLE tree_files DROP CONSTRAINT not_empty'));
      proxy.dropReply(UPLOAD);
      proxy.intercept(UPLOAD, (send) => send().then(send));
      for (const text of ['a', 'bb', '']) await trees.attach('trees.1', new Blob([text]));
      await offline.sync();
      const { setAsideAttachments, waiting } = await offline.sync();
      expect([waiting, setAsideAttachments]).toMatchObject([0, [{ size: 0, reason: { code: 'rejected' } }]]);
      expect(await stored()).toEqual(['a', 'bb'].map((text) => ({ key: '1', md5: md5(text) })));
    });

    it('concludes nothing while the database is down', async () => {
      const { offline, trees } = await device(true);
      const id = await trees.attach('trees.1', new Blob(['a']));
      await offline.sync();
      await trees.detach('trees.1', id);
      await trees.attach('trees.2', new Blob(['b']));
      await server.refuseConnections();
      const report = await offline.sync({ reread: false }).finally(server.acceptConnections);
      expect(report).toMatchObject({ ok: false, waiting: 2, setAsideAttachments: [] });
      await expect
        .poll(async () => (await offline.sync()).ok, { timeout: 30_000, interval: 1000 })
        .toBe(true);
      expect(await stored()).toEqual([{ key: '2', md5: md5('b') }]);
    });
  });
}
