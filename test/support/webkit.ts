import { writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { findMiniBrowser } from '../../scripts/debian-packages.js';
import { freePort } from './loopback';
import { retry, startProcess } from './processes';

/** Runs in the page, with a function or an expression. WebDriver would turn `undefined` into `null`, so JSON carries the result. */
const EVALUATE = `const [source, given, done] = arguments;
  if (!window.heard) {
    window.heard = [];
    addEventListener('error', ({ message }) => heard.push(['pageerror', message]));
    addEventListener('unhandledrejection', ({ reason }) => heard.push(['pageerror', String(reason)]));
    window.confirm = (text) => heard.push(['dialog', text]) > 0;
  }
  Promise.resolve().then(() => (0, eval)('(' + source + ')'))
    .then((value) => (typeof value === 'function' ? value(given) : value))
    .then((value) => ({ value }), (error) => ({ error: String(error) }))
    .then((result) => done(JSON.stringify({ ...result, heard: heard.splice(0) })));`;

const KEYS = { Backspace: '\uE003', Enter: '\uE007' };

/**
 * WebKitGTK, the engine of Safari, on a display of its own. Playwright drives only its own build, so this speaks
 * WebDriver, and offers as much of Playwright's page as the tests use. There is one page, with storage in memory.
 */
export async function launchWebKit() {
  const display = startProcess(
    'Xvfb',
    ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1280x1024x24'],
    {},
  );
  const number = await retry(
    async () => /^\d+$/m.exec(display.output())[0],
    () => !display.running(),
  );
  const port = await freePort();
  const env = { ...process.env, DISPLAY: `:${number}`, NO_AT_BRIDGE: '1' };
  const driver = startProcess('WebKitWebDriver', ['--host=127.0.0.1', `--port=${port}`], { env });
  let session = '';

  async function command(path: string, body?: object, method = body ? 'POST' : 'GET') {
    const reply = await fetch(`http://127.0.0.1:${port}${session}${path}`, {
      method,
      body: JSON.stringify(body),
    });
    const { value } = await reply.json();
    if (!reply.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  }

  async function close() {
    if (session) await command('', undefined, 'DELETE').catch(() => {});
    // A browser that is still there ends with its display.
    await Promise.all([display.stop('SIGTERM'), driver.stop()]);
  }

  try {
    await retry(
      () => command('/status'),
      () => !driver.running(),
    );
    const alwaysMatch = {
      timeouts: { script: 120_000 },
      'webkitgtk:browserOptions': { binary: findMiniBrowser(), args: ['--automation'] },
    };
    session = `/session/${(await command('/session', { capabilities: { alwaysMatch } })).sessionId}`;
  } catch (error) {
    await close();
    throw error;
  }
  const page = pageOf(command);
  return { newPage: async () => page, close };
}

function pageOf(command: (path: string, body?: object) => Promise<string>) {
  const listeners = new Map();
  const act = (type: string, ...actions: object[]) =>
    command('/actions', { actions: [{ type, id: type, actions }] });
  const keys = (values: string[]) =>
    act('key', ...values.flatMap((value) => ['keyDown', 'keyUp'].map((type) => ({ type, value }))));
  const [down, up] = ['pointerDown', 'pointerUp'].map((type) => ({ type, button: 0 }));
  const move = (x: number, y: number) => ({ type: 'pointerMove', x, y });

  async function evaluate(source: unknown, given: unknown = null) {
    const result = await command('/execute/async', { script: EVALUATE, args: [String(source), given] });
    const { value, error, heard } = JSON.parse(result);
    for (const [event, text] of heard)
      listeners.get(event)?.(event === 'dialog' ? { message: () => text, accept() {} } : { message: text });
    if (error) throw new Error(error);
    return value;
  }

  return {
    evaluate,
    on: (event: string, listener: unknown) => listeners.set(event, listener),
    goto: (url: string) => command('/url', { url }),
    reload: () => command('/refresh', {}),
    async setViewport({ width, height }) {
      const frame = await evaluate('outerHeight - innerHeight');
      await command('/window/rect', { width, height: height + frame });
    },
    async screenshot({ path = '', clip = undefined } = {}) {
      const whole = Buffer.from(await command('/screenshot'), 'base64');
      if (path) writeFileSync(path, whole);
      if (!clip) return whole;
      const part = new PNG(clip);
      PNG.bitblt(PNG.sync.read(whole), part, clip.x, clip.y, clip.width, clip.height);
      return PNG.sync.write(part);
    },
    mouse: {
      move: (x: number, y: number) => act('pointer', move(x, y)),
      click: (x: number, y: number) => act('pointer', move(x, y), down, up),
      down: () => act('pointer', down),
      up: () => act('pointer', up),
    },
    keyboard: { press: (key: string) => keys([KEYS[key]]), type: (text: string) => keys([...text]) },
  };
}
