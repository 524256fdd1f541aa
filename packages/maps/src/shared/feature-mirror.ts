import {
  isTemporaryId,
  OfflineError,
  type Extent,
  type Feature,
  type FeatureLayer,
  type Unsubscribe,
} from '@offline/core';
import { applyVersions, type Display, type Versions } from './display';
import { areaOf, contains } from './extent';
import { reporter, type FeatureBridgeOptions } from './options';

/** What a map shows, with a share of its size added on each side. */
export type View = (margin: number) => Extent;

/** The margin that is read, so that a pan finds its features drawn. It is read again when half is used up. */
export const MARGIN = 0.5;
/** What was read is let go of when the view has shrunk to less than this share of it. */
const SMALLEST_SHARE = 1 / 20;
const DEFAULT_MAX_FEATURES = 20_000;
/** Above this many changed features, reading the view again beats reading one at a time. */
const MAX_LOOKUPS = 200;

/** Keeps a display equal to the part of a layer that is near a view. It listens from the first read on. */
export class FeatureMirror {
  readonly #layer: FeatureLayer;
  readonly #display: Display;
  readonly #isHeld: (id: string) => boolean;
  readonly #maxFeatures: number;
  readonly #onOverflow: (isOverflowing: boolean) => void;
  readonly #report: (error: unknown) => void;

  #view: { readonly visible: Extent; readonly around: Extent } | undefined;
  /** The part of the view's surroundings in which the display lacks nothing. */
  #covered: Extent | undefined;
  #isOverflowing = false;
  /** Loaded besides the view. */
  #extents: Extent[] = [];
  #stale: Set<string> | 'all' = new Set();
  /** Changes that were passed over because an editor held the feature. */
  readonly #postponed = new Set<string>();
  #queue = Promise.resolve();
  #move: AbortController | undefined;
  #following: { readonly unsubscribe: Unsubscribe; readonly reads: AbortController } | undefined;

  constructor(layer: FeatureLayer, display: Display, options: FeatureBridgeOptions) {
    const { maxFeatures = DEFAULT_MAX_FEATURES } = options;
    if (typeof maxFeatures !== 'number' || !(maxFeatures >= 1)) {
      const problem = `option "maxFeatures" must be a number from 1, but is ${JSON.stringify(maxFeatures)}.`;
      throw new OfflineError('invalid-option', problem, { layer: layer.name });
    }
    const warning = `Layer "${layer.name}": the view holds more than maxFeatures (${maxFeatures}), so some are not drawn.`;
    this.#layer = layer;
    this.#display = display;
    this.#isHeld = options.isHeld ?? (() => false);
    this.#maxFeatures = Math.floor(maxFeatures);
    this.#onOverflow = options.onOverflow ?? ((isOverflowing) => isOverflowing && console.warn(warning));
    this.#report = reporter(options);
  }

  /** Shows what is near this view, and lets go of the rest. Undefined if that takes no reading. */
  moveTo(view: View): Promise<void> | undefined {
    const [last, covered, visible] = [this.#view?.visible, this.#covered, view(0)];
    const isThere = covered
      ? contains(covered, view(MARGIN / 2)) && areaOf(visible) > areaOf(covered) * SMALLEST_SHARE
      : false;
    this.#view = { visible, around: view(MARGIN) };
    const moved = isThere || String(last) === String(visible) ? undefined : this.#startMove();
    if ([...this.#postponed].some((id) => !this.#isHeld(id))) void this.refresh([]);
    return moved;
  }

  /** Shows all of this extent as well, until the view moves on. */
  load(extent: Extent): Promise<void> {
    this.#follow();
    this.#extents = [...this.#extents.filter((loaded) => !contains(extent, loaded)), extent];
    return this.include((signal) => this.#query(extent, signal));
  }

  hasLoaded(extent: Extent): boolean {
    return this.#extents.some((loaded) => contains(loaded, extent));
  }

  /** Shows what a read finds as well, until the view moves on or is read again. */
  include(read: (signal: AbortSignal) => Promise<Feature[]>): Promise<void> {
    this.#follow();
    return this.#enqueue(async (signal) => {
      const unseen = (await read(signal)).filter(({ id }) => !this.#display.has(id));
      const versions = await this.#lookUp(this.#duePostponed());
      for (const feature of unseen) versions.set(feature.id, feature);
      await this.#apply(versions, signal);
    });
  }

  /** Reads these features again, or all that are loaded. Calls that pile up are served by one read. */
  refresh(ids?: readonly string[]): Promise<void> {
    if (!ids || this.#stale === 'all') this.#stale = 'all';
    else for (const id of ids) this.#stale.add(id);

    return this.#enqueue(async (signal) => {
      const stale = this.#stale === 'all' ? 'all' : new Set([...this.#stale, ...this.#duePostponed()]);
      this.#stale = new Set();
      if (stale === 'all') await this.#reconcile(() => true, signal);
      else if (stale.size > MAX_LOOKUPS) await this.#reconcile((id) => stale.has(id), signal);
      else await this.#apply(await this.#lookUp([...stale]), signal);
    });
  }

  /** For when the display has been emptied: nothing counts as read. */
  forget(): void {
    [this.#view, this.#covered, this.#extents] = [undefined, undefined, []];
  }

  /** Stops listening and reading, until the next load. */
  release(): void {
    this.#following?.unsubscribe();
    this.#following?.reads.abort();
    this.#following = undefined;
    this.#move?.abort();
    this.forget();
    this.#setOverflowing(false);
  }

  #follow(): void {
    this.#following ??= {
      unsubscribe: this.#layer.on('change', ({ ids }) => void this.refresh(ids)),
      reads: new AbortController(),
    };
  }

  #startMove(): Promise<void> {
    this.#follow();
    this.#move?.abort();
    this.#move = new AbortController();
    [this.#covered, this.#extents] = [undefined, []];
    return this.#enqueue((signal) => this.#reconcile(() => false, signal), this.#move.signal);
  }

  /** One step at a time, so that an older read never lands on top of a newer one. */
  #enqueue(
    step: (signal: AbortSignal) => Promise<void>,
    signal = this.#following?.reads.signal,
  ): Promise<void> {
    if (!signal) return Promise.resolve();
    const done = this.#queue
      .then(() => (signal.aborted ? undefined : step(signal)))
      .catch((error: unknown) => {
        if (!signal.aborted) throw error;
      });
    this.#queue = done.catch(this.#report);
    return done;
  }

  /** Adds what the display lacks, updates what is stale, and removes what is no longer wanted. */
  async #reconcile(isStale: (id: string) => boolean, signal: AbortSignal): Promise<void> {
    const [display, move] = [this.#display, this.#move];
    const { features, covered, isOverflowing } = await this.#readView(signal);
    const wanted = new Map(features.map((feature) => [feature.id, feature]));
    for (const extent of this.#extents) {
      for (const feature of await this.#query(extent, signal)) wanted.set(feature.id, feature);
    }

    const unwanted = display.ids().filter((id) => !wanted.has(id));
    const kept = new Set([...unwanted.filter(this.#isHeld), ...(display.inUse?.(unwanted) ?? [])]);
    const versions: Versions = new Map(unwanted.filter((id) => !kept.has(id)).map((id) => [id, undefined]));
    for (const [id, feature] of wanted) if (isStale(id) || !display.has(id)) versions.set(id, feature);

    // A temporary id may have come back as the server's, and what is kept out of view must follow the store too.
    const unsure = new Set<string>([...unwanted, ...this.#postponed].filter(isTemporaryId));
    for (const id of kept) if (isStale(id)) unsure.add(id);
    for (const [id, feature] of await this.#lookUp([...unsure])) {
      versions.set(id, kept.has(id) || (feature && wanted.has(feature.id)) ? feature : undefined);
    }
    for (const id of this.#postponed) if (!versions.has(id) && !display.has(id)) this.#postponed.delete(id);
    await this.#apply(versions, signal);
    signal.throwIfAborted();
    if (move !== this.#move || !this.#view) return;
    this.#covered = covered;
    this.#setOverflowing(isOverflowing);
  }

  /** Gives up the margin before any feature in view. */
  async #readView(signal: AbortSignal) {
    let features: Feature[] = [];
    for (const extent of this.#view ? [this.#view.around, this.#view.visible] : []) {
      features = await this.#query(extent, signal, this.#maxFeatures + 1);
      if (features.length <= this.#maxFeatures) return { features, covered: extent, isOverflowing: false };
    }
    return { features: features.slice(0, this.#maxFeatures), isOverflowing: features.length > 0 };
  }

  #query(extent: Extent, signal: AbortSignal, limit = Infinity): Promise<Feature[]> {
    return this.#layer.query({
      signal,
      ...(extent.every(Number.isFinite) && { extent }),
      ...(Number.isFinite(limit) && { limit }),
    });
  }

  async #lookUp(ids: readonly string[]): Promise<Versions> {
    const versions: Versions = new Map();
    for (let start = 0; start < ids.length; start += MAX_LOOKUPS) {
      const some = ids.slice(start, start + MAX_LOOKUPS);
      const found = await Promise.all(some.map((id) => this.#layer.get(id)));
      some.forEach((id, index) => versions.set(id, found[index]));
    }
    return versions;
  }

  /** Those that the editor has let go of, and temporary ids, which tell that a newcomer is a held feature. */
  #duePostponed(): string[] {
    return [...this.#postponed].filter((id) => isTemporaryId(id) || !this.#isHeld(id));
  }

  #apply(versions: Versions, signal: AbortSignal): Promise<void> {
    const isHeld = this.#isHeld;
    return applyVersions(this.#display, versions, { isHeld, postponed: this.#postponed }, signal);
  }

  #setOverflowing(isOverflowing: boolean): void {
    if (isOverflowing === this.#isOverflowing) return;
    this.#isOverflowing = isOverflowing;
    this.#onOverflow(isOverflowing);
  }
}
