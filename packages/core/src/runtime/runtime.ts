import { Projections, type TransformProvider } from '../geo/crs/projections';
import { invalidOption, quoted } from '../base/errors';
import { closedError, openStore } from '../store/open-store';
import type { Store } from '../store/store';
import { Bus } from './bus';
import { createLocks, type Locks } from './locks';
import { Servers } from './request-limits';

/** What every part of one open `Offline` shares. */
export interface Runtime {
  /** The map's CRS. */
  readonly crs: string;
  /** Throws only `OfflineError`s. */
  readonly store: Store;
  readonly projections: Projections;
  readonly locks: Locks;
  readonly bus: Bus;
  readonly servers: Servers;
  /** Aborted by `close()`. */
  readonly closed: AbortSignal;
  close(): Promise<void>;
}

/** The options of `openOffline` and `openTiles` that concern the runtime. */
export interface RuntimeOptions {
  readonly name: string;
  readonly crs: string;
  readonly store?: Store;
  readonly projections?: Readonly<Record<string, string>>;
  readonly transform?: TransformProvider;
  readonly concurrency?: number;
}

/** Opens a runtime to build something on, and closes it again if that fails. */
export async function withRuntime<T>(options: RuntimeOptions, build: (runtime: Runtime) => T): Promise<T> {
  const runtime = await openRuntime(options);
  try {
    return build(runtime);
  } catch (error) {
    await runtime.close();
    throw error;
  }
}

export async function openRuntime(options: RuntimeOptions): Promise<Runtime> {
  if (typeof options !== 'object' || options === null)
    throw invalidOption('options', 'must be { name, crs }');
  const { name, crs, concurrency } = options;
  if (typeof name !== 'string' || name === '')
    throw invalidOption('name', 'must be a text that is not empty');
  if (concurrency !== undefined && (!Number.isInteger(concurrency) || concurrency < 1)) {
    throw invalidOption('concurrency', `must be a whole number from 1, but is ${quoted(concurrency)}`);
  }
  const projections: Projections = new Projections(options.projections, options.transform);
  projections.check(crs, 'crs');

  const store = await openStore(name, options.store);
  const bus = new Bus(name);
  const closing = new AbortController();
  return {
    crs,
    store,
    projections,
    locks: createLocks(name, options.store),
    bus,
    servers: new Servers(concurrency),
    closed: closing.signal,
    close() {
      closing.abort(closedError());
      bus.close();
      return store.close();
    },
  };
}
