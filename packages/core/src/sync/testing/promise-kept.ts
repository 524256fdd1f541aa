import { isDeepStrictEqual } from 'node:util';
import { causeless } from './causes';
import { brokenPhotoPromises } from './photos-kept';
import { Story } from './story';
import { isInFilter, isInView, nameOf, valuesOf } from './values';

/** Judges a finished simulation by the server's log and the public API alone. Returns each broken promise in words. */
export async function brokenPromises(simulation) {
  const { inUse: devices, server, saves, broken } = simulation;
  for (const device of devices) {
    await device.use(async ({ offline, trees, visits }) => {
      device.edits = await offline.edits();
      device.features = [...(await trees.query()), ...(await visits.query())];
    });
  }
  const names = new Set(saves.map(({ name }) => name));
  const stories = new Map([...names].map((name) => [name, new Story(name, simulation)]));
  const storyOf = (name) => stories.get(name);
  const checks = [lost, notUndone, doubled, vanished, invented, overwritten, misattached, causeless];
  return [
    ...broken,
    ...[...stories.values()].flatMap((story) => checks.flatMap((check) => [...check(story, storyOf)])),
    ...devices.flatMap((device) => [...unfinished(device), ...diverged(device, server)]),
    ...(await brokenPhotoPromises(simulation, storyOf)),
  ];
}

const byDevices = (log) => log.filter(({ by }) => by !== 'colleague');
const isQuestion = ({ edit }) => edit.reason?.code === 'uncertain';

/** A save is on the server, or kept, or was replaced by someone who knew of it, or gave way under the policy. */
function* lost(story) {
  const { name, log, kept, saves, rows } = story;
  for (const save of saves.filter(({ certain, waived }) => certain && !waived)) {
    const later = saves.filter(({ knew }) => knew?.has(save));
    if (later.some(({ kind }) => kind === 'delete')) continue;
    const yielded = (field) =>
      story.onConflict === 'server' &&
      story.changes.some(
        ({ by, values }) => (by !== save.by || story.wasExported) && (!field || field in values),
      );

    if (name.startsWith('twin') && story.hasHiddenTwin) continue;
    if (save.kind === 'insert') {
      const accounted =
        story.applied('insert').length + kept.filter(({ edit }) => edit.kind === 'insert').length;
      if (accounted < story.saved('insert').filter(({ certain }) => certain !== false).length)
        yield `lost: the insert of ${name}`;
    }
    if (save.kind === 'delete') {
      const isLeft = rows.some((row) => isInView(row) && (row.id === save.id || save.id.startsWith('new-')));
      // A download can bring back a new feature whose outcome was open. The user's later edit to it then stands.
      const isTakenBack = later.some(({ kind }) => kind === 'update');
      const cameAgain =
        story.applied('insert').some(({ by }) => by !== save.by) &&
        story.wasExported &&
        save.id.startsWith('new-');
      const isExcused =
        kept.length > 0 ||
        yielded() ||
        isTakenBack ||
        cameAgain ||
        (save.id.startsWith('new-') && isLostFromSight(story, save)) ||
        (story.wasHidden && story.devices.some(({ isRetired }) => isRetired));
      if (isLeft && !isExcused) yield `lost: the delete of ${name}`;
    }
    for (const [field, value] of Object.entries(save.undone ? {} : save.values)) {
      const holds = (each) => valuesOf(each)[field] === value;
      const isReplaced = later.some(({ values }) => field in values);
      if (!isReplaced && !log.some(holds) && !kept.some(({ edit }) => holds(edit)) && !yielded(field))
        yield `lost: ${save.by}'s ${field} of ${name}`;
    }
  }
}

/** The new feature was hidden, moved by another or made again, before its device had recognised it. */
const isLostFromSight = (story, { by }) =>
  story.wasHidden ||
  story.wanted > 1 ||
  story.wasCopyMoved ||
  story.decided.some(isQuestion) ||
  (!story.isMarked && story.log.some((each) => each.by !== by && each.values.place));

/** Going back to the old value counts too, if the new one had reached the server. */
function* notUndone({ name, log, saves, rows, kept, wasHidden, onConflict }) {
  if (onConflict === 'server' && new Set(saves.slice(1).map(({ by }) => by)).size > 1) return;
  for (const { by, undone, values, logged } of saves.filter(
    (save) => save.undone && save.certain && !save.waived,
  )) {
    for (const [field, value] of Object.entries(values)) {
      const writes = log.filter((each) => field in each.values);
      const wasStored = writes.findLast(({ at }) => at < logged)?.values[field] === undone.values[field];
      const isLastWord =
        saves.findLast((save) => field in save.values).undone === undone &&
        writes.every((each) => each.at < logged || each.by === by);
      const isPlain =
        rows.length === 1 &&
        log.filter(({ kind }) => kind === 'insert').length === 1 &&
        kept.length === 0 &&
        !wasHidden;
      if (
        wasStored &&
        isLastWord &&
        isPlain &&
        !saves.some(({ kind }) => kind === 'delete') &&
        valuesOf(rows[0])[field] !== value
      )
        yield `lost: ${by}'s undoing of ${field} of ${name}`;
    }
  }
}

/** A second copy is removed, or a user is asked about it. */
function* doubled(story, storyOf) {
  const senders = story.devices.filter(({ name }) => story.applied('insert').some(({ by }) => by === name));
  if (senders.length > 1 && senders.some(({ isRetired }) => isRetired)) return;
  // Under another copy of its parent, it is another row.
  if (!story.isMarked && storyOf(story.saves[0].parent)?.applied('insert').length > 1) return;
  const wasAsked = [...story.kept, ...story.decided].some(
    (question) => isQuestion(question) || question.edit.kind !== 'update',
  );
  if (story.rows.length > story.wanted && !wasAsked && !story.wasUnrecognisable)
    yield `doubled: ${story.name}`;
}

/** A device deletes only what a user deleted, or a second copy that a device made. */
function* vanished(story) {
  let rows = 0;
  for (const { by, kind, id, raced } of story.log) {
    rows += { insert: 1, update: 0, delete: -1 }[kind];
    if (kind !== 'delete' || by === 'colleague' || story.knownTo(by).some((save) => save.kind === 'delete'))
      continue;
    const [made, ...later] = story.log.filter((each) => each.id === id);
    const isDouble =
      made.by !== 'colleague' &&
      (later.length === 1 || (raced && !story.habits.conditional)) &&
      rows >= Math.min(story.wanted, story.saved('insert').filter(({ certain }) => certain !== false).length);
    const wasThinned =
      story.applied('delete').length > 1 && story.name.startsWith('tree') && made.by !== 'colleague';
    if (!isDouble && !wasThinned) yield `vanished: ${by} deleted ${story.name}`;
  }
}

/** A device writes only what was saved on it or came in a file, and never an older value over its own newer one. */
function* invented(story) {
  const newest = new Map();
  for (const { by, kind, id, values } of byDevices(story.log)) {
    const known = story.knownTo(by);
    if (kind === 'insert' && known.some((save) => save.kind === 'recreation')) continue;
    for (const [field, value] of Object.entries(values)) {
      const origins = known.filter((save) => save.values[field] === value);
      const key = `${by}'s ${field} of ${story.name} in ${id}`;
      const isUndone = story.saves.some(({ undone }) => undone) || story.name.startsWith('twin');
      if (origins.length === 0) yield `invented: ${key}`;
      else if (
        !isUndone &&
        !story.devices.some(({ hasUnrecordedFile }) => hasUnrecordedFile) &&
        newest.get(key)?.knew.has(origins[0])
      )
        yield `reverted: ${key}`;
      newest.set(key, origins[0]);
    }
  }
}

/** Unless the policy says so, no device replaces a value that its user has not seen. Only a server without conditions leaves a gap. */
function* overwritten(story) {
  if (story.onConflict === 'local') return;
  for (const { by, kind, values, before, raced } of byDevices(story.log)) {
    if (kind === 'insert' || (raced && !story.habits.conditional)) continue;
    const known = story.knownTo(by);
    if (kind === 'delete' && !known.some((save) => save.kind === 'delete')) continue;
    // In a new feature that is not yet read back, a value that was never sent may be the column's default.
    const mayBeDefault = (field) => known.some((save) => save.kind === kind && !(field in save.saw));
    for (const [field, value] of Object.entries(valuesOf(before))) {
      if (mayBeDefault(field)) continue;
      const isReplaced =
        value !== null && (kind === 'delete' || (field in values && values[field] !== value));
      if (isReplaced && !known.some((save) => save.saw?.[field] === value || save.values[field] === value))
        yield `overwritten: ${by} replaced ${field} of ${story.name}`;
    }
  }
}

function* misattached(story, storyOf) {
  const parent = storyOf(story.saves[0].parent);
  // The reply names an id that does not exist, and no read can correct it.
  if (
    !parent ||
    (parent.habits.keys === 'trigger' &&
      (parent.wasHidden || parent.wasMoved || parent.applied('delete').length > 0))
  )
    return;
  for (const { properties } of story.applied('insert')) {
    if (!parent.applied('insert').some(({ id }) => id === `trees.${properties.tree_id}`))
      yield `misattached: ${story.name}`;
  }
}

/** Once faults stop, an edit waits only for a relative that is set aside. */
function* unfinished({ name, report, edits }) {
  const familyOf = ({ feature }) => nameOf(feature).replace('visit to ', '');
  const held = edits.filter(({ reason }) => reason).map(familyOf);
  for (const edit of edits)
    if (!held.includes(familyOf(edit))) yield `unfinished: ${name} has ${nameOf(edit.feature)} ${edit.state}`;
  for (const { code, message } of report.errors)
    if (code !== 'blocked') yield `unfinished: ${name} reports ${message}`;
}

function* diverged({ name, edits, features }, server) {
  const edited = new Set(edits.map(({ id }) => id));
  const byId = (list) =>
    new Map(
      list
        .filter((each) => !edited.has(each.id) && isInFilter(each))
        .map((each) => [each.id, valuesOf(each)]),
    );
  if (!isDeepStrictEqual(byId(features), byId([...server.rows.values()].filter(isInView))))
    yield `diverged: ${name} differs from the server`;
}
