import { checkCallOptions, checkRemovalOptions } from '../base/call-options';
import { invalidOption, OfflineError, toOfflineError } from '../base/errors';
import { uuid } from '../base/ids';
import { sum } from '../base/sum';
import { withAbort } from '../base/timing';
import { warnOfUnknownOptions } from '../base/unknown-options';
import type { Area, StoredArea } from '../geo/area';
import { canonicalCrs } from '../geo/crs/crs';
import { zoomRange } from '../geo/grid';
import { shapeOfArea } from '../geo/shape';
import type { Runtime } from '../runtime/runtime';
import type { AreaKind, LayerChoice } from './area-kind';
import { withShapes, type AreaRecord } from './area-records';
import { downloadArea } from './download/area-download';
import { storageStatus } from './download/free-space';
import { RunningDownload, type DownloadWork } from './download/running-download';
import type {
  Download,
  DownloadOptions,
  Estimate,
  EstimateOptions,
  RetryOptions,
  StorageStatus,
} from './download/types';
import { StoredAreas } from './stored-areas';

/** Where an `Offline` keeps its manager, for packing/. Registered, since an app can hold two copies of this module. */
export const AREA_MANAGER = Symbol.for('offline-maps.areas');

/** Deeper than any grid. */
const ANY_ZOOM = 99;

/** The chosen layers of each kind. */
type Choices = readonly (readonly [kind: AreaKind, layers: readonly LayerChoice[]])[];

/** Areas and downloads, for whatever kinds of layer it is given. */
export class AreaManager {
  /** With the layers that each was asked for, where they are known before it has read its area. */
  readonly #running = new Map<RunningDownload, readonly string[] | undefined>();
  /** So that a resumed download has its name from the start. */
  readonly #areaNames = new Map<string, string>();
  readonly #areas: StoredAreas;

  constructor(
    readonly runtime: Runtime,
    readonly kinds: readonly AreaKind[],
    private readonly onStart: (download: Download) => void,
  ) {
    this.#areas = new StoredAreas(runtime, kinds);
  }

  async estimate(given: Area, options: EstimateOptions = {}): Promise<Estimate> {
    const { choices } = this.#choose(options);
    const area = await this.#shaped(this.#newArea(given), choices);
    const layers = await withAbort([options.signal, this.runtime.closed], async (controller) => {
      const { signal } = controller;
      try {
        signal.throwIfAborted();
        return await Promise.all(
          choices.flatMap(([kind, layers]) =>
            layers.map((layer) => kind.estimate(area, layer, Boolean(options.sample), signal)),
          ),
        );
      } catch (error) {
        controller.abort();
        throw toOfflineError(error);
      }
    });
    return {
      tiles: sum(layers.map(({ tiles }) => tiles)),
      bytes: sum(layers.map(({ bytes }) => bytes)),
      layers,
    };
  }

  download(given: Area, options: DownloadOptions = {}): Download {
    const drawn = this.#newArea(given);
    const { names, choices } = this.#choose(options);
    if (names.length === 0) throw invalidOption('layers', 'holds no layer to download. Declare or name one');
    for (const [kind, layers] of choices) kind.admit?.(drawn, layers);
    this.#areaNames.set(drawn.id, drawn.name);

    return this.start(drawn.id, names, options, async (context) => {
      const plan = await this.#plan(drawn, choices);
      const outside = plan.layers.flatMap(({ outside }) => outside ?? []);
      if (outside.length === names.length) return void context.shortfall.errors.push(...outside);
      context.shortfall.warnings.push(...outside);
      await downloadArea(this.runtime, { mode: 'new', ...plan }, context);
    });
  }

  /** Gives the area's download in this tab, resumed, if it has one. */
  resumeArea(areaId: string, options: RetryOptions = {}): Download {
    checkCallOptions(options);
    const running = [...this.#running.keys()].find(
      (download) => download.areaId === areaId && !download.ending,
    );
    running?.resume();
    return running ?? this.#downloadAgain('resume', areaId, options);
  }

  refreshArea(areaId: string, options: RetryOptions = {}): Download {
    checkCallOptions(options);
    return this.#downloadAgain('refresh', areaId, options);
  }

  async areas(): Promise<StoredArea[]> {
    const areas = await this.#areas.list();
    for (const { id, name } of areas) this.#areaNames.set(id, name);
    return areas;
  }

  async removeArea(areaId: string, options: { readonly layers?: readonly string[] } = {}): Promise<void> {
    checkAreaId(areaId);
    checkRemovalOptions(options, ['layers']);
    const { layers } = options;
    await this.#cancel(areaId, layers);
    await this.#areas.remove(areaId, layers);
  }

  storage(): Promise<StorageStatus> {
    return storageStatus();
  }

  /** Cancels the layers' downloads, and takes them out of every area. */
  async clear(layers?: readonly string[]): Promise<void> {
    await this.#cancel(undefined, layers);
    await this.#areas.remove(undefined, layers);
  }

  /** Resolves once every download has stored what it had fetched. */
  close(): Promise<void> {
    return this.#cancel(undefined, undefined);
  }

  #newArea(area: Area): AreaRecord {
    const { crs } = this.runtime;
    const { shape, outline } = shapeOfArea(area, this.runtime);
    const { name = '' } = area;
    return { id: uuid(), name, createdAt: Date.now(), crs, outline, shapes: { [canonicalCrs(crs)]: shape } };
  }

  #choose(options: EstimateOptions): { names: string[]; choices: Choices } {
    const declared = this.kinds.flatMap((kind) => kind.names());
    checkCallOptions(options);
    warnOfUnknownOptions('a download or estimate', options, [
      'layers',
      'minZoom',
      'maxZoom',
      'patience',
      'sample',
      'signal',
    ]);
    const names = [...new Set(options.layers ?? declared)];
    const unknown = names.find((name) => !declared.includes(name));
    if (unknown !== undefined) {
      throw invalidOption('layers', `names "${unknown}", but the layers are: ${declared.join(', ')}`);
    }
    const zooms = zoomRange(options, ANY_ZOOM);
    const choicesOf = (kind: AreaKind) =>
      names.filter((name) => kind.names().includes(name)).map((name) => ({ name, ...zooms }));
    return { names, choices: this.kinds.map((kind) => [kind, choicesOf(kind)]) };
  }

  #shaped(area: AreaRecord, choices: Choices): Promise<AreaRecord> {
    const others = choices.flatMap(([kind, layers]) =>
      layers.flatMap(({ name }) => kind.crsOf?.(name) ?? []),
    );
    return withShapes(this.runtime, area, [this.runtime.crs, ...others]);
  }

  async #plan(given: AreaRecord, choices: Choices) {
    const area = await this.#shaped(given, choices);
    const layers = await Promise.all(choices.map(([kind, layers]) => kind.download(area, layers)));
    return { area, layers: layers.flat() };
  }

  #downloadAgain(mode: 'resume' | 'refresh', areaId: string, options: RetryOptions): Download {
    checkAreaId(areaId);
    return this.start(areaId, undefined, options, async (context, download) => {
      const [stored] = await this.#areas.read(areaId);
      if (!stored) throw new OfflineError('not-found', `There is no area with the id "${areaId}".`);
      const { area, parts } = stored;
      download.name = area.name;
      this.#running.set(
        download,
        parts.map(({ name }) => name),
      );

      const declared = parts.filter((part) => this.#areas.kindOf(part)!.names().includes(part.name));
      for (const part of parts.filter((part) => !declared.includes(part))) {
        const { name, state, missingTiles } = await this.#areas.describeLayer(area, part, false);
        const error = new OfflineError('not-found', 'the area has it, but this app has not declared it.', {
          layer: name,
        });
        context.shortfall[state === 'complete' ? 'warnings' : 'errors'].push(error);
        context.shortfall.missingTiles += missingTiles;
        if (state !== 'complete') context.meter.add(name, missingTiles);
      }
      if (declared.length === 0) return;
      const choicesOf = ({ kind }: AreaKind) =>
        declared
          .filter((part) => part.kind === kind)
          .map((stored) => ({ name: stored.name, minZoom: 0, maxZoom: ANY_ZOOM, stored }));
      const plan = await this.#plan(
        area,
        this.kinds.map((kind) => [kind, choicesOf(kind)]),
      );
      await downloadArea(this.runtime, { mode, ...plan }, context);
    });
  }

  /** `layers` is given for a new area. Work that learns its area only later sets the download's `areaId`. */
  start(
    areaId: string,
    layers: readonly string[] | undefined,
    options: RetryOptions,
    work: DownloadWork,
  ): Download {
    this.runtime.closed.throwIfAborted();
    const download = new RunningDownload(
      this.runtime,
      areaId,
      this.#areaNames.get(areaId) ?? '',
      options,
      work,
      layers !== undefined,
    );
    this.#running.set(download, layers);
    void download.done.then(() => this.#running.delete(download));
    this.onStart(download);
    return download;
  }

  async #cancel(areaId: string | undefined, layers: readonly string[] | undefined): Promise<void> {
    const affected = [...this.#running]
      .filter(([download]) => (areaId ?? download.areaId) === download.areaId)
      .filter(([, own]) => !layers || !own || own.some((name) => layers.includes(name)));
    for (const [download] of affected) download.cancel();
    await Promise.all(affected.map(([download]) => download.done));
  }
}

function checkAreaId(areaId: unknown): void {
  if (typeof areaId !== 'string') throw invalidOption('areaId', 'must be the id of an area');
}
