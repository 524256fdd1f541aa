// A store's time goes by the number of values, so the edits of a large import or save are stored several to a value.

import type { Write } from './format-1';
import { SharedMap } from './shared-map';

const PREFIX = 'ledger/bundles/';
const RECORDS_PER_BUNDLE = 64;
const FEWEST_WORTH_BUNDLING = 256;

const isBundle = ([key]: Write) => key.startsWith(PREFIX);
const recordsIn = ([, records]: Write) => (records ?? []) as readonly Write[];

/** Stored values as plain records. The bundled come last, since their own keys read as deleted. */
export function unbundled(stored: readonly Write[]): Write[] {
  return [...stored.filter((write) => !isBundle(write)), ...stored.filter(isBundle).flatMap(recordsIn)];
}

/** Which records are stored in bundles. A record has one place: it leaves its bundle when it is changed. */
export class Bundles {
  constructor(
    private readonly contents = new SharedMap<readonly Write[]>(),
    /** The bundle that each record was last put in. */
    private readonly homes: ReadonlyMap<string, string> = new Map(),
  ) {}

  /** As they are once these values are stored. */
  after(stored: readonly Write[]): Bundles {
    const bundles = stored.filter(isBundle);
    if (bundles.length === 0) return this;
    const contents = this.contents.copy();
    for (const [key, records] of bundles) contents.set(key, records as Write[] | undefined);
    const arrivals = bundles
      .filter(([key]) => !this.contents.get(key))
      .flatMap((bundle) => recordsIn(bundle).map(([key]) => [key, bundle[0]] as const));
    return new Bundles(contents, arrivals.length > 0 ? new Map([...this.homes, ...arrivals]) : this.homes);
  }

  /** What to store for the writes of a commit. `mayBundle` must refuse a record that is stored already. */
  pack(writes: ReadonlyMap<string, unknown>, revision: number, mayBundle: (key: string) => boolean): Write[] {
    const [single, fresh]: [Write[], Write[]] = [[], []];
    for (const write of writes) (write[1] !== undefined && mayBundle(write[0]) ? fresh : single).push(write);

    for (const home of new Set([...writes.keys()].flatMap((key) => this.homes.get(key) ?? []))) {
      const before = this.contents.get(home) ?? [];
      const staying = before.filter(([key]) => !writes.has(key));
      if (staying.length < before.length) single.push([home, staying.length > 0 ? staying : undefined]);
    }
    if (fresh.length < FEWEST_WORTH_BUNDLING) return [...single, ...fresh];
    for (let at = 0; at < fresh.length; at += RECORDS_PER_BUNDLE)
      single.push([`${PREFIX}${revision}.${at}`, fresh.slice(at, at + RECORDS_PER_BUNDLE)]);
    return single;
  }
}
