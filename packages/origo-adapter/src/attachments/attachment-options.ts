import { attachmentServer } from '@offline/attachments';
import { invalidOption, type AttachmentOptions } from '@offline/core';
import type { LayerConfig } from '../config/config';
import { addressOf } from '../fetch-routes';

/** Core's option `attachments`, from the first of a store's layers that has Origo's. */
export function attachmentOptions(
  { offlineStoreName: store }: LayerConfig,
  layers: readonly LayerConfig[],
): AttachmentOptions | undefined {
  const config = layers.find((each) => each.offlineStoreName === store && each.attachments?.url);
  if (!config) return undefined;
  const { url = '', layerId, format, foreignKey, stripLayerNameFromId = true } = config.attachments!;
  const { offlineAttachments: given = false } = config;
  if (!given && given !== false) throw wrongValue();
  if (typeof given !== 'object' && ![true, false, 'lists'].includes(given)) throw wrongValue();
  return {
    ...(typeof given === 'object' ? given : { download: given }),
    // Origo resolves its paths against the address, which drops a last step that has no slash after it.
    source: attachmentServer({ url: new URL('.', addressOf(url)), layer: layerId || config.id, format }),
    key: foreignKey || (({ id }) => (stripLayerNameFromId ? id.split('.').pop() : id)),
  };
}

const wrongValue = () =>
  invalidOption('offlineAttachments', 'must be true, false, "lists" or an object of options');
