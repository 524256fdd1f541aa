import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, vi } from 'vitest';
import { launchChromium, launchFirefox, launchWebKit } from '../../support';

/** `PATIENCE` shortens the wait, in milliseconds, for a check that is going to fail. */
const eventually = <Value>(check: () => Value | Promise<Value>) =>
  vi.waitFor(check, { timeout: Number(process.env.PATIENCE ?? 45_000), interval: 50 });

const DESKTOP = { width: 1100, height: 760 };
export const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true };

/** Saves a picture of the page, if `SCREENSHOTS` names a folder. */
export async function takePicture({ page }: User, name: string) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), animations: 'disabled' });
}

const BROWSERS = { chromium: launchChromium, firefox: launchFirefox, webkit: launchWebKit };

/** Each browser has a driver of its own. `User` keeps to what their pages have in common. */
export async function openBrowser(name: keyof typeof BROWSERS = 'chromium') {
  const browser = await BROWSERS[name]();
  return {
    close: () => browser.close(),
    /** A user with empty storage. */
    async visit(url: string, { viewport = DESKTOP, hasTouch = false, ...device } = {}) {
      const context =
        name === 'chromium'
          ? await browser.newContext({ viewport, hasTouch, ...device })
          : ((await browser.createBrowserContext?.()) ?? browser);
      const page = await context.newPage();
      if (name !== 'chromium') await page.setViewport(viewport);
      const user = new User(page, context, hasTouch);
      await user.open(url);
      return user;
    },
  };
}

/** Acts by mouse or finger and keyboard, on what can be seen and reached. */
export class User {
  /** Uncaught errors in the page. */
  errors: string[] = [];
  /** The messages of alert() and confirm(). Origo's editor asks before a delete. */
  prompts: string[] = [];
  logged: string[] = [];

  constructor(
    readonly page,
    readonly context,
    readonly hasTouch = false,
  ) {
    page.on('pageerror', ({ message, stack }) => {
      // Firefox reports a request to an unreachable server here too, even when the page has caught it.
      (message.includes('CORS request did not succeed') ? this.logged : this.errors).push(stack ?? message);
    });
    page.on('console', (message) => message.type() === 'error' && this.logged.push(message.text()));
    page.on('dialog', (dialog) => {
      this.prompts.push(dialog.message());
      return dialog.accept();
    });
  }

  /** On failure, tells what the page logged and where a picture of it is. */
  async waitFor<Value>(check: () => Value | Promise<Value>) {
    try {
      return await eventually(check);
    } catch (error) {
      const path = join(tmpdir(), 'origo-failure.png');
      await this.page.screenshot({ path });
      error.message += ['', ...this.errors, ...this.logged, `See ${path}`].join('\n');
      throw error;
    }
  }

  async open(url: string) {
    await this.page.goto(url);
    await this.#started();
  }

  async reload() {
    await this.page.reload();
    await this.#started();
  }

  #started() {
    return this.waitFor(async () =>
      expect(await this.run(`!!window.origo?.api()?.getFeatureinfo()`)).toBe(true),
    );
  }

  /** Evaluates an expression in the page, with `viewer` and `source(layerName)` at hand. */
  run(expression: string) {
    return this.page.evaluate(`(async () => {
      const viewer = window.origo?.api(), source = (name) => viewer.getLayer(name).getSource();
      return ${expression};
    })()`);
  }

  /** Presses the control with this label, or that this selector finds if it starts with # or a dot. */
  async press(label: string, within = 'body') {
    let last: number[];
    const [x, y] = await this.waitFor(async () => {
      const before = last;
      last = await this.page.evaluate(placeOf, [label, within]);
      expect(last, `"${label}" has not come to rest`).toEqual(before);
      return last;
    });
    await this.#tap(x, y);
  }

  async fill(selector: string, text: string) {
    await this.press(selector);
    await this.page.evaluate((selector) => document.querySelector(selector).select(), selector);
    await this.page.keyboard.press('Backspace');
    await this.page.keyboard.type(text);
  }

  async tapMap(coordinate: number[]) {
    const [x, y] = await this.#pixelOf(coordinate);
    await this.#tap(x, y);
    // OpenLayers takes two taps within 250 ms for a double click.
    await this.run(`new Promise((resolve) => setTimeout(resolve, 300))`);
  }

  async dragInMap(from: number[], to: number[]) {
    const { mouse } = this.page;
    await mouse.move(...(await this.#pixelOf(from)));
    await mouse.down();
    await mouse.move(...(await this.#pixelOf(to)), { steps: 4 });
    await mouse.up();
  }

  async #tap(x: number, y: number) {
    if (this.hasTouch) return this.page.touchscreen.tap(x, y);
    await this.page.mouse.move(x, y);
    await this.page.mouse.click(x, y);
  }

  async #pixelOf(coordinate: number[]): Promise<[number, number]> {
    const pixel = await this.run(
      `(viewer.getMap().renderSync(), viewer.getMap().getPixelFromCoordinate([${coordinate}]))`,
    );
    return pixel.map(Math.round);
  }

  /** Waits for the map to have drawn all that it has. */
  async seesMapDrawn() {
    await this.run(
      `void (window.isDrawn = false, viewer.getMap().once('rendercomplete', () => (window.isDrawn = true)), viewer.getMap().render())`,
    );
    await this.finds('window.isDrawn', true);
  }

  text(selector = 'body'): Promise<string> {
    return this.page.evaluate(
      (selector) =>
        [...document.querySelectorAll(selector)]
          .filter((element) => element.checkVisibility())
          .map((element) => element.innerText)
          .join('\n'),
      selector,
    );
  }

  sees(text: string | RegExp, selector = 'body') {
    return this.waitFor(async () => expect(await this.text(selector)).toMatch(text));
  }

  /** Waits for an expression, as for `run`, to have this value. */
  finds(expression: string, value: unknown) {
    return this.waitFor(async () => expect(await this.run(expression)).toEqual(value));
  }

  /** Waits for the screen to have this colour at a place in the map. */
  seesColor(coordinate: number[], color: number[]) {
    return this.waitFor(async () => {
      const [x, y] = await this.#pixelOf(coordinate);
      const shot = await this.page.screenshot({ clip: { x, y, width: 1, height: 1 } });
      expect([...PNG.sync.read(Buffer.from(shot)).data.subarray(0, 3)]).toEqual(color);
    });
  }

  /** Waits for the screen to have this colour within a mark's reach of a place, or not to. */
  seesColorNear(coordinate: number[], color: number[], isThere = true) {
    return this.waitFor(async () => {
      const [x, y] = await this.#pixelOf(coordinate);
      const shot = await this.page.screenshot({ clip: { x: x - 28, y: y - 28, width: 56, height: 56 } });
      expect(PNG.sync.read(Buffer.from(shot)).data.includes(Buffer.from([...color, 255]))).toBe(isThere);
    });
  }

  close() {
    return this.context.close();
  }
}

/** Runs in the page. */
function placeOf([label, within]: string[]) {
  const isSelector = /^[#.]/.test(label);
  const isNamed = (element) => {
    const name = element.getAttribute('aria-label') || element.innerText || element.value || '';
    return name.trim().split(/\n|, /)[0] === label;
  };
  const candidates = [...document.querySelectorAll(within)]
    .flatMap((scope) => [
      ...scope.querySelectorAll(isSelector ? label : 'button, label, summary, li, input[type=button]'),
    ])
    .filter((element) => element.checkVisibility() && !element.disabled && (isSelector || isNamed(element)));
  for (const element of candidates.reverse()) {
    element.scrollIntoView({ block: 'nearest' });
    const { x, y, width, height } = element.getBoundingClientRect();
    const centre = [Math.round(x + width / 2), Math.round(y + height / 2)];
    if (element.contains(document.elementFromPoint(...centre))) return centre;
  }
  throw new Error(
    `"${label}" is ${candidates.length ? 'covered' : 'not there'}. The page says: ${document.body.innerText}`,
  );
}
