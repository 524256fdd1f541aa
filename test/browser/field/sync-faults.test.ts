import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import {
  CORS_HEADERS,
  launchChromium,
  launchChromiumProfile,
  listen,
  removeFolder,
  startProxy,
  startQgis,
  tempFolder,
} from '../../support';
import { describeWith } from '../../support/describe-with';
import { openFieldApp, PARK, serveFieldApp } from './site';

const TRANSACTION = /<wfs:Transaction/;

const download = ({ offline }, area) => offline.download(area, { layers: ['trees'] }).done;
const sync = ({ offline }) => offline.sync();
const plant = ({ offline }, [name, count]) =>
  offline.save((batch) => {
    for (let age = 0; age < count; age++) {
      batch.insert('trees', {
        geometry: { type: 'Point', coordinates: [674_200 + age, 6_580_150 + name.length] },
        properties: { name, age },
      });
    }
  });

describeWith(['qgis', 'chromium'], 'sync in Chromium against QGIS Server', () => {
  let qgis;
  beforeAll(async () => (qgis = await startQgis()));
  afterAll(() => qgis.stop());

  async function expectEachOnce(name, count) {
    const rows = await qgis.select(`SELECT age FROM trees WHERE name = '${name}' ORDER BY age`);
    expect(rows.map(({ age }) => age)).toEqual([...Array(count).keys()]);
  }

  async function throughProxy() {
    const proxy = await startProxy(qgis.url);
    onTestFinished(proxy.stop);
    return { proxy, url: (await serveFieldApp({ qgis: proxy.url }))() };
  }

  it('sends each edit once when two tabs sync together', async () => {
    const { proxy, url } = await throughProxy();
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const context = await browser.newContext();
    const [first, second] = [
      await openFieldApp(await context.newPage(), url),
      await openFieldApp(await context.newPage(), url),
    ];
    await first(download, PARK);
    await second(
      ({ trees }) =>
        void (globalThis.told = new Promise((resolve) =>
          trees.on('change', ({ cause }) => cause === 'edit' && resolve()),
        )),
    );
    await first(plant, ['Two tabs', 20]);
    expect(await second(({ trees }) => globalThis.told.then(() => trees.edits()))).toHaveLength(20);

    const held = proxy.holdReply(TRANSACTION);
    const reports = Promise.all([first(sync), second(sync)]);
    await held.reached;
    expect((await second(({ trees }) => trees.edits()))[0].state).toBe('sending');
    held.release();
    expect((await reports).map(({ ok, sent }) => [ok, sent]).sort()).toEqual([
      [true, 0],
      [true, 20],
    ]);
    await expectEachOnce('Two tabs', 20);
  });

  it('sends each edit once when the browser is killed while it waits for the reply', async () => {
    const { proxy, url } = await throughProxy();
    const profile = await tempFolder('profile');
    onTestFinished(() => removeFolder(profile));
    const doomed = await launchChromiumProfile(profile);
    const run = await openFieldApp(await doomed.newPage(), url);
    await run(download, PARK);
    await run(plant, ['Killed', 130]);

    const session = await doomed.browser().newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    const held = proxy.holdReply(TRANSACTION);
    run(sync).catch(() => {});
    await held.reached;
    const closed = doomed.waitForEvent('close');
    process.kill(processInfo.find(({ type }) => type === 'browser').id, 'SIGKILL');
    await closed;
    held.drop();

    const revived = await launchChromiumProfile(profile);
    onTestFinished(() => revived.close());
    const again = await openFieldApp(await revived.newPage(), url);
    const states = (await again(({ trees }) => trees.edits())).map(({ state }) => state);
    expect(states).toEqual([...Array(100).fill('unknown'), ...Array(30).fill('waiting')]);
    expect(await again(sync)).toMatchObject({ ok: true, sent: 130 });
    await expectEachOnce('Killed', 130);
  });

  /** Unlike the proxy of the other tests, this one keeps connections open, as real servers do. */
  async function throughRelay(answerTo) {
    const inserts = [];
    const relay = await listen(async (incoming, response) => {
      const body = Buffer.concat(await incoming.toArray());
      const answer = body.includes('<wfs:Insert') ? answerTo(inserts.push(String(body))) : 'pass';
      if (typeof answer === 'number') return response.writeHead(answer, CORS_HEADERS).end();
      const { method, url, headers } = incoming;
      const [reply] = await once(request(new URL(url, qgis.url), { method, headers }).end(body), 'response');
      const content = Buffer.concat(await reply.toArray());
      if (answer === 'cut') response.destroy();
      else response.writeHead(reply.statusCode, reply.headers).end(content);
    });
    onTestFinished(relay.stop);
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const ows = `${relay.origin}/ows`;
    const run = await openFieldApp(await browser.newPage(), (await serveFieldApp({ qgis: ows }))());
    await run(download, PARK);
    // Chromium tries once more for each idle connection that it has.
    const openConnections = (_, url) =>
      Promise.all(
        [1, 2, 3, 4, 5].map((n) =>
          fetch(`${url}?SERVICE=WFS&REQUEST=GetCapabilities&n=${n}`).then((reply) => reply.text()),
        ),
      );
    await run(openConnections, ows);
    return { run, inserts };
  }

  it.each([1, 3])(
    'leaves each insert once when Chromium repeats a request %i times by itself',
    async (cuts) => {
      const { run, inserts } = await throughRelay((count) => (count <= cuts ? 'cut' : 'pass'));
      const name = `Repeated ${'x'.repeat(cuts * 3)}`;
      await run(plant, [name, 5]);

      const { ok, doublesRemoved } = await run(sync);
      expect([ok, doublesRemoved.length]).toEqual([true, 5 * cuts]);
      expect(inserts).toEqual(Array(cuts + 1).fill(inserts[0]));
      await expectEachOnce(name, 5);
    },
  );

  it.each([401, 429])(
    'leaves each insert once when the repeat of an applied request gets status %i',
    async (status) => {
      const { run, inserts } = await throughRelay((count) => ['cut', status][count - 1] ?? 'pass');
      const name = status === 401 ? 'Turned away, signed out' : 'Turned away, over the limit';
      await run(plant, [name, 5]);

      expect(await run(sync)).toMatchObject({ ok: false, waiting: 5 });
      expect(await run(sync)).toMatchObject({ ok: true, sent: 5 });
      expect(inserts).toHaveLength(2);
      await expectEachOnce(name, 5);
    },
  );
});
