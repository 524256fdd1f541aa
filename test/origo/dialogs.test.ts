import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import axe from 'axe-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { startDemoServer } from '../../demo/server';
import { en } from '../../packages/origo-adapter/src/texts/en';
import { sv } from '../../packages/origo-adapter/src/texts/sv';
import { repository, startProxy } from '../support';
import { describeWith } from '../support/describe-with';
import { serveOrigo } from './support/site';
import { changeBehindTheForm, DIALOG, openClear, useTool } from './support/steps';
import { controlsInTheWay } from './support/layout';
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

/** Runs in the page. */
async function axeViolations() {
  const ours = document.querySelector('.oo-dialog:not([inert])') ?? '.oo-toolbar, .oo-round, .oo-notices';
  const { violations } = await window.axe.run(ours);
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

describeWith(['origo', 'chromium'], 'every dialog', () => {
  let browser;
  beforeAll(async () => void (browser = await openBrowser()));
  afterAll(() => browser?.close());

  for (const [locale, texts, otherTexts] of LOCALES) {
    for (const screen of SCREENS) {
      const { width } = screen.viewport;
      it(`fits ${width} px, has large named targets, passes axe, and keeps to ${locale}`, async () => {
        const server = await startDemoServer({ unique: ['name'], cors: true });
        const proxy = await startProxy(server.url);
        const config = JSON.parse(
          await readFile(join(repository, 'packages/origo-adapter/example/index.json'), 'utf8'),
        );
        config.source.demo.url = proxy.url;
        config.controls[0].options.localeId = locale;
        config.controls.find(({ name }) => name === 'editor').options.autoSave = false;
        config.controls.find(({ name }) => name === 'offline').options = { maxAccuracy: 10 };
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
          await user.page.evaluate(`void (window.axe || (() => { ${axe.source} })())`);
          expect.soft(await user.page.evaluate(axeViolations), name).toEqual([]);
          if (!(await user.text(DIALOG)))
            expect.soft(await user.page.evaluate(controlsInTheWay), name).toEqual([]);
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

        await user.press(texts.addHere);
        await check('no-position', texts.positionRefused);
        await user.context.grantPermissions(['geolocation']);
        await user.context.setGeolocation({ longitude: 15, latitude: 10 });
        await user.press(texts.tryAgain);
        await user.sees(texts.positionOutside, DIALOG);
        await user.context.setGeolocation({ longitude: 15.3, latitude: 59.1, accuracy: 12 });
        await check('poor-position', texts.positionPoor);
        await user.context.setGeolocation({ longitude: 15.3, latitude: 59.1, accuracy: 4 });
        await check('add-here', texts.addPoint);
        await user.press(texts.cancel);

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
        await openClear(user, texts);
        await check('clear', texts.clearAnyway);
        await user.press(texts.cancel);

        await useTool(user, texts.edits);
        await check('no-edits', texts.allSynced);
        await user.press(texts.close);
        await user.run(`document.dispatchEvent(new CustomEvent('toggleEdit', { detail: { tool: 'save' } }))`);
        await useTool(user, texts.edits);
        await check('edits', texts.syncNow);
        await user.press(texts.undo);
        await check('undo', texts.undoTitle);
        await user.press(texts.cancel);
        await user.press(texts.close);
        await user.seesMapDrawn();
        await check('marks', texts.neverSynced);
        await user.press('.oo-strip');
        await check('home-screen', texts.syncBeforeInstalling);
        await user.press(texts.close);

        const { sites } = server.tables;
        sites.update('sites.3', {
          properties: { samples: 15 },
          geometry: { type: 'Point', coordinates: [15.1, 59.3] },
        });
        sites.update('sites.4', { properties: { samples: 99 } });
        sites.remove('sites.6');
        await useTool(user, texts.sync);
        await check('conflict', texts.keepChosen);
        await user.press(texts.keepChosen);
        await user.waitFor(async () => expect(await user.text(DIALOG)).not.toContain(texts.keepChosen));
        await user.press(texts.keepTheirs);
        await user.waitFor(async () => expect(await user.text(DIALOG)).not.toContain(texts.keepTheirs));
        await check('set-aside', texts.sendAgain);
        await user.press(texts.createAgain);
        await user.sees(`· ${texts.insertKind}`, DIALOG);
        await user.press(texts.discard);
        await check('discard', texts.discardTitle);
        await user.press(texts.discard, DIALOG);
        await check('synced', texts.syncOk);
        await user.press(texts.close);

        await changeBehindTheForm(user, 'sites', 'sites.3', { samples: '13' });
        for (const [n, { id }] of sites.rows().entries()) {
          const properties = { name: `Other ${n}`, status: 'other', samples: 500 + n, visited: '2001-01-01' };
          sites.update(id, { properties, geometry: { type: 'Point', coordinates: [14, 57 + n / 10] } });
        }
        await useTool(user, texts.sync);
        await user.press(texts.saveAndSync);
        await check('other-data', texts.acceptSourceReason);
        await user.press(texts.acceptSource);
        await check('accept-source', texts.acceptSourceAnswer);
        await user.press(texts.acceptSourceAnswer);
        await user.press(texts.keepTheirs);
        await user.sees(texts.syncOk, DIALOG);
        await user.press(texts.close);

        for (const { id } of sites.rows()) sites.remove(id);
        await useTool(user, texts.sync);
        await check('empty-layer', texts.acceptEmptyReason);
        await user.press(texts.acceptEmpty);
        await check('accept-empty', texts.acceptEmptyAnswer);
        await user.press(texts.acceptEmptyAnswer);
        await user.sees(texts.syncOk, DIALOG);
        await user.finds(`source('sites').getFeatures().length`, 0);
        await user.press(texts.close);

        await useTool(user, texts.goOffline);
        await user.seesMapDrawn();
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
