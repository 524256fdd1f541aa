import { createHash } from 'node:crypto';

const TYPES = {
  jpg: 'image/jpeg',
  png: 'image/png',
  html: 'text/html',
  svg: 'image/svg+xml',
  txt: 'text/plain',
};
const idFrom = (text) => createHash('sha1').update(text).digest('hex').slice(0, 16);
const json = (value) => Response.json(value);

/**
 * An attachment server in memory, with the habits of origo-server or, as documented, of ArcGIS.
 * In Origo's, a file replaces another of its group and name, and the id in the reply to an upload is of no use.
 */
export class MockAttachmentServer {
  /** `{ layer, key, id, name, group, type, bytes }`. */
  files = [];
  /** `METHOD path` of every request. */
  requests = [];
  /** Gives the reason to refuse a file, if there is one. */
  objection = (_file) => undefined;
  #serial = 0;

  constructor(format = 'origo') {
    this.format = format;
  }

  put({ layer = 'trees', key, name, group, bytes, type }) {
    const isOrigo = this.format === 'origo';
    const id = isOrigo ? idFrom(`${group}_${name}`) : ++this.#serial;
    const file = { layer, key: `${key}`, id, name, group, bytes: Buffer.from(bytes) };
    this.files = this.files.filter(
      (other) => other.layer !== layer || other.key !== file.key || other.id !== id,
    );
    this.files.push({ ...file, type: (isOrigo ? TYPES[name.split('.').pop()] : type) ?? false });
    return id;
  }

  fetch = (url, init) => this.answer(new Request(url, init));

  async answer(request) {
    const url = new URL(request.url);
    this.requests.push(`${request.method} ${url.pathname}`);
    // The first step of the path is the service's own.
    const [layer, key, call, id] = url.pathname.split('/').slice(2).map(decodeURIComponent);
    const isOrigo = this.format === 'origo';
    const under = (key) =>
      this.files.filter((file) => file.layer === layer && (key ?? file.key) === file.key);
    const info = ({ id, name, group, type, bytes }) => ({
      id,
      name,
      group,
      contentType: type,
      size: bytes.length,
    });

    if (isOrigo && key === 'attachments' && !call)
      return json({ attachmentInfos: under().map((file) => ({ ...info(file), object: file.key })) });
    if (!isOrigo && key === 'queryAttachments') {
      const keys = url.searchParams.get('objectIds').split(',');
      const groups = keys.map((key) => ({
        parentObjectId: Number(key),
        attachmentInfos: under(key).map(info),
      }));
      return json({ attachmentGroups: groups.filter(({ attachmentInfos }) => attachmentInfos.length > 0) });
    }
    if (call === 'attachments' && !id) return json({ attachmentInfos: under(key).map(info) });
    if (call === 'attachments') {
      const file = under(key).find((file) => `${file.id}` === id);
      if (file)
        return new Response(file.bytes, {
          headers: { 'content-type': file.type || 'application/octet-stream' },
        });
      return isOrigo ? new Promise(() => {}) : json({ error: { code: 404, message: 'Not found' } });
    }
    if (call === 'addAttachment') return this.#add(layer, key, await request.formData());
    if (call !== 'deleteAttachments') return new Response('Not found', { status: 404 });

    const ids = request.method === 'POST' && (await request.formData()).get('attachmentIds').split(',');
    const doomed = under(key).filter((file) => !ids || ids.includes(`${file.id}`));
    this.files = this.files.filter((file) => !doomed.includes(file));
    const results = doomed.map(({ id }) => ({ objectId: id, success: true }));
    if (!isOrigo && doomed.length === 0)
      results.push({
        objectId: Number(ids[0]),
        success: false,
        error: { code: 1018, description: 'Not found.' },
      });
    return json({ deleteAttachmentResults: results });
  }

  async #add(layer, key, form) {
    const [given, group] = [form.get('attachment'), form.get('group') ?? undefined];
    if (this.format === 'origo' && !group) return new Response('TypeError', { status: 500 });
    const file = { layer, key, group, name: given.name, type: given.type, bytes: await given.arrayBuffer() };
    const description = this.objection(file);
    const error = this.format === 'arcgis' ? { code: 1000, description } : undefined;
    if (description) return json({ addAttachmentResult: { objectId: null, success: false, error } });
    const id = this.put(file);
    return json({
      addAttachmentResult: { objectId: this.format === 'origo' ? idFrom(id) : id, success: true },
    });
  }
}
