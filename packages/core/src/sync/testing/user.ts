import { blobOf } from './file-server';
import { nameOf, toInput, valuesOf } from './values';

/** The disk may fail, a sync may be in the way or take a feature away, and a layer may be locked. */
const EXPECTED_ERRORS = ['storage-failed', 'not-found', 'blocked', 'read-only'];

/**
 * Acts on a device, and notes each save as `{ by, kind, name, id, values, saw, knew, certain }`. `saw` is what the
 * feature showed, and `knew` the saves that the device had. One that is not `certain` has failed, and may hold or not.
 */
export class User {
  constructor(simulation, device, app) {
    Object.assign(this, { simulation, device, ...app });
  }

  async act(action) {
    try {
      return await this[action.kind](action);
    } catch (error) {
      if (!EXPECTED_ERRORS.includes(error.code)) throw error;
    }
  }

  insert({ note }) {
    const tree = this.#newTree('tree', note);
    return this.#save([tree], (batch) => insert(batch, tree));
  }

  insertTwins() {
    const tree = this.#newTree('twin');
    return this.#save([tree, tree], (batch) => (insert(batch, tree), insert(batch, tree)));
  }

  /** A new tree that equals an old one: where that stands outside the filter, or where that is moved to. */
  insertLookalike({ target }) {
    const { originals } = this.simulation;
    const [old] = originals.splice(target % originals.length, 1);
    if (!old) return undefined;
    const tree = { kind: 'insert', name: old.name, values: old.values };
    if (old.values.note.startsWith('CLOSED')) return this.#save([tree], (batch) => insert(batch, tree));

    const move = { ...old, kind: 'update', values: this.simulation.newValues(['place']), saw: old.values };
    tree.values = { ...old.values, ...move.values };
    return this.#save(
      [move, tree],
      (batch) => (batch.update('trees', old.id, toInput(move.values)), insert(batch, tree)),
    );
  }

  insertFamily() {
    const tree = this.#newTree('tree');
    const visit = { kind: 'insert', name: `visit to ${tree.name}`, parent: tree.name };
    return this.#save([tree, visit], (batch) =>
      batch.insert('visits', { properties: { name: visit.name, tree_id: insert(batch, tree) } }),
    );
  }

  async update({ target, fields, note }) {
    const feature = await this.#pick(target);
    if (feature) await this.#update(feature, this.simulation.newValues(fields, note));
  }

  /** Sets the values of the last update back. */
  async undo() {
    const undone = this.simulation.saves.findLast(({ by }) => by === this.device.name);
    const feature =
      undone?.kind === 'update' && undone.name.startsWith('tree') && (await this.trees.get(undone.id));
    if (!feature) return;
    const values = Object.keys(undone.values).map((field) => [field, undone.saw[field] ?? null]);
    await this.#update(feature, Object.fromEntries(values), { undone });
  }

  async remove({ target }) {
    const seen = await this.#pick(target);
    if (!seen) return;
    await this.#answerByEditing(seen);
    await this.#save([about(seen, 'delete')], (batch) => batch.remove('trees', seen.id, { seen }));
  }

  /** Notes `{ name, parent, certain, detached, detachedBy, waived, wasExported }`. The newest features are the ones in doubt. */
  async attach({ target, note }) {
    const features = await this.trees.query();
    const feature =
      (target % 2 && features.find(({ id }) => id.startsWith('new-'))) || (await this.#pick(target));
    if (!feature || !nameOf(feature).startsWith('tree')) return;
    const photo = { name: this.simulation.newName(`${note} photo`), parent: nameOf(feature) };
    this.simulation.photos.push(photo);
    await this.trees.attach(feature.id, blobOf(photo.name), { name: photo.name });
    photo.certain = true;
  }

  /** One of this device's own, or with `fromServer` anyone's. */
  async detach({ target, fromServer }) {
    const found = [];
    const parents = this.simulation.photos.map(({ parent }) => parent);
    for (const { id } of (await this.trees.query()).filter((each) => parents.includes(nameOf(each)))) {
      const attachments = await this.trees.attachments(id, { fromServer }).catch(() => []);
      found.push(...attachments.map((each) => ({ ...each, featureId: id })));
    }
    const { featureId, id, name } =
      found.sort((a, b) => a.name.localeCompare(b.name))[target % found.length] ?? {};
    if (!id) return;
    const photo = this.#photo(name);
    photo.detached ??= 'perhaps';
    await this.trees.detach(featureId, id);
    Object.assign(photo, { detached: 'certain', detachedBy: this.device.name });
  }

  async decideOnPhoto({ target, persists }) {
    const setAside = (await this.offline.unsyncedAttachments()).filter(({ reason }) => reason);
    const { featureId, id, name } = setAside[target % setAside.length] ?? {};
    if (!id) return;
    this.#photo(name).waived ||= !persists;
    await this.trees[persists ? 'retryAttachment' : 'discardAttachment'](featureId, id);
  }

  #photo(name) {
    return this.simulation.photos.find((photo) => photo.name === name);
  }

  async export() {
    // Also if the device crashes before the user has the file.
    for (const { feature } of await this.offline.edits()) this.simulation.exported.add(nameOf(feature));
    const { faults } = this.device;
    const file = await this.offline.exportEdits();
    this.device.hasUnrecordedFile ||= this.device.faults > faults;
    const photos = file.offlineAttachments ?? [];
    for (const { name } of photos) this.#photo(name).wasExported = true;
    const names = file.features.map(nameOf);
    const saves = [...this.device.knows].filter(({ name }) => names.includes(name));
    return (
      names.length + photos.length > 0 && this.simulation.files.push({ file: JSON.stringify(file), saves })
    );
  }

  async import({ target }) {
    const { files, broken } = this.simulation;
    const { file, saves } = files[target % files.length] ?? {};
    if (!file) return;
    const news = saves.filter((save) => !this.device.knows.has(save));
    for (const save of news) this.device.knows.add(save);
    try {
      await this.offline.importEdits(file);
    } catch (error) {
      if (error.code !== 'unsynced-edits') throw error;
      return news.forEach((save) => this.device.knows.delete(save));
    }
    const again = await this.offline.importEdits(file).catch(() => ({ imported: 0 }));
    if (again.imported > 0) broken.push(`replayed: ${this.device.name} imports a file twice`);
    return true;
  }

  /** Answers a set-aside edit, for it or against it. */
  async decide({ target, persists }) {
    const edits = (await this.offline.edits()).filter(({ reason }) => reason);
    const edit = edits[target % edits.length];
    if (!edit) return;
    const { id, kind, feature, reason } = edit;
    const layer = this[edit.layer];
    this.simulation.questions.push({ by: this.device.name, edit });
    const note = (record) => this.#note([{ ...about(feature, 'decision'), ...record }]);

    if (!persists) {
      for (const save of this.device.knows) save.waived ||= save.name === nameOf(feature);
      return reason.code === 'conflict' ? layer.resolve(id, 'server') : layer.discard(id);
    }
    note({ saw: serverValuesIn(reason) });
    if (kind === 'delete') note({ kind: 'delete' });
    if (reason.code === 'conflict') return layer.resolve(id, 'local');
    if (reason.code === 'deleted') note({ kind: 'recreation' });
    const isBad = feature.properties.note?.startsWith('BAD') && kind !== 'delete';
    const [fix] = isBad ? note({ kind: 'update', values: this.simulation.newValues(['note']) }) : [];
    return layer.retry(id, fix && toInput(fix.values));
  }

  #newTree(kind, note) {
    const { simulation } = this;
    return {
      kind: 'insert',
      name: simulation.newName(kind),
      values: simulation.newValues(['place', 'note'], note),
    };
  }

  /** Sorted, since the order of a query is not promised. A download can show a feature in doubt twice; take the new one. */
  async #pick(target) {
    const features = (await this.trees.query())
      .filter((feature) => nameOf(feature).startsWith('tree'))
      .sort((a, b) => nameOf(a).localeCompare(nameOf(b)) || a.id.localeCompare(b.id));
    const picked = features[target % features.length];
    return picked && features.find((feature) => nameOf(feature) === nameOf(picked));
  }

  async #update(seen, values, more) {
    await this.#answerByEditing(seen);
    const save = { ...about(seen, 'update'), values, ...more };
    return this.#save([save], (batch) => batch.update('trees', seen.id, toInput(values), { seen }));
  }

  async #answerByEditing(seen) {
    const { reason } = (await this.trees.edits()).find(({ id }) => id === seen.id) ?? {};
    if (reason?.code === 'altered') this.#note([{ ...about(seen, 'decision'), saw: serverValuesIn(reason) }]);
  }

  #note(records) {
    const { device, simulation } = this;
    const circumstances = {
      by: device.name,
      knew: new Set(device.knows),
      logged: simulation.server.log.length,
    };
    const saves = records.map((record) => ({ values: {}, certain: false, ...circumstances, ...record }));
    simulation.saves.push(...saves);
    for (const save of saves) device.knows.add(save);
    return saves;
  }

  async #save(records, collect) {
    const saves = this.#note(records);
    await this.offline.save((batch) => void collect(batch));
    for (const save of saves) save.certain = true;
  }
}

function serverValuesIn({ differences }) {
  const { geometry, ...properties } = Object.fromEntries(
    differences.map(({ field, server }) => [field, server]),
  );
  return valuesOf({ geometry, properties });
}

const insert = (batch, { name, values }) => batch.insert('trees', toInput({ name, ...values }));
const about = (feature, kind) => ({ kind, name: nameOf(feature), id: feature.id, saw: valuesOf(feature) });
