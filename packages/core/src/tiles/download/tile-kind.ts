import type { AreaKind, LayerChoice, LayerDownload } from '../../areas/area-kind';
import type { AreaRecord } from '../../areas/area-records';
import { invalidOption, quoted } from '../../base/errors';
import { sum } from '../../base/sum';
import { timeSlicer } from '../../base/timing';
import { sameCrs } from '../../geo/crs/crs';
import { identity, type Transform } from '../../geo/crs/projections';
import type { Runtime } from '../../runtime/runtime';
import { read } from '../../store/store';
import type { DeclaredTileLayer } from '../declared-tile-layer';
import { keepOnly } from '../tile-changes';
import { isTilePart, levelsOf, type TilePart } from '../tile-part';
import { TileRecords, type TileLayerRecord } from '../tile-records';
import { estimateTiles } from './estimate';
import { sampleTiles } from './sample';
import { TileFetcher } from './tile-fetcher';
import { checkTileLimit, planTiles, type TilePlan } from './tile-plan';

/** The tile layers' side of downloads and areas. */
export function tileKind(
  runtime: Runtime,
  layers: ReadonlyMap<string, DeclaredTileLayer>,
  maxTiles = 1_000_000,
): AreaKind<TilePart> {
  if (typeof maxTiles !== 'number' || !(maxTiles >= 1)) {
    throw invalidOption('maxTiles', `must be a number from 1, but is ${quoted(maxTiles)}`);
  }
  const { crs, projections, store, bus } = runtime;
  const crsOf = (name: string) => layers.get(name)!.grid.crs;

  function planWith(transform: Transform, area: AreaRecord, choice: LayerChoice<TilePart>): TilePlan {
    const layer = layers.get(choice.name)!;
    const zooms = choice.stored ?? {
      minZoom: Math.max(choice.minZoom, layer.minZoom),
      maxZoom: Math.min(choice.maxZoom, layer.maxZoom),
    };
    return planTiles(area, layer, zooms, transform);
  }
  const plan = async (area: AreaRecord, choice: LayerChoice<TilePart>) =>
    planWith(await projections.transform(crs, crsOf(choice.name)), area, choice);

  return {
    kind: 'tiles',
    names: () => [...layers.keys()],
    declared: (name) => layers.get(name),
    crsOf,

    admit(area, choices) {
      const inMapCrs = choices.filter(({ name }) => sameCrs(crsOf(name), crs));
      checkTileLimit(
        inMapCrs.map((choice) => planWith(identity, area, choice)),
        maxTiles,
      );
    },

    async estimate(area, choice, sample, signal) {
      const planned = await plan(area, choice);
      const estimate = await estimateTiles(planned);
      if (!sample || estimate.tiles === 0) return estimate;
      planned.layer.sampledBytesPerTile = await sampleTiles(runtime, planned, signal);
      return estimateTiles(planned);
    },

    async download(area, choices) {
      const plans = await Promise.all(choices.map((choice) => plan(area, choice)));
      if (choices.some(({ stored }) => !stored)) checkTileLimit(plans, maxTiles);
      // Counted here, a level at a time and outside the lock, since a detailed polygon takes a while.
      const breathe = timeSlicer();
      for (const level of plans.flatMap(({ levels }) => levels)) {
        level.count();
        await breathe();
      }
      return plans.map((planned) => tileDownload(area, planned));
    },

    describe: (_area, { tiles, missingTiles, bytes, updatedAt }) =>
      Promise.resolve({ complete: missingTiles === 0, bytes, updatedAt, tiles, missingTiles, features: 0 }),

    async release({ layer, staying, forget }) {
      const records = new TileRecords(store, layer);
      const stored = await read<TileLayerRecord>(store, records.layerKey);
      const levels = staying.flatMap(({ area, parts }) =>
        parts.flatMap((part) =>
          stored && part.name === layer && isTilePart(part) ? levelsOf(area, part, stored.grid) : [],
        ),
      );
      try {
        // The record goes first, so that an area is never complete with holes. The next removal frees what a crash leaves.
        await forget({ deletePrefixes: levels.length > 0 ? [] : [records.prefix] });
        if (levels.length > 0) await keepOnly(records, levels);
      } finally {
        bus.announce('change', { layer, cause: 'removal' });
      }
    },
  };
}

function tileDownload(area: AreaRecord, plan: TilePlan): LayerDownload<TilePart> {
  const { name, records } = plan.layer;
  const total = sum(plan.levels.map((level) => level.count()));
  let fetcher: TileFetcher | undefined;
  return {
    name,
    outside:
      total > 0
        ? undefined
        : invalidOption('area', "and the zoom range hold none of this layer's tiles", name),

    async part(stored) {
      const { savedAt = 0 } = (await read<TileLayerRecord>(records.store, records.layerKey)) ?? {};
      const empty = { tiles: 0, missingTiles: total, bytes: 0, updatedAt: area.createdAt };
      // Later than every stored tile, whatever the device's clock has done.
      const since = Math.max(Date.now(), savedAt + 1);
      // The layer's extent may have changed, and a removal must know what this download relies on.
      return { kind: 'tiles', name, ...empty, ...stored, ...plan.need, since };
    },

    async prepare(job) {
      const prepared = (fetcher = new TileFetcher(job, plan));
      await prepared.recount();
      const bytes = prepared.lacking > 0 ? (await estimateTiles(plan)).bytes : 0;
      return { bytes, weight: total, start: 1 - prepared.lacking / total || 0, run: () => prepared.run() };
    },

    get missingTiles() {
      return fetcher?.lacking ?? 0;
    },
  };
}
