import { OfflineError, type Extent, type Progress, type SyncReport } from '@offline/core';
import type OlFeature from 'ol/Feature.js';
import type { App, OfflineLayer } from '../app';
import { ignoresArea } from '../config/feature-options';

/** What the source of an offline layer offers besides OpenLayers' own methods. */
export interface OfflineSource<Feature = unknown> {
  /** Downloads the extent as a new area. Rejects unless all of it is stored. */
  preload(extent: readonly number[], onProgress?: (progress: Progress) => void): Promise<void>;
  /** Counts every tile in the extent, stored or not. Zero for a vector layer. */
  calculateEstimateForExtent(extent: readonly number[]): { numberOfTiles: number; estimateBytes: number };
  /** The outlines of the layer's stored areas. */
  getExtents(): Promise<Feature[]>;
  /** Rejects if the layer has unsynced edits, unless told to discard them. */
  clearStorage(options?: { readonly discardEdits?: boolean }): Promise<void>;
}

export interface OfflineFeatureSource<Feature = unknown> extends OfflineSource<Feature> {
  getLocalEdits(): Promise<Record<'insert' | 'update' | 'delete', Feature[]>>;
  /** Rejects unless every edit is confirmed and the layer is read again. The error's `cause` is the report. */
  syncEdits(): Promise<SyncReport>;
}

export function storageMethods(
  app: App,
  { config, store }: OfflineLayer,
  declared: Promise<unknown>,
): Omit<OfflineSource<OlFeature>, 'calculateEstimateForExtent'> {
  const ready = () => declared.then(() => app.opened);
  const layers = [store];
  return {
    async preload(extent, onProgress) {
      const area = { name: app.titleOf(store), extent: extent as Extent };
      const download = (await ready()).download(area, { layers });
      if (onProgress) download.on('progress', onProgress);
      const { status, errors } = await download.done;
      if (status === 'complete') return;
      const code = status === 'cancelled' ? 'cancelled' : 'incomplete';
      throw errors[0] ?? new OfflineError(code, `the download is ${status}.`, { layer: store });
    },

    async getExtents() {
      const areas = ignoresArea(config) ? [] : await (await ready()).areas();
      const format = new app.origo.ol.format.GeoJSON();
      return areas
        .filter((area) => area.layers.some(({ name }) => name === store))
        .map(({ id, name, outline }) => ({ type: 'Feature', id, geometry: outline, properties: { name } }))
        .map((outline) => format.readFeature(outline) as OlFeature);
    },

    clearStorage: async ({ discardEdits } = {}) => (await ready()).clear({ layers, discardEdits }),
  };
}

export function editMethods(
  app: App,
  { config, store }: OfflineLayer,
  declared: Promise<unknown>,
): Pick<OfflineFeatureSource<OlFeature>, 'getLocalEdits' | 'syncEdits'> {
  const ready = () => declared.then(() => app.editor.idle()).then(() => app.opened);
  return {
    async getLocalEdits() {
      const format = new app.origo.ol.format.GeoJSON({ geometryName: config.geometryName });
      const edits = (await (await ready()).edits()).filter(({ layer }) => layer === store);
      const of = (action: string) =>
        edits
          .filter(({ kind }) => kind === action)
          .map(({ feature }) => format.readFeature(feature) as OlFeature);
      return { insert: of('insert'), update: of('update'), delete: of('delete') };
    },

    async syncEdits() {
      const report = await (await ready()).sync({ layers: [store] });
      if (report.ok) return report;
      const { errors, waiting } = report;
      const setAside = [...report.setAside, ...report.setAsideAttachments];
      const reasons = [...errors, ...setAside.flatMap(({ reason }) => reason ?? [])].map(
        ({ message }) => message,
      );
      const summary = `${waiting} edits are waiting and ${setAside.length} are set aside.`;
      throw new OfflineError(errors[0]?.code ?? 'unsynced-edits', [summary, ...reasons].join(' '), {
        layer: store,
        cause: report,
      });
    },
  };
}
