import { OfflineError } from '../../base/errors';
import { attachmentSource } from '../../attachments/engine/attachment-source';
import { fault } from '../../testing/fake-server';

/** Node's own reads its bytes in real time. */
export class InstantBlob {
  constructor([bytes], { type = '' } = {}) {
    Object.assign(this, { bytes, type, size: bytes.byteLength });
  }
  arrayBuffer = async () => this.bytes;
}

export const blobOf = (text) => new InstantBlob([new TextEncoder().encode(text).buffer]);
export const textOf = ({ bytes }) => new TextDecoder().decode(bytes);

/**
 * Keeps attachments, under any key, and is down whenever `server` is. It refuses a name that starts with "BAD".
 * A repeated upload `replaces` the first, as on origo-server, or makes a second copy, as on ArcGIS.
 */
export class FileServer {
  files = [];
  /** Every stored upload: `{ by, key, name, hadFeature }`. */
  log = [];
  #serial = 0;

  constructor(server, { replaces }) {
    Object.assign(this, { server, replaces });
  }

  #add({ key, id, name, blob }, by) {
    if (this.server.down) return fault('server-error');
    if (name.startsWith('BAD')) return new OfflineError('refused', 'the type is not allowed');
    const serverId = this.replaces ? id : `${++this.#serial}`;
    this.#remove({ key, serverId });
    this.files.push({ key, id, serverId, name, size: blob.size, text: textOf(blob) });
    this.log.push({ by, key, name, hadFeature: this.server.rows.has(`trees.${key}`) });
  }

  #remove({ key, serverId }) {
    if (this.server.down) return fault('server-error');
    const { length } = this.files;
    this.files = this.files.filter((file) => file.key !== key || file.serverId !== serverId);
    return this.files.length < length;
  }

  source(network, by) {
    const write = async (perform) => {
      const reply = await network('write file', perform);
      if (reply instanceof Error) throw reply;
      return reply;
    };
    return attachmentSource({
      list: (keys) =>
        network('list', () => this.files.filter(({ key }) => keys.includes(key) && !this.server.down)),
      get: () => Promise.reject(fault()),
      add: (file) => write(() => this.#add(file, by)),
      remove: (file) => write(() => this.#remove(file)),
    });
  }
}
