import { checkOptions, flag, invalidOption, isRecord, text, texts, type Rule } from '../options-check';
import type { AppShellOptions } from '../page/app-shell';
import { checkNoticeTexts, pageRules } from '../page/options';
import { isOgcRequest } from '../protocol';

export interface WebManifestOptions {
  readonly name: string;
  readonly shortName?: string;
  /** PNG or SVG files in the folder. */
  readonly icons?: readonly string[];
  readonly themeColor?: string;
  readonly backgroundColor?: string;
}

/** A pattern is a glob from the app's folder, such as `img/*.png`. A folder's name covers all that is in it. */
export interface WriteOptions extends Omit<AppShellOptions, 'worker'> {
  /** Cache only what these patterns match. By default, everything. */
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  /** Patterns for files that are left out by default, such as source maps, to cache all the same. */
  readonly keep?: readonly string[];
  /** URLs outside the folder to install with the app. Each is fetched once, so it should name a version. */
  readonly external?: readonly string[];
  /** Patterns, or beginnings of URLs, that are cached when first used and not at install. */
  readonly onFirstUse?: readonly string[];
  /** Patterns for pages and files that come from the server when it answers, and else from the cache. */
  readonly networkFirst?: readonly string[];
  /** Patterns for files that the server rewrites, so that their hash cannot be checked. */
  readonly unverified?: readonly string[];
  /** Patterns for the addresses of a single-page app, which index.html answers. */
  readonly routes?: readonly string[];
  /** The next start uses this version without asking: for when the installed one is too broken to ask. */
  readonly urgent?: boolean;
  /** Also write a web app manifest. */
  readonly manifest?: WebManifestOptions;
}

const rules: Record<keyof WriteOptions, Rule> = {
  include: texts,
  exclude: texts,
  keep: texts,
  external: texts,
  onFirstUse: texts,
  networkFirst: texts,
  unverified: texts,
  routes: texts,
  urgent: flag,
  manifest: [isRecord, 'an object with at least a name'],
  ...pageRules,
};

const manifestRules: Record<keyof WebManifestOptions, Rule> = {
  name: text,
  shortName: text,
  icons: texts,
  themeColor: text,
  backgroundColor: text,
};

export function checkWriteOptions(options: WriteOptions): void {
  checkOptions(options, rules);
  checkNoticeTexts(options);
  if (options.manifest) {
    checkOptions(options.manifest, manifestRules, 'manifest.');
    if (!options.manifest.name) throw invalidOption('manifest.name', 'is needed to write a manifest');
  }
  for (const url of options.external ?? []) checkUrl('external', url);
  for (const url of options.onFirstUse?.filter(isUrl) ?? []) checkUrl('onFirstUse', url);
}

/** An address outside the folder: a whole URL, or a path from the root or from a parent folder. */
export function isUrl(value: string): boolean {
  return /^(https?:\/\/|\/|\.\.\/)/i.test(value);
}

function checkUrl(option: string, value: string): void {
  const anyBase = 'https://localhost/';
  const shown = value.replace(/\?.*/, '').replace(/\/\/[^/]*@/, '//');
  const refuse = (problem: string) => invalidOption(option, `holds "${shown}", which ${problem}`);
  if (!isUrl(value) || !URL.canParse(value, anyBase)) throw refuse('must begin with https://, / or ../');
  const url = new URL(value, anyBase);
  if (url.username || url.password) throw refuse('must not have a user name or password');
  if (url.pathname.includes('*')) throw refuse('is a URL and cannot have wildcards');
  if (isOgcRequest(url)) throw refuse('is a request to a map service. Download it as a layer instead');
}
