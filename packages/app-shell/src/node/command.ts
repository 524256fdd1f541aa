import { parseArgs } from 'node:util';
import { OfflineError } from '../options-check';
import { formatReport } from './format-report';
import type { WriteOptions } from './write-options';
import { writeAppShell, writeAppShellRemoval } from './write-app-shell';

const HELP = `Usage: offline-app-shell <folder> [options]

Makes a static site start with no network. Add this to the page, then run the
command last in every build:

  <script type="module" src="init-offline.js"></script>

Files (each may be repeated; quote globs, as in --exclude "**/*.pdf"):
  --include <glob>           cache only these (default: everything)
  --exclude <glob>           leave these out
  --keep <glob>              cache these although left out by default (source maps)
  --external <url>           also cache this URL from outside the folder
  --on-first-use <glob|url>  cache when first used; a URL covers all below it
  --network-first <glob>     ask the server first, and the cache if it is silent
  --unverified <glob>        the server rewrites these, so do not check their hash
  --routes <glob>            addresses that index.html answers (single-page apps)

Updates:
  --check-every <minutes>    default 60; 0 checks at the start only
  --language <sv|en>         of the notice (default: the page's)
  --no-notice                the app shows its own notice
  --urgent                   the next start uses this version without asking

Web app manifest, for installing to the home screen:
  --name <text>              write manifest.webmanifest with this name
  --short-name <text>
  --icon <file>              PNG or SVG in the folder; may be repeated
  --theme-color <color>
  --background-color <color>

Other:
  --remove                   write a worker that removes itself from every device
  --verbose                  list every file
  -h, --help`;

const one = { type: 'string' } as const;
const many = { type: 'string', multiple: true } as const;
const flag = { type: 'boolean' } as const;

const FLAGS = {
  include: many,
  exclude: many,
  keep: many,
  external: many,
  'on-first-use': many,
  'network-first': many,
  unverified: many,
  routes: many,
  'check-every': one,
  language: one,
  'no-notice': flag,
  urgent: flag,
  name: one,
  'short-name': one,
  icon: many,
  'theme-color': one,
  'background-color': one,
  remove: flag,
  verbose: flag,
  help: { ...flag, short: 'h' },
} as const;

const parse = (args: string[]) => parseArgs({ args, options: FLAGS, allowPositionals: true });

/** Resolves with the exit code. */
export async function runCommand(args: string[], output: Pick<Console, 'log' | 'error'>): Promise<number> {
  try {
    const { values, positionals } = parse(args);
    if (values.help) {
      output.log(HELP);
    } else if (values.remove) {
      await writeAppShellRemoval(folderOf(positionals));
      output.log(
        'Wrote a service-worker.js that removes itself. Keep it deployed until every device has been online.',
      );
    } else {
      const report = await writeAppShell(folderOf(positionals), optionsOf(values));
      output.log(formatReport(report, values.verbose ?? false));
      for (const warning of report.warnings) output.error(`Warning: ${warning}`);
    }
    return 0;
  } catch (error) {
    output.error(`offline-app-shell: ${error instanceof Error ? error.message : String(error)}`);
    output.error('See offline-app-shell --help.');
    return 1;
  }
}

function folderOf([folder, ...more]: string[]): string {
  if (folder !== undefined && more.length === 0) return folder;
  const hint =
    more.length > 0 ? `, not also "${more[0]}". If the shell expanded a glob, put it in quotes` : '';
  throw new OfflineError('invalid-option', `Name one folder${hint}.`);
}

function optionsOf(values: ReturnType<typeof parse>['values']): WriteOptions {
  const { include, exclude, keep, external, unverified, routes, urgent, language } = values;
  const minutes = values['check-every'];
  if (minutes !== undefined && !/^\d+(\.\d+)?$/.test(minutes)) {
    throw new OfflineError('invalid-option', `--check-every takes a number of minutes, not "${minutes}".`);
  }
  const manifest = {
    name: values.name,
    shortName: values['short-name'],
    icons: values.icon,
    themeColor: values['theme-color'],
    backgroundColor: values['background-color'],
  };
  // writeAppShell checks what the types cannot promise here.
  return {
    ...{ include, exclude, keep, external, unverified, routes, urgent, language },
    onFirstUse: values['on-first-use'],
    networkFirst: values['network-first'],
    checkEvery: minutes === undefined ? undefined : Number(minutes) * 60_000,
    notice: values['no-notice'] ? false : undefined,
    manifest: Object.values(manifest).some((value) => value !== undefined) ? manifest : undefined,
  } as WriteOptions;
}
