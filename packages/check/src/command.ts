import { parseArgs } from 'node:util';
import { layerPrinter, printable, summary } from './report-text';
import type { Connection } from './services';
import { survey, type LayerReport, type Survey } from './survey';

const HELP = `Usage: offline-check <url> [layer...] [options]

Tells for each layer of a WFS or of OGC API Features whether it can be downloaded,
whether it can be edited, which columns cannot, and what to change on the server.
It only reads. Without a layer, it checks all that the server lists.

  offline-check "https://example.org/geoserver/ows" park:trees

Options:
  --header <name: value>   send this with every request; may be repeated.
                           Sign in as a field user does: "Authorization: Bearer ..."
                           Test CORS for your app: "Origin: https://app.example.org"
  --user <name:password>   sign in with HTTP Basic
  --crs <code>             the map's CRS, such as EPSG:3006 (default: each layer's own)
  --option <name=value>    an option of the source, such as version=1.1.0; may be repeated
  --verbose                also show what is in order
  --json                   print every finding as JSON
  -h, --help

Exit code: 0 if no error is found, 1 if one is, 2 if the command is mistyped.`;

const FLAGS = {
  header: { type: 'string', multiple: true },
  user: { type: 'string' },
  crs: { type: 'string' },
  option: { type: 'string', multiple: true },
  verbose: { type: 'boolean' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

type Output = Pick<Console, 'log' | 'error'>;

const parse = (args: string[]) => parseArgs({ args, options: FLAGS, allowPositionals: true });
const messageOf = (error: unknown) => printable(error instanceof Error ? error.message : String(error));

/** Resolves with the exit code. */
export async function runCommand(args: string[], output: Output): Promise<number> {
  let parsed, task;
  try {
    parsed = parse(args);
    if (parsed.values.help) {
      output.log(HELP);
      return 0;
    }
    task = surveyOf(parsed);
  } catch (error) {
    output.error(`offline-check: ${messageOf(error)}\nSee offline-check --help.`);
    return 2;
  }

  const { json, verbose = false } = parsed.values;
  const print = layerPrinter(verbose);
  const layers: LayerReport[] = [];
  let error: string | undefined;
  try {
    for await (const report of survey(task)) {
      layers.push(report);
      if (!json) output.log(print(report));
    }
  } catch (thrown) {
    error = messageOf(thrown);
  }

  const ok = error === undefined && layers.every((layer) => layer.ok);
  if (json) output.log(JSON.stringify({ ok, error, layers }, null, 2));
  else if (error) output.error(`offline-check: ${error}`);
  else output.log(summary(layers));
  return ok ? 0 : 1;
}

function surveyOf({ values, positionals: [url, ...layers] }: ReturnType<typeof parse>): Survey {
  if (!url) throw new Error("Give the server's URL.");
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url))
    throw new Error('The URL must start with http:// or https://.');
  const { username, password } = new URL(url);
  if (username || password) throw new Error('Give the user name and password with --user, not in the URL.');

  const given = new Headers(values.header?.map((text) => pair('header', text, ':')));
  if (values.user) given.set('Authorization', `Basic ${Buffer.from(values.user).toString('base64')}`);
  const connection: Connection = {
    url,
    fetch(to, init) {
      const headers = new Headers(init.headers);
      given.forEach((value, name) => headers.set(name, value));
      return fetch(to, { ...init, headers }).catch(withReason);
    },
    options: Object.fromEntries(
      (values.option ?? [])
        .map((text) => pair('option', text, '='))
        .map(([name, value]) => [name, typed(value)]),
    ),
  };
  return { connection, layers, crs: values.crs };
}

function pair(flag: string, text: string, separator: string): [string, string] {
  const at = text.indexOf(separator);
  if (at < 1) throw new Error(`--${flag} takes a name, "${separator}" and a value.`);
  return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

/** `false`, `500` and `["a"]` are what they are in JSON. Anything else is text. */
function typed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Node says only "fetch failed", and keeps an unknown host or a bad certificate in the cause. */
function withReason(error: Error): never {
  const { message, code } = (error.cause ?? {}) as NodeJS.ErrnoException;
  throw message || code ? new TypeError(message || code) : error;
}
