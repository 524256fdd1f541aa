import { fileURLToPath } from 'node:url';
import {
  bundle,
  findChromium,
  listen,
  removeFolder,
  startProcess,
  tempFolder,
} from '../../test/support/index.ts';

const FLAGS = [
  '--headless',
  '--disable-gpu',
  '--disable-quic',
  // For the benchmarks' own HTTP/2 server.
  '--allow-insecure-localhost',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--enable-precise-memory-info',
  '--js-flags=--expose-gc',
  '--enable-unsafe-swiftshader',
  '--window-size=1280,900',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];
/** Chromium is busy with itself for a moment after it starts. */
const SETTLE_MILLISECONDS = 1000;
const LONGEST_MILLISECONDS = 10 * 60_000;

const pageFor = (name, args) => `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
<body style="margin:0"><script type="module">
  let outcome;
  try {
    const page = await import('./page.js');
    await new Promise((resolve) => setTimeout(resolve, ${SETTLE_MILLISECONDS}));
    outcome = { result: await page.${name}(${JSON.stringify(args)}) };
  } catch (error) {
    outcome = { error: error.stack ?? String(error) };
  }
  fetch('outcome', { method: 'POST', body: JSON.stringify(outcome) });
</script>`;

const bundles = new Map();
let visit;
// One origin for the whole run, so that a profile finds its data again. It listens only during a visit.
const site = await listen(async (request, response) => {
  if (request.url === '/outcome') visit.settle(JSON.parse(Buffer.concat(await request.toArray())));
  const [type, body] = request.url === '/page.js' ? ['javascript', visit.script] : ['html', visit.page];
  response.writeHead(200, { 'content-type': `text/${type}`, 'cache-control': 'no-store' }).end(body);
});
await site.stop();

/**
 * Calls a function that a file of bench/ exports, in a new Chromium. The page posts its result back, because
 * attached DevTools slow every request. Storage is empty unless `profile` names a folder that was used before.
 * `core` is the entry of another version of core to run in place of this one.
 */
export async function inPage(file, name, args = {}, { profile, core } = {}) {
  const path = fileURLToPath(new URL(`../${file}`, import.meta.url));
  const [key, alias] = core ? [path + core, { '@offline/core': core }] : [path, {}];
  if (!bundles.has(key)) bundles.set(key, await bundle(path, { loader: { '.css': 'text' }, alias }));
  const folder = profile ?? (await tempFolder('bench'));
  let timer;
  const outcome = new Promise((settle) => {
    visit = { settle, script: bundles.get(key), page: pageFor(name, args) };
    timer = setTimeout(settle, LONGEST_MILLISECONDS, { error: 'The page gave no result.' });
  });
  await site.start();
  const browser = startProcess(findChromium(), [...FLAGS, `--user-data-dir=${folder}`, site.origin], {});
  try {
    const { result, error } = await outcome;
    if (error) throw new Error(`${name} in ${file}: ${error}`);
    return result;
  } finally {
    clearTimeout(timer);
    await Promise.all([browser.stop(), site.stop()]);
    if (!profile) await removeFolder(folder);
  }
}

/** Lends `work` the folder of a browser profile. */
export async function withProfile(work) {
  const profile = await tempFolder('bench');
  try {
    return await work(profile);
  } finally {
    await removeFolder(profile);
  }
}
