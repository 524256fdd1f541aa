import { mkdir, readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { memoryStore } from '@offline/core';
import type { ListedPack } from '@offline/packs';
import { digest, readDistricts, type District } from './districts';
import { parseJson, readJsonIfThere, replaceFile } from './files';
import { packDistrict, type Job } from './pack-district';
import { openProject, readProject } from './project';
import { inWorkFolder } from './work-folder';

const HELP = `Usage: offline-pack <configuration> <districts.geojson> <folder> [options]

Downloads each district, and writes its pack and catalogue.json to the folder.
The configuration is a JSON file of layers, or Origo's index.json.

  offline-pack index.json districts.geojson /var/www/packs --base https://maps.example.org/

Options:
  --base <url>             the Origo app's address, for relative URLs in index.json
  --layer <name>           pack only this layer; may be repeated
  --name <property>        the property that names a district (default: name)
  --header <name: value>   send this with every request; may be repeated
  --work <folder>          keeps the downloads between runs (default: .offline-pack)
  -h, --help

After a fault, run it again: it goes on where it stopped. A district that fails keeps its old pack.
Exit code: 0 if every pack is proven whole, 1 if not, 2 if the command or its files are wrong.`;

const FLAGS = {
  base: { type: 'string' },
  layer: { type: 'string', multiple: true },
  name: { type: 'string', default: 'name' },
  header: { type: 'string', multiple: true },
  work: { type: 'string', default: '.offline-pack' },
  help: { type: 'boolean', short: 'h' },
} as const;

/** A line for each tenth, which suits a log as well as a terminal. */
const PROGRESS_STEPS = 10;

type Output = Pick<Console, 'log' | 'error'>;
type Task = Pick<Job, 'project' | 'settings' | 'out' | 'work'> & { readonly districts: readonly District[] };

const parse = (args: string[]) => parseArgs({ args, options: FLAGS, allowPositionals: true });
/** A server's words must not steer the terminal. */
const printable = (text: unknown) =>
  String(text instanceof Error ? text.message : text).replace(/\p{Cc}+/gu, ' ');

/** Resolves with the exit code. */
export async function runCommand(args: string[], output: Output): Promise<number> {
  let task: Task;
  try {
    const parsed = parse(args);
    if (parsed.values.help) {
      output.log(HELP);
      return 0;
    }
    task = await taskOf(parsed);
  } catch (error) {
    output.error(`offline-pack: ${printable(error)}\nSee offline-pack --help.`);
    return 2;
  }
  try {
    return (await inWorkFolder(task.work, (run) => packAll(task, run, output))) ? 0 : 1;
  } catch (error) {
    output.error(`offline-pack: ${printable(error)}`);
    return 1;
  }
}

async function taskOf({ values, positionals }: ReturnType<typeof parse>): Promise<Task> {
  const [configuration, districts, out] = positionals;
  if (!configuration || !districts || !out || positionals.length > 3)
    throw new Error('Give a configuration, a file of districts and a folder.');
  const { base, layer: layers, name, header = [], work } = values;
  if (base !== undefined && !/^https?:\/\/./i.test(base))
    throw new Error('--base must start with http:// or https://.');
  const given = header.map((text) => /^([^:]+):(.*)/.exec(text)?.slice(1) as [string, string] | undefined);
  if (given.includes(undefined)) throw new Error('--header takes a name, ":" and a value.');
  const extra = new Headers(given as [string, string][]);
  function withHeaders(url: string, init: RequestInit): Promise<Response> {
    const headers = new Headers(init.headers);
    extra.forEach((value, name) => headers.set(name, value));
    return fetch(url, { ...init, headers });
  }

  const read = async (path: string) => parseJson(await readFile(path, 'utf8'), path);
  const json = await read(configuration);
  const project = await readProject(json, { base, layers, fetch: withHeaders });
  // Wrong options are told once, and before any work.
  await (await openProject(project, 'trial', memoryStore())).close();
  const settings = digest([json, base, layers]);
  return {
    project,
    settings,
    districts: readDistricts(await read(districts), name),
    out: resolve(out),
    work: resolve(work),
  };
}

async function packAll({ districts, ...task }: Task, run: number, output: Output): Promise<boolean> {
  const path = join(task.out, 'catalogue.json');
  await mkdir(task.out, { recursive: true });
  const { packs: earlier = [] } = (await readJsonIfThere<{ packs?: ListedPack[] }>(path)) ?? {};
  const packs = new Map(earlier.map((pack) => [pack.name, pack]));
  let whole = 0;
  for (const [index, district] of districts.entries()) {
    const title = `[${index + 1}/${districts.length}] ${printable(district.name)}`;
    let shown = '';
    const onProgress: Job['onProgress'] = (step, fraction) => {
      const line = `${title}: ${step}${fraction * PROGRESS_STEPS < 1 ? '' : ` ${(Math.floor(fraction * PROGRESS_STEPS) * 100) / PROGRESS_STEPS}%`}`;
      if (line !== shown) output.log((shown = line));
    };
    const onWarning = (text: string) => output.error(`${title}: warning: ${printable(text)}`);
    try {
      const pack = await packDistrict({ ...task, run, onProgress, onWarning }, district);
      packs.set(pack.name, pack);
      await replaceFile(path, [
        JSON.stringify({ version: 1, packs: districts.flatMap(({ name }) => packs.get(name) ?? []) }),
      ]);
      output.log(`${title}: ${district.slug}.zip, ${(pack.bytes / 1e6).toFixed(1)} MB`);
      whole++;
    } catch (error) {
      output.error(`${title}: failed: ${printable(error)}`);
    }
  }
  output.log(`${whole} of ${districts.length} packs are whole.`);
  return whole === districts.length;
}
