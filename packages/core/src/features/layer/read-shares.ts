import { isOfflineError, type OfflineError } from '../../base/errors';
import { timeSlicer } from '../../base/timing';
import { intersects, union, type Extent } from '../../geo/extent';
import { MarkMaker, trackingOf, type Tracking } from './changes/marks';
import { readChanges, type Changes } from './changes/read-changes';
import { credible } from '../model/evidence';
import type { Copy, Mark, Share } from '../model/feature-records';
import type { Content } from '../model/patch';
import { digestOf, hash } from '../stored/chunk';
import type { ChunkWriter } from '../stored/chunk-writer';
import type { Snapshot } from '../stored/ledger';
import { liesIn, type Read } from '../stored/replace-copy';
import { confirmAbsence } from './absence';
import type { DeclaredFeatureLayer, LayerErrand } from './declared-feature-layer';
import { CONTENT_ID_PREFIX } from './editing';
import { isCovered, planPieces, queryFor, type Piece } from './read-plan';

/** The count at which the progress of a read of unknown size stands at half. */
const TYPICAL_FEATURES = 20_000;

/** Awaited after each page, so that a pause can hold the read. */
export type RefreshProgress = (progress: {
  readonly fraction: number;
  readonly features: number;
  readonly bytes: number;
}) => void | Promise<void>;

export interface SharesVisit extends LayerErrand {
  readonly layer: DeclaredFeatureLayer;
  readonly shares: readonly Pick<Share, 'areaId' | 'extents'>[];
  readonly acceptEmpty?: boolean;
  readonly onProgress?: RefreshProgress;
}

export interface SharesRead extends Read {
  /** Why the read could not be proven whole. */
  readonly doubt: OfflineError | undefined;
  readonly unsupported: readonly string[];
}

/** A piece whose changes have been read. */
interface Followed {
  readonly mark: Mark;
  readonly changes: Changes;
  readonly maker: MarkMaker;
}

/** Reads the features of some shares, and stages those that `copy` does not already hold as they are. */
export class SharesReader {
  readonly #ids = new Set<string>();
  readonly #unchanged = new Set<string>();
  readonly #asRevised = new Set<string>();
  readonly #unsupported: string[] = [];
  readonly #marks: Mark[] = [];
  readonly #departed = new Set<string>();
  readonly #extents: Extent[];
  readonly #tallies: { areaId: string; extents: readonly Extent[]; features: number; bytes: number }[];
  readonly #revised: Map<string, Content | null>;
  readonly #tracking: Tracking | undefined;
  #digests: Map<string, number> | undefined;
  #bytes = 0;
  #doubt: OfflineError | undefined;

  constructor(
    private readonly visit: SharesVisit,
    private readonly writer: ChunkWriter,
    private readonly records: Snapshot,
    private readonly copy: Copy | undefined,
  ) {
    const { layer, schema, shares } = visit;
    const tracking = trackingOf(layer.options, schema);
    this.#tracking = typeof tracking === 'object' ? tracking : undefined;
    this.#extents = shares.flatMap(({ extents }) => extents);
    this.#tallies = shares.map(({ areaId, extents }) => ({ areaId, extents, features: 0, bytes: 0 }));
    this.#revised = new Map(records.all('revised', layer.name).map(({ id, content }) => [id, content]));
  }

  async read(): Promise<SharesRead> {
    const { layer, schema } = this.visit;
    const updatedAt = Date.now();
    const followed: Followed[] = [];
    for (const mark of this.#usableMarks()) followed.push(...(await this.#readSince(mark)));

    const done = followed.flatMap(({ mark }) => mark.places);
    const pieces = planPieces(this.#extents, done, layer.options.source.placesPerRead?.(schema) ?? 1);
    const empty: Piece[] = [];
    for (const [index, piece] of pieces.entries()) {
      if ((await this.#readInFull(piece, (part) => (index + part) / pieces.length)) === 0) empty.push(piece);
    }

    // Last, so that what the server has sent for any piece goes before what is stored.
    for (const each of followed) await this.#takeUnchanged(each);

    let whole = credible({ showsFeatures: true, hadFeatures: true, acceptedAsEmpty: false });
    // An outage that begins during a read makes it short.
    const stored = (await layer.store.ledger.snapshot()).get('copies', layer.name)?.shares ?? [];
    const hasShrunk = this.#tallies.some((now) =>
      stored.some((old) => old.areaId === now.areaId && old.features > now.features),
    );
    if (!this.#doubt && pieces.length > 0 && (empty.length > 0 || hasShrunk)) {
      whole = await confirmAbsence(this.visit, async () => {
        for (const piece of empty) await this.#readInFull(piece, () => 1);
      });
    }
    await this.#report(1);

    const doubt = this.#doubt;
    return {
      ids: this.#ids,
      compared: this.copy && { unchanged: this.#unchanged, asRevised: this.#asRevised },
      extents: this.#extents,
      whole: doubt ? undefined : whole,
      basis: this.#tracking?.basis,
      doubt,
      unsupported: this.#unsupported,
      shares: this.#tallies.map((tally) => {
        const marks = doubt ? [] : marksFor(tally.extents, this.#marks);
        return { ...tally, complete: !doubt, updatedAt, ...(marks.length > 0 && { marks }) };
      }),
    };
  }

  /** A mark that reaches beyond these shares may count on features that have been freed since. */
  #usableMarks(): Mark[] {
    const shares = (this.copy?.shares ?? []).filter(
      ({ areaId, complete }) => complete && this.#tallies.some((tally) => tally.areaId === areaId),
    );
    const extents = shares.flatMap((share) => share.extents);
    const byPlaces = new Map(
      shares.flatMap(({ marks = [] }) => marks).map((mark) => [mark.places.join(), mark]),
    );
    return [...byPlaces.values()].filter(
      ({ basis, places }) =>
        basis === this.#tracking?.basis && isCovered(places, extents) && isCovered(places, this.#extents),
    );
  }

  /** Gives nothing if the piece must be read in full. */
  async #readSince(mark: Mark): Promise<Followed[]> {
    const maker = new MarkMaker(this.#tracking!, mark.places);
    const { records, copy, visit } = this;
    const search = { ...visit, ...this.#tracking!, records, copy: copy!, departed: this.#departed };
    const changes = await readChanges(search, mark);
    if (!changes) return [];

    const take = this.#taker(mark.places, maker);
    const stored = await visit.layer.store.copy.rows(copy, new Set(changes.stamped.keys()));
    for (const [id, content] of changes.stamped) {
      const row = stored.get(id);
      take(id, content, row !== undefined && digestOf(row.content()) === digestOf(content));
      await this.writer.pause();
    }
    await this.#report(0);
    return [{ mark, changes, maker }];
  }

  async #takeUnchanged({ mark, changes, maker }: Followed): Promise<void> {
    const take = this.#taker(mark.places, maker);
    for await (const rows of changes.unchanged()) for (const row of rows) take(row.id, row.content(), true);
    this.#keep(maker.finish(mark));
  }

  /** Resolves to the number of features. */
  async #readInFull(piece: Piece, fractionAt: (part: number) => number): Promise<number> {
    const digests = (this.#digests ??= await this.#storedDigests());
    let maker = this.#tracking && new MarkMaker(this.#tracking, piece);
    const take = this.#taker(piece, maker);
    const contentId = contentIds();
    let received = 0;
    try {
      for await (const page of this.visit.layer.pages(queryFor(piece), this.visit)) {
        for (const feature of page.features) {
          if (feature.id == null) maker = undefined;
          const id = String(feature.id ?? contentId(feature));
          const digest = digests.get(id);
          take(id, feature, digest !== undefined && digest === digestOf(feature));
          const pause = this.writer.pause();
          if (pause) await pause;
        }
        received += page.features.length;
        await this.#report(fractionAt(Math.min(1, received / (page.total || received + TYPICAL_FEATURES))));
      }
      this.#keep(maker?.finish());
    } catch (error) {
      if (!isOfflineError(error) || error.code !== 'incomplete') throw error;
      this.#doubt ??= error;
    }
    return received;
  }

  #taker(piece: Piece, maker: MarkMaker | undefined) {
    // Without bounds of its own, a feature belongs where the server says that it lies.
    const place = piece.reduce(union);
    const [ids, tallies] = [this.#ids, this.#tallies];
    return (id: string, content: Content, isStored: boolean): void => {
      const isFirst = ids.size < ids.add(id).size;
      const { bounds, bytes } =
        isFirst && !isStored ? this.writer.add(id, content, place) : this.writer.measure(id, content, place);
      maker?.see(
        id,
        content.properties,
        !content.unsupportedGeometry && liesIn(piece, bounds, () => content),
      );
      if (!isFirst) return;

      if (isStored) this.#unchanged.add(id);
      const revised = this.#revised.get(id);
      if (revised && digestOf(revised) === digestOf(content)) this.#asRevised.add(id);
      if (content.unsupportedGeometry) this.#unsupported.push(`${id} (${content.unsupportedGeometry})`);
      this.#bytes += bytes;
      for (const tally of tallies) {
        if (tallies.length > 1 && !tally.extents.some((own) => intersects(own, bounds))) continue;
        tally.features++;
        tally.bytes += bytes;
      }
    };
  }

  async #storedDigests(): Promise<Map<string, number>> {
    const { layer, signal } = this.visit;
    const keys = (this.copy?.chunks ?? [])
      .filter(({ bounds }) => this.#extents.some((extent) => intersects(extent, bounds)))
      .map(({ key }) => key);
    const digests = new Map<string, number>();
    const breathe = timeSlicer();
    for await (const rows of layer.store.copy.chunks(layer.name, keys)) {
      for (const row of rows) digests.set(row.id, digestOf(row.content()));
      await breathe();
      signal.throwIfAborted();
    }
    return digests;
  }

  #keep(mark: Mark | undefined): void {
    if (mark) this.#marks.push(mark);
  }

  #report(fraction: number): void | Promise<void> {
    return this.visit.onProgress?.({ features: this.#ids.size, bytes: this.#bytes, fraction });
  }
}

/** Those that lie within the share if they are enough, and else all that reach into it. */
function marksFor(extents: readonly Extent[], marks: readonly Mark[]): Mark[] {
  const near = marks.filter(({ places }) =>
    places.some((box) => extents.some((own) => intersects(own, box))),
  );
  const within = near.filter(({ places }) => isCovered(places, extents));
  const theirPlaces = within.flatMap(({ places }) => places);
  return isCovered(extents, theirPlaces) ? within : near;
}

/** Equal features in one read are numbered, so that true twins are kept while overlapping reads add nothing. */
function contentIds(): (content: Content) => string {
  const counts = new Map<string, number>();
  return ({ geometry, properties }) => {
    const json = JSON.stringify([geometry, properties]);
    const digest = `${hash(json).toString(36)}-${hash(json, 0x5bd1e995).toString(36)}`;
    const count = (counts.get(digest) ?? 0) + 1;
    counts.set(digest, count);
    return `${CONTENT_ID_PREFIX}${digest}-${count}`;
  };
}
