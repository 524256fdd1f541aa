import { isInView, nameOf, valuesOf } from './values';

const ofKind = (list, wanted) => list.filter(({ kind }) => kind === wanted);

/** All that happened to the features of one name in a finished simulation. */
export class Story {
  constructor(name, { server, saves, questions, exported, hidden, hadOutage, devices, history }) {
    const isOurs = (each) => each.name === name;
    const { onConflict, idProperty, habits } = history;
    Object.assign(this, { name, onConflict, habits, devices });
    this.log = server.log
      .filter(isOurs)
      .map((each) => ({ ...each, at: server.log.indexOf(each), values: valuesOf(each) }));
    this.saves = saves.filter(isOurs);
    this.rows = [...server.rows.values()].filter((row) => nameOf(row) === name);
    /** The edits that are left on the devices, and those that users have decided on: `{ by, edit }`. */
    this.kept = devices
      .flatMap(({ name: by, edits }) => edits.map((edit) => ({ by, edit })))
      .filter(({ edit }) => nameOf(edit.feature) === name);
    this.decided = questions.filter(({ edit }) => nameOf(edit.feature) === name);
    this.wasRefused = server.refusals.some(isOurs);
    this.wasExported = exported.has(name);
    // The table of visits begins empty, where an outage looks like a view.
    this.wasHidden = hidden.has(name) || !this.log.every(isInView) || (hadOutage && name.startsWith('visit'));
    this.isOutOfView = !this.rows.every(isInView);
    this.isMarked = idProperty !== undefined && habits.keys !== 'uuid';
    this.answers = devices
      .flatMap(({ writes }) => writes)
      .filter(({ names }) => names.includes(name))
      .map(({ answer }) => answer);
  }

  applied(kind) {
    return ofKind(this.log, kind);
  }

  /** The log, but for the row that was there first. */
  get changes() {
    return this.log.filter(({ by, kind }) => kind !== 'insert' || by !== 'colleague');
  }

  saved(kind) {
    return ofKind(this.saves, kind);
  }

  knownTo(deviceName) {
    const { knows } = this.devices.find(({ name }) => name === deviceName);
    return this.saves.filter((save) => knows.has(save));
  }

  /** How many rows the users have asked for. */
  get wanted() {
    return this.saved('insert').length + this.saved('recreation').length;
  }

  /** Some device could not tell from a reply whether the new feature was stored, or how often. */
  get wasInDoubt() {
    return this.wasExported || this.answers.some((answer) => answer !== 'plain');
  }

  /** An equal feature that was hidden before a request is new to the device afterwards. */
  get hasHiddenTwin() {
    return this.wanted > 1 && this.wasHidden && !this.isMarked;
  }

  /** One has put it in another place than another has. */
  get wasMoved() {
    const placed = this.log.filter(({ values }) => values.place);
    return placed.some((a) => placed.some((b) => a.by !== b.by && a.values.place !== b.values.place));
  }

  /** A new feature has been changed by another than the device that sent it. */
  get wasChangedByAnother() {
    const [{ by: sender } = {}] = this.applied('insert');
    return sender !== 'colleague' && this.applied('update').some(({ by }) => by !== sender);
  }

  get wasCopyMoved() {
    const second = this.applied('insert')[1];
    return this.applied('update').some(({ values, at }) => values.place && at > second?.at);
  }

  /** A race that the docs state: nobody can recognise a new feature that is hidden, deleted or, with no UUID, moved; nor a second copy that is moved. */
  get wasUnrecognisable() {
    const wasDeleted =
      this.applied('delete').some(({ by }) => by === 'colleague') || this.saved('delete').length > 0;
    return (
      this.wasInDoubt &&
      (this.wasHidden || wasDeleted || (this.wasMoved && (!this.isMarked || this.wasCopyMoved)))
    );
  }
}
