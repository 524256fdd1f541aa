import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { startDemoServer } from '../../demo/server';
import { en } from '../../packages/origo-adapter/src/texts/en';
import { sv } from '../../packages/origo-adapter/src/texts/sv';
import { repository, startProxy } from '../support';
import { describeWith } from '../support/describe-with';
import { serveOrigo } from './support/site';
import { changeBehindTheForm, DIALOG, useTool } from './support/steps';
import { openBrowser, PHONE, takePicture } from './support/user';

const LOCALES = [
  ['sv-SE', sv, en],
  ['en-US', en, sv],
] as const;
const SCREENS = [PHONE, { viewport: { width: 1100, height: 760 }, hasTouch: false }];

/** Runs in the page. */
function flawsInSight() {
  const panel =
    document.querySelector('.oo-dialog:not([inert]) .o-modal') ?? document.querySelector('.oo-toolbar');
  const { left, right, top, bottom } = panel.getBoundingClientRect();
  const flaws = left < 0 || top < 0 || right > innerWidth || bottom > innerHeight ? ['off the screen'] : [];
  for (const element of [panel, ...panel.querySelectorAll('.o-modal-content, button, td')]) {
    if (element.scrollWidth > element.clientWidth + 1) flaws.push(`too wide: ${element.textContent}`);
  }
  for (const control of panel.querySelectorAll('button, input, summary')) {
    const target = control.closest('label') ?? control;
    const { width, height } = target.getBoundingClientRect();
    if (Math.min(width, height) < 48) flaws.push(`too small: ${target.outerHTML}`);
    if (!(control.ariaLabel || target.textContent.trim() || control.title))
      flaws.push(`no name: ${target.outerHTML}`);
  }
  return { flaws, text: panel.innerText };
}

describeWith(['origo', 'chromium'], 'every dialog', () => {
  let browser;
  beforeAll(async () => void (browser = await openBrowser()));
  afterAll(() => browser?.close());

  for (const [locale, texts, otherTexts] of LOCALES) {
    for (const screen of SCREENS) {
      const { width } = screen.viewport;
      it(`fits ${width} px, has large named targets, and keeps to ${locale}`, async () => {
        const server = await startDemoServer({ unique: ['name'], cors: true });
        const proxy = await startProxy(server.url);
        const config = JSON.parse(
          await readFile(join(repository, 'packages/origo-adapter/example/index.json'), 'utf8'),
        );
        config.source.demo.url = proxy.url;
        config.controls[0].options.localeId = locale;
        config.controls.find(({ name }) => name === 'editor').options.autoSave = false;
        Object.assign(config, { zoom: width < 500 ? 1 : 2 });
        if (texts === en) inEnglish(config);
        const site = await serveOrigo(config);
        const user = await browser.visit(site.url, screen);
        onTestFinished(() => Promise.all([user.close(), site.stop(), proxy.stop(), server.stop()]));

        const foreign = Object.values(otherTexts).filter(
          (text) => text.length > 4 && !JSON.stringify(texts).includes(text),
        );
        async function check(name: string, expected: string) {
          await user.sees(expected, `${DIALOG}, .oo-toolbar`);
          const { flaws, text } = await user.page.evaluate(flawsInSight);
          await takePicture(user, `${locale}-${width}-${name}`);
          expect.soft(flaws, name).toEqual([]);
          expect
            .soft(
              foreign.filter((phrase) => text.split(/\n|\t/).includes(phrase)),
              name,
            )
            .toEqual([]);
        }

        await user.press('.oo-opener');
        await user.seesMapDrawn();
        await check('toolbar', texts['app-not-cached']);
        await useTool(user, texts.download);
        await user.press(texts.polygon);
        await check('choose-area', texts.polygonHint);
        await user.press(texts.currentView);
        await user.sees(/\d (features|objekt)/, DIALOG);
        await user.waitFor(async () => expect(await user.text(DIALOG)).not.toContain(texts.measuring));
        await check('download', texts.start);

        const held = proxy.holdReply(({ params }) => params.REQUEST === 'GetMap' && !params.TILED);
        await user.press(texts.start);
        await user.sees('100', DIALOG);
        await check('downloading', texts.pause);
        held.release();
        await user.sees(texts.refresh, DIALOG);
        await check('areas', texts.storedAreas);
        await user.press(texts.delete);
        await check('delete-area', texts.deleteArea);
        await user.press(texts.cancel);
        await user.press(texts.close);
        await user.press('.oo-strip');
        await check('readiness', texts.appNotCached);
        await user.press(texts.close);

        await user.finds(`!!source('sites').getFeatureById('sites.3')`, true);
        await changeBehindTheForm(user, 'sites', 'sites.3', { samples: 'many' });
        await useTool(user, texts.sync);
        await check('unsaved', texts.unsavedQuestion);
        await user.press(texts.saveAndSync);
        await check('not-saved', texts.notSavedText);
        await user.press(texts.discardUnsaved);

        await changeBehindTheForm(user, 'sites', 'sites.3', { samples: '12' }, [9000, 4000]);
        await changeBehindTheForm(user, 'sites', 'sites.4', { status: 'planned', samples: '3' });
        await changeBehindTheForm(user, 'sites', 'sites.5', { name: 'Uppsala' });
        await changeBehindTheForm(user, 'sites', 'sites.6', { samples: '77' });
        await changeBehindTheForm(user, 'sites', 'sites.11', { samples: '78' });
        await useTool(user, texts.clear);
        await check('clear', texts.clearAnyway);
        await user.press(texts.cancel);

        const { sites } = server.tables;
        sites.update('sites.3', {
          properties: { samples: 15 },
          geometry: { type: 'Point', coordinates: [15.1, 59.3] },
        });
        sites.update('sites.4', { properties: { samples: 99 } });
        sites.remove('sites.6');
        await useTool(user, texts.sync);
        await user.press(texts.saveAndSync);
        await check('conflict', texts.keepChosen);
        await user.press(texts.keepChosen);
        await user.waitFor(async () => expect(await user.text(DIALOG)).not.toContain(texts.keepChosen));
        await user.press(texts.keepTheirs);
        await user.waitFor(async () => expect(await user.text(DIALOG)).not.toContain(texts.keepTheirs));
        await check('set-aside', texts.rejectedReason);
        await user.press(texts.createAgain);
        await user.waitFor(async () => expect(await user.text(DIALOG)).not.toContain(texts.createAgain));
        await user.press(texts.discard);
        await check('discard', texts.discardTitle);
        await user.press(texts.discard, DIALOG);
        await user.waitFor(async () => expect(await user.text(DIALOG)).not.toContain(texts.discard));
        await user.press(texts.syncAgain);
        await check('synced', texts.syncOk);
        await user.press(texts.close);

        await useTool(user, texts.goOffline);
        await check('offline', texts.goOffline);

        config.layers.push(
          { name: 'roads', type: 'WFSOFFLINE', source: 'demo' },
          { name: 'lakes', type: 'WMSOFFLINE', offlineStoreName: 'lakes', source: 'dmeo' },
        );
        site.files['index.json'] = JSON.stringify(config);
        await user.reload();
        await check('mistakes', texts.startProblems);
        expect(user.errors).toEqual([]);
      });
    }
  }
});

function inEnglish({ layers: [sites, online, offline] }) {
  [sites.title, online.title, offline.title] = ['Sample sites', 'Map', 'Downloaded map'];
  ['Name', 'Status', 'Samples', 'Visited'].forEach((title, index) => (sites.attributes[index].title = title));
}
