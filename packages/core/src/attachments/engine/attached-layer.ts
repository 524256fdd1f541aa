import { invalidOption, OfflineError, quoted } from '../../base/errors';
import { warnOfUnknownOptions } from '../../base/unknown-options';
import type { DeclaredFeatureLayer } from '../../features/layer/declared-feature-layer';
import type { LayerRegistry } from '../../features/layer/layer-registry';
import { keyOf } from '../../features/layer/references';
import type { AttachmentOptions, ListedAttachment } from '../../features/model/attachment';
import type { Content } from '../../features/model/patch';
import { attachmentKey } from '../../features/stored/attachment-records';
import type { FeatureStore } from '../../features/stored/feature-store';
import type { Draft } from '../../features/stored/ledger';
import type { Runtime } from '../../runtime/runtime';

/** A feature layer with option `attachments`, and the way to the server of its files. */
export class AttachedLayer {
  readonly features: FeatureStore;
  readonly runtime: Runtime;
  readonly maxBytes: number;
  readonly maxDownloadBytes: number;

  constructor(
    private readonly layers: LayerRegistry,
    readonly name: string,
    readonly options: AttachmentOptions,
  ) {
    checkAttachmentOptions(name, options);
    this.features = layers.features;
    this.runtime = layers.features.runtime;
    this.maxBytes = options.maxBytes ?? 100e6;
    this.maxDownloadBytes = options.maxDownloadBytes ?? 25e6;
  }

  get declared(): DeclaredFeatureLayer {
    return this.layers.named(this.name);
  }

  storeKey(kind: Parameters<typeof attachmentKey>[1], id?: string): string {
    return attachmentKey(this.name, kind, id);
  }

  /** Undefined if the feature has no value to be known by. */
  keyOf(id: string, content: Content): string | undefined {
    const { key } = this.options;
    const value =
      typeof key === 'function'
        ? key({ id, properties: { ...content.properties } })
        : keyOf({ layer: this.name, property: key }, id, content);
    return (typeof value === 'string' || typeof value === 'number') && value !== '' ? `${value}` : undefined;
  }

  /** A user's change. It takes its turn among the edits. */
  async save(apply: (draft: Draft) => Promise<void>): Promise<void> {
    await this.layers.commit([{ layer: this.declared, apply }]);
  }

  call<T>(signal: AbortSignal, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    return this.runtime.servers.call(this.options.source, signal, work);
  }

  /** Asks the server. Every key is in the result. */
  async list(keys: Iterable<string>, signal: AbortSignal): Promise<Map<string, ListedAttachment[]>> {
    const lists = new Map([...keys].map((key): [string, ListedAttachment[]] => [key, []]));
    if (lists.size === 0) return lists;
    const listed = await this.call(signal, (signal) =>
      this.options.source.list([...lists.keys()], { signal }),
    );
    for (const { key, id, serverId, name, type, size, group } of listed) {
      if (serverId == null)
        throw new OfflineError('bad-reply', 'the server listed an attachment without an id.');
      lists.get(`${key}`)?.push({ key: `${key}`, id, serverId: `${serverId}`, name, type, size, group });
    }
    return lists;
  }
}

function checkAttachmentOptions(layer: string, options: AttachmentOptions): void {
  const known = ['source', 'key', 'download', 'maxDownloadBytes', 'maxBytes', 'downscale'] as const;
  warnOfUnknownOptions(`"attachments" of layer "${layer}"`, options, known);
  const { key = '', download = false } = options;
  const refuse = (option: keyof AttachmentOptions, expected: string) =>
    invalidOption(`attachments.${option}`, `must be ${expected}, but is ${quoted(options[option])}`, layer);
  if (!['string', 'function'].includes(typeof key)) throw refuse('key', "a property's name or a function");
  if (![true, false, 'lists'].includes(download)) throw refuse('download', "true, false or 'lists'");
  for (const option of ['maxBytes', 'maxDownloadBytes', 'downscale'] as const) {
    const { [option]: value = 1 } = options;
    if (typeof value !== 'number' || !(value >= 1))
      throw refuse(option, `a number of ${option === 'downscale' ? 'pixels' : 'bytes'}`);
  }
}
