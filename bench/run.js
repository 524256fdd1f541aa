// Runs every bench/*.bench.js, or those that are named, and prints one table. docs/performance.md has the method.
//
// A benchmark's default export resolves to rows of the table. It is given `inPage(file, exportName, args)`, which calls
// a function of bench/pages/ in a new browser, and `compare({ ours, peer })`, which runs contenders in turn and gives
// their medians. It must fail if they did not store or draw the same number of things. scale.bench.js is a short one.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { register } from 'tsx/esm/api';

// The benchmarks import TypeScript: the packages' source and the tests' servers.
register({ tsconfig: fileURLToPath(new URL('../tsconfig.json', import.meta.url)) });
const { findChromium, missing, run } = await import('../test/support/index.ts');
const { inPage } = await import('./support/in-page.js');
const { compareIn } = await import('./support/compare.js');
const { table } = await import('./support/table.js');

const available = readdirSync(new URL('.', import.meta.url)).flatMap(
  (file) => /^(.+)\.bench\.js$/.exec(file)?.[1] ?? [],
);
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '3' }, help: { type: 'boolean' } },
});
const rounds = Number(values.rounds);
if (values.help || !(rounds >= 1) || positionals.some((name) => !available.includes(name))) {
  console.log(`Usage: pnpm bench [--rounds 3] [name...]\nNames: ${available.join(', ')}`);
  process.exit(values.help ? 0 : 2);
}

const rows = [];
for (const name of positionals.length > 0 ? positionals : available) {
  const { default: benchmark, needs = [] } = await import(`./${name}.bench.js`);
  const lacking = missing(needs);
  if (lacking.length > 0) {
    console.error(`${name}: skipped, since this machine lacks ${lacking.join(', ')}`);
    continue;
  }
  const start = performance.now();
  try {
    rows.push(...(await benchmark({ inPage, compare: compareIn(rounds) })));
    console.error(`${name}: ${((performance.now() - start) / 1000).toFixed(0)} s`);
  } catch (error) {
    console.error(`${name}: failed`, error);
    process.exitCode = 1;
  }
}

const chromium = findChromium() ? (await run(findChromium(), ['--version'])).stdout.trim() : 'no Chromium';
console.log(`\n${table(rows)}\n`);
console.log(
  `${cpus().length} x ${cpus()[0].model}; Node ${process.version}; ${chromium}; medians of ${rounds}`,
);
