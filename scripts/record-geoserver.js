// Runs the conformance suite on the GeoServer in GEOSERVER_DIR. If all of it passes, its replies replace those that CI replays.
// Arguments go to Vitest: `-t NAME` records only some tests anew.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, renameSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const recording = `${root}test/conformance/geoserver.json.br`;
const filters = process.argv.slice(2);
const draft = `${recording}.new`;

const vitest = ['node_modules/vitest/vitest.mjs', 'run', 'test/conformance/geoserver.test.ts', ...filters];
if (filters.length > 0) copyFileSync(recording, draft);
const env = { ...process.env, RECORD_TO: draft };
const { status } = spawnSync(process.execPath, vitest, { cwd: root, env, stdio: 'inherit' });

if (status === 0 && existsSync(draft)) renameSync(draft, recording);
else {
  rmSync(draft, { force: true });
  console.error(`Nothing was recorded: ${status === 0 ? 'set GEOSERVER_DIR' : 'the suite failed'}.`);
  process.exitCode = 1;
}
