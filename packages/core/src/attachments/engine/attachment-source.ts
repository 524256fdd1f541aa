import { invalidOption } from '../../base/errors';
import type { AttachmentService, AttachmentSource } from '../../features/model/attachment';
import type { StartEngine } from '../attachment-hooks';
import { estimateFiles, withAreaFiles } from './area-files';
import { AttachedLayer } from './attached-layer';
import { attachmentMethods } from './attachment-methods';
import { importAttachments } from './import-attachments';
import { followParents, syncAttachments } from './sync-attachments';

/** Makes a service of your own fit for a layer's option `attachments`. */
export function attachmentSource(service: AttachmentService): AttachmentSource {
  for (const method of ['list', 'get', 'add', 'remove'] as const) {
    if (typeof service?.[method] !== 'function') throw invalidOption('service', `needs a method "${method}"`);
  }
  return {
    server: service.server,
    list: (keys, context) => service.list(keys, context),
    get: (file, context) => service.get(file, context),
    add: (file, context) => service.add(file, context),
    remove: (file, context) => service.remove(file, context),
    engine: startEngine,
  };
}

const startEngine: StartEngine = (layers, name, options) => {
  const layer = new AttachedLayer(layers, name, options);
  return {
    methods: attachmentMethods(layer),
    estimate: (area, features, signal) => estimateFiles(layer, area, features, signal),
    extend: (download) => withAreaFiles(layer, download),
    beforeEdits: () => followParents(layer),
    afterEdits: (sync) => syncAttachments(layer, sync),
    importStep: (items) => importAttachments(layer, items),
  };
};
