// `npm test`: everything that CI checks, from a bare clone. Arguments go to Vitest.
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findProgram, missingPackages } from './debian-packages.js';
import { summarize } from './test-summary.js';
import { alongside, install, pnpmSucceeds, root } from './workspace.js';

const APT_INSTALL = ['install', '--yes', '--no-install-recommends'];
const REPORT = `node_modules/.cache/test-report-${process.pid}.json`;

/** Resolves to the packages that are still missing. */
async function installDebianPackages() {
  const missing = missingPackages();
  if (missing.length === 0 || process.getuid?.() !== 0 || !findProgram('apt-get')) return missing;
  console.log(`Installing ${missing.join(', ')}`);
  const script = `apt-get update --quiet; apt-get ${[...APT_INSTALL, '--quiet', ...missing].join(' ')}`;
  await alongside('/bin/sh', ['-c', script], { DEBIAN_FRONTEND: 'noninteractive' });
  return missingPackages();
}

function runTests() {
  const file = join(root, REPORT);
  mkdirSync(dirname(file), { recursive: true });
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile=${REPORT}`];
  const ok = pnpmSucceeds('exec', 'vitest', 'run', ...reporters, ...process.argv.slice(2));
  const report = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : { testResults: [] };
  rmSync(file, { force: true });
  // An unhandled rejection fails the run without failing a test.
  if (!ok && summarize(report, [], root).ok) failedSteps.push('Vitest');
  return report;
}

const failedSteps = [];
const installing = installDebianPackages();
install();
// Each step runs even if an earlier one failed, so one run shows everything that is wrong.
for (const [name, ...command] of [
  ['Build', 'build'],
  ['ESLint', 'exec', 'eslint', '.'],
  ['Prettier', 'exec', 'prettier', '--check', '.'],
  ['Types', 'exec', 'tsc'],
]) {
  console.log(`\n${name}`);
  if (!pnpmSucceeds(...command)) failedSteps.push(name);
}

const missing = await installing;
if (missing.length > 0 && process.env.CI === 'true')
  failedSteps.push(`Debian packages (${missing.join(', ')})`);

const { ok, text } = summarize(runTests(), failedSteps, root);
if (missing.length > 0) {
  console.log(
    `\nSome suites need Debian packages. To install them:\n  sudo apt-get ${[...APT_INSTALL, ...missing].join(' ')}`,
  );
}
console.log(`\n${text}`);
process.exitCode = ok ? 0 : 1;
