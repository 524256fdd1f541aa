import { fieldKit } from '../../../core/src/testing/field-kit';
import { attachmentServer } from '../attachment-server';
import { MockAttachmentServer } from './mock-attachment-server';

export { AREA, oak } from '../../../core/src/testing/field-kit';

export const photo = (text = 'bark', name = 'photo.jpg', type = 'image/jpeg') =>
  new File([text], name, { type });

/** A `fieldKit` whose trees have attachments, on a network that a test can break. */
export async function attachmentKit({
  format = 'origo',
  files = new MockAttachmentServer(format),
  attachments,
  ...options
} = {}) {
  const faults = [];
  async function fetch(url, init) {
    const perform = () => files.fetch(url, init);
    const fault = faults.find(({ pattern, times }) => times > 0 && pattern.test(url));
    if (!fault) return perform();
    fault.times--;
    return fault.handle(perform, init);
  }
  const source = attachmentServer({
    url: 'https://example.org/files/',
    layer: 'trees',
    format: files.format,
    fetch,
  });
  const kit = await fieldKit({ ...options, trees: { attachments: { source, ...attachments } } });
  const intercept = (pattern, handle, times = 1) => faults.push({ pattern, handle, times });
  const cut = () => Promise.reject(new TypeError('fetch failed'));
  return {
    ...kit,
    files,
    intercept,
    mend: () => faults.splice(0),
    loseRequest: (pattern, times) => intercept(pattern, cut, times),
    loseReply: (pattern, times) => intercept(pattern, (perform) => perform().then(cut), times),
    /** `key:content` of every file on the server. */
    onServer: () => files.files.map(({ key, bytes }) => `${key}:${bytes}`).sort(),
    states: async (id) => (await kit.trees.attachments(id)).map(({ state, reason }) => reason?.code ?? state),
    textOf: async (featureId, id, options) => (await kit.trees.attachment(featureId, id, options))?.text(),
    storedFiles: async () => (await kit.store.keys('attachment/trees/file/')).length,
  };
}
