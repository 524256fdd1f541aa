import type { Extent, FeatureLayer, QueryOptions } from '@offline/core';
import type OlFeature from 'ol/Feature.js';
import type Select from 'ol/interaction/Select.js';
import type OlMap from 'ol/Map.js';
import type BaseObject from 'ol/Object.js';
import type VectorSource from 'ol/source/Vector.js';
import { contains, EVERYWHERE, padded } from '../shared/extent';
import { FeatureMirror, MARGIN, type View } from '../shared/feature-mirror';
import type { FeatureBridgeOptions } from '../shared/options';
import { setId, sourceDisplay, type SourceDisplayOptions } from './source-display';

export interface FeatureBindingOptions extends FeatureBridgeOptions, SourceDisplayOptions {
  /**
   * The layer that draws the source. With it, the source holds only what is near the view of that layer's map,
   * up to `maxFeatures`. Without it, all that has been in view stays.
   */
  readonly olLayer?: BaseObject;
  /** Whether a feature must stay the same object when it is out of view. A selected one always does. */
  readonly isInUse?: (feature: OlFeature) => boolean;
}

export interface FeatureBinding {
  /** Loads all of an extent, or the whole layer, as a table needs. With `olLayer`, it stays until the view moves on. */
  load(extent?: Extent): Promise<void>;
  /** Loads the features that have these values, such as a parent's children. They stay until the next full read. */
  loadWhere(where: QueryOptions['where']): Promise<void>;
  /** Reads these features again, or all that are loaded: for when an editor lets go of them. */
  refresh(ids?: readonly string[]): Promise<void>;
  /** Gives a feature that an editor drew the id that it was saved under, in place of any copy loaded since. */
  adopt(feature: OlFeature, id: string): void;
  /** Drops the features and stops listening. Drawing the source again starts it again. */
  release(): void;
}

/**
 * Becomes the source's loader, under the source's own strategy, and follows downloads, edits and syncs.
 * A feature stays the same object through all of them. One with no id is the app's own, and is left alone.
 */
export function bindFeatures(
  layer: FeatureLayer,
  source: VectorSource,
  options: FeatureBindingOptions,
): FeatureBinding {
  const mapOf = () => (options.olLayer?.get('map') ?? undefined) as OlMap | undefined;

  function inUse(ids: readonly string[]): string[] {
    const selected = new Set(selectionOf(mapOf()));
    return ids.filter((id) => {
      const feature = source.getFeatureById(id)!;
      return selected.has(feature) || options.isInUse?.(feature);
    });
  }

  const mirror = new FeatureMirror(layer, { ...sourceDisplay(source, options), inUse }, options);

  /** An extent that is not in the map's view is asked for by the app, or by a second map that draws the source. */
  function read(extent: Extent): Promise<void>[] {
    const map = mapOf();
    const view = map && viewOf(map);
    const moved = view && mirror.moveTo(view);
    const isKnown = (view && contains(view(MARGIN), inWorld(extent, map))) || mirror.hasLoaded(extent);
    return [moved, isKnown ? undefined : mirror.load(extent)].filter((each) => each !== undefined);
  }

  /** A later view takes over from an earlier one, whose load must not end before the features are there. */
  let reading: Promise<unknown> | undefined;
  async function untilRead(): Promise<void> {
    while (reading) await reading;
  }

  source.on('clear', () => mirror.forget());
  source.setLoader((extent, _resolution, _projection, success, failure) => {
    // OpenLayers asks for no view inside a loaded one, and so would not tell of zooming in.
    if (mapOf()) queueMicrotask(() => source.removeLoadedExtent(extent));
    const started = read(extent as unknown as Extent);
    if (started.length > 0) {
      const all = (reading = Promise.all(started));
      const end = () => void (reading === all && (reading = undefined));
      all.then(end, end);
    }
    if (!reading) return void success?.([]);
    void untilRead()
      .then(() => success?.(source.getFeaturesInExtent(extent)), failure)
      // A load that adds nothing causes no redraw, and until one OpenLayers withholds 'rendercomplete'.
      .then(() => started.length > 0 && source.changed());
  });

  return {
    load: (extent = EVERYWHERE) => mirror.load(extent),
    loadWhere: (where) => mirror.include((signal) => layer.query({ where, signal })),
    refresh: (ids) => mirror.refresh(ids),
    adopt: (feature, id) => setId(source, feature, id),
    release() {
      mirror.release();
      const unsaved = source.getFeatures().filter((feature) => {
        const id = feature.getId();
        return id === undefined || options.isHeld?.(String(id));
      });
      source.refresh();
      source.addFeatures(unsaved);
    },
  };
}

function viewOf(map: OlMap): View | undefined {
  const [width = 0, height = 0] = map.getSize() ?? [];
  if (!width || !height || !map.getView().isDef()) return undefined;
  const visible = map.getView().calculateExtent([width, height]) as unknown as Extent;
  // OpenLayers draws 100 pixels beyond the view, which in a small map is more than the margin.
  const scale = Math.max(1, 101 / MARGIN / Math.min(width, height));
  return (margin) => inWorld(padded(visible, margin * scale), map);
}

/** A view past the antimeridian shows a copy of the world. */
function inWorld(extent: Extent, map: OlMap): Extent {
  const projection = map.getView().getProjection();
  if (!projection.canWrapX()) return extent;
  const [west, , east] = projection.getExtent() as unknown as Extent;
  return extent[0] < west || extent[2] > east ? [west, extent[1], east, extent[3]] : extent;
}

function selectionOf(map: OlMap | undefined): OlFeature[] {
  const interactions = (map?.getInteractions().getArray() ?? []) as Partial<Pick<Select, 'getFeatures'>>[];
  return interactions.flatMap((interaction) => interaction.getFeatures?.().getArray() ?? []);
}
