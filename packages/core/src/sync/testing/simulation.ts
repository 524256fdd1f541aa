import { FakeServer } from '../../testing/fake-server';
import { delay, Device } from './device';
import { FileServer } from './file-server';
import { User } from './user';
import { isInView, nameOf, toInput } from './values';

const AREA = { extent: [0, 0, 100_000, 100] };

/** An impatient user tries again at once. */
async function syncNow(offline, { reread, impatient }) {
  const { ok } = await offline.sync({ reread });
  if (impatient && !ok) await offline.sync({ reread });
}

/** Plays a history. A feature is known by its name, and every new value is unique. */
export class Simulation {
  /** What the users did, in order. See `User`. */
  saves = [];
  /** Each set-aside edit that a user has decided on: `{ by, edit }`. */
  questions = [];
  /** Each export: `{ file, saves }`. */
  files = [];
  /** The names of the features whose edits have been exported. */
  exported = new Set();
  /** What the users attached. See `User.attach`. */
  photos = [];
  /** The names of the features that a login has hidden for a while. */
  hidden = new Set();
  /** Broken promises that only show at the moment. */
  broken = [];
  /** Old trees that a new one can look like. Each serves once. */
  originals = [];
  hadOutage = false;
  /** A feature that nobody touches. */
  #landmark;
  #hiddenNow = [];
  #serial = 0;

  constructor(history) {
    this.history = history;
    const server = (this.server = new FakeServer(history.habits));
    server.hides = (row) => !isInView(row) || this.#hiddenNow.includes(nameOf(row));
    for (let n = 0; n < 3; n++) this.#plant('tree');
    this.#landmark = this.#plant('landmark');
    for (const note of ['note', 'CLOSED']) this.originals.push(this.#plant('twin', note));
    this.fileServer = history.fileHabits && new FileServer(server, history.fileHabits);
    this.devices = Array.from(
      { length: history.devices },
      (_, n) => new Device(`device${n}`, this, (id) => this.#meddle(id)),
    );
  }

  get inUse() {
    return this.devices.filter(({ isRetired }) => !isRetired);
  }

  newValues(fields, note = 'note') {
    const serial = ++this.#serial;
    const values = { note: `${note} ${serial}.`, age: serial, place: serial };
    return Object.fromEntries(fields.map((field) => [field, values[field]]));
  }

  /** Two features share a name only if it begins with "twin". Nobody edits those. */
  newName(kind) {
    return `${kind} ${++this.#serial}.`;
  }

  async play() {
    for (const device of this.devices) {
      await device.use(({ offline }) => offline.download(AREA).done);
      device.calm = false;
    }
    const running = [];
    for (const { who, action, pause } of this.history.steps) {
      const device = this.inUse[who % this.inUse.length];
      if (action.lasts) running.push(this.#trouble(action));
      else if (!device) this.#atTheOffice(action);
      else if (action.kind === 'restart') device.restart();
      else if (action.kind === 'doom') device.doom = { ...action };
      else if (action.kind === 'sync')
        running.push(this.#reading(device, (offline) => syncNow(offline, action)));
      else if (action.kind === 'download')
        running.push(this.#reading(device, (offline) => offline.download(AREA, { patience: 0 }).done));
      else if (action.kind === 'handOver') await this.#handOver(device, action);
      else await this.#act(device, action);
      await delay(pause);
    }

    for (const device of this.devices) device.calm = true;
    await Promise.all(running);
    // Late requests land.
    await delay(1000);
    this.uploadsBeforeCalm = this.fileServer?.log.length;
    for (const device of this.inUse) await this.#lastSync(device);
    // Once more for those that have yet to learn what the later ones sent.
    for (const device of this.inUse) if (device.upTo < this.server.log.length) await this.#lastSync(device);
  }

  #act(device, action) {
    return device.use((app) => new User(this, device, app).act(action));
  }

  /** Whatever the server says while it is down, the map is there afterwards. */
  #reading(device, read) {
    return device.use(async ({ offline, trees }) => {
      await read(offline);
      const { id, name } = this.#landmark;
      const isShown = await trees.get(id).catch(() => true);
      if (!isShown && !this.hidden.has(name)) this.broken.push(`emptied: ${device.name} has lost its copy`);
    });
  }

  /** A dying device's edits live on in another, or not at all. */
  async #handOver(device, { target }) {
    const others = this.inUse.filter((other) => other !== device);
    const spare = others[target % others.length];
    const exported = spare && (await this.#act(device, { kind: 'export' }));
    if (exported && (await this.#act(spare, { kind: 'import', target: this.files.length - 1 })))
      device.retire();
  }

  /** A layer that really is empty takes a word from the user. */
  async #lastSync(device) {
    const acceptEmpty = ['trees', 'visits'].filter((layer) => !this.server.all(layer).some(isInView));
    device.report = await device.use(({ offline }) => offline.sync({ acceptEmpty }));
    device.upTo = this.server.log.length;
  }

  #plant(kind, note) {
    const [name, values] = [this.newName(kind), this.newValues(['place', 'note'], note)];
    this.saves.push({ by: 'colleague', kind: 'insert', name, values });
    return { id: this.server.insert('trees', toInput({ name, ...values })), name, values };
  }

  async #trouble({ kind, target, lasts }) {
    const { server, saves } = this;
    // The newest features are the ones in doubt.
    const { name } = saves.at(-1 - (target % saves.length)) ?? {};
    if (kind === 'outage') this.hadOutage = server.down = true;
    if (kind === 'forbid') server.readOnly = 'signed out';
    if (kind === 'hide') this.#hiddenNow.push((this.hidden.add(name), name));
    await delay(lasts);
    if (kind === 'outage') server.down = false;
    if (kind === 'forbid') server.readOnly = undefined;
    if (kind === 'hide') this.#hiddenNow.splice(this.#hiddenNow.indexOf(name), 1);
  }

  /** The colleague changes a feature just as a device writes to it. */
  #meddle(id) {
    const row = this.server.rows.get(id);
    if (row && nameOf(row).startsWith('tree')) this.server.update(id, toInput(this.newValues(['age'])));
  }

  #atTheOffice({ kind, target, fields, note }) {
    if (kind.startsWith('insert')) return void this.#plant('tree');
    const rows = this.server.all().filter((row) => nameOf(row).startsWith('tree'));
    const row = rows[target % rows.length];
    if (row && kind === 'remove') this.server.remove(row.id);
    if (row && kind === 'update' && note !== 'BAD')
      this.server.update(row.id, toInput(this.newValues(fields, note)));
  }
}
