// What every app ships of attachments. The rest is in engine/, and arrives with a layer's attachment source.

import type { AreaKind, LayerDownload } from '../areas/area-kind';
import type { AreaRecord } from '../areas/area-records';
import { invalidOption, OfflineError } from '../base/errors';
import type { LayerRegistry, Step } from '../features/layer/layer-registry';
import type { AttachmentMethods, AttachmentOptions } from '../features/model/attachment';
import { attachmentKey, type AreaFiles } from '../features/stored/attachment-records';
import { read } from '../store/store';
import type { SyncOptions, SyncReport } from '../sync/report';
import type { SyncContext } from '../sync/session';
import { sync, type SyncSettings } from '../sync/sync';
import { sweepFiles } from './sweep-files';
import { watchProgress } from './sync-progress';
import { listUnsynced } from './unsynced-attachments';

/** The engine's side of one layer. */
export interface AttachmentEngine {
  readonly methods: AttachmentMethods;
  /** The bytes that an area's files add. It asks the server. */
  estimate(area: AreaRecord, features: number | undefined, signal: AbortSignal): Promise<number>;
  /** The layer's download, followed by that of its files. */
  extend(download: LayerDownload): LayerDownload;
  beforeEdits(): Promise<void>;
  afterEdits(sync: AttachmentSync): Promise<void>;
  /** Checks what a file of edits holds for the layer. The step resolves to how much was new. */
  importStep(items: readonly unknown[]): Step<number>;
}

export interface AttachmentSync extends SyncContext, Pick<SyncOptions, 'reread'> {
  readonly errors: OfflineError[];
  /** Takes the `order` of an attachment whose bytes have gone. */
  readonly uploaded: (order: number) => void;
}

export type StartEngine = (
  layers: LayerRegistry,
  layer: string,
  options: AttachmentOptions,
) => AttachmentEngine;

const METHODS = ['attach', 'attachments', 'attachment', 'detach', 'retryAttachment', 'discardAttachment'];

const undeclared = (layer: string) =>
  new OfflineError('not-found', 'its attachments need option "attachments" of featureLayer().', { layer });

export function attachmentHooks(layers: LayerRegistry) {
  const { features } = layers;
  const { store } = features.runtime;
  const engines = new Map<string, AttachmentEngine | undefined>();

  return {
    declare(layer: string, options: AttachmentOptions | undefined): AttachmentMethods {
      const start = options?.source?.engine;
      if (options && typeof start !== 'function')
        throw invalidOption('attachments', 'needs a "source" from @offline/attachments', layer);
      const engine = options && (start as StartEngine)(layers, layer, options);
      engines.set(layer, engine);
      const refuse = () => Promise.reject(undeclared(layer));
      return (
        engine?.methods ??
        (Object.fromEntries(METHODS.map((name) => [name, refuse])) as unknown as AttachmentMethods)
      );
    },

    withFiles: (kind: AreaKind): AreaKind => ({
      ...kind,
      async estimate(area, choice, sample, signal) {
        const own = await kind.estimate(area, choice, sample, signal);
        const engine = sample ? engines.get(choice.name) : undefined;
        return { ...own, bytes: own.bytes + ((await engine?.estimate(area, own.features, signal)) ?? 0) };
      },
      download: async (area, choices) =>
        (await kind.download(area, choices)).map((own) => engines.get(own.name)?.extend(own) ?? own),
      async describe(area, part) {
        const own = await kind.describe(area, part);
        const files = await read<AreaFiles>(store, attachmentKey(part.name, 'area', area.id));
        return files
          ? { ...own, complete: own.complete && files.complete, bytes: own.bytes + files.bytes }
          : own;
      },
      async release(removal) {
        await kind.release(removal);
        if (removal.areaId !== undefined) await sweepFiles(features, removal.layer, removal.areaId);
      },
    }),

    /** Sends the edits, and then the attachments. */
    async sync(settings: SyncSettings): Promise<SyncReport> {
      const chosen = () =>
        layers
          .declared()
          .flatMap(({ name }) => ((settings.layers?.includes(name) ?? true) && engines.get(name)) || []);
      const progress = watchProgress(features, settings);
      const { errors, ...report } = await sync(layers, settings, {
        async before() {
          await progress.start();
          for (const engine of chosen()) await engine.beforeEdits().catch(() => {});
        },
        async after(context, errors) {
          for (const engine of chosen())
            await engine.afterEdits({ ...context, errors, uploaded: progress.uploaded });
        },
      }).finally(progress.stop);

      const unsynced = await listUnsynced(features, settings.layers).catch(() => []);
      const setAside = unsynced.filter(({ reason }) => reason);
      const stranded = [...new Set(unsynced.map(({ layer }) => layer))].filter((name) => !engines.get(name));
      return {
        ...report,
        ok: report.ok && unsynced.length === 0,
        waiting: report.waiting + unsynced.length - setAside.length,
        setAsideAttachments: setAside,
        errors: [...errors, ...stranded.map(undeclared)],
      };
    },

    importSteps: (items: readonly { readonly layer: string }[]): Step<number>[] =>
      [...new Set(items.map(({ layer }) => layers.named(layer).name))].map((name) => {
        const engine = engines.get(name);
        if (!engine) throw undeclared(name);
        return engine.importStep(items.filter(({ layer }) => layer === name));
      }),
  };
}
