import { textOf } from './file-server';
import { nameOf } from './values';

/** The promises about attachments that a finished simulation has broken. A photo's content is its unique name. */
export async function brokenPhotoPromises(simulation, storyOf) {
  const { inUse: devices, fileServer, photos } = simulation;
  const kept = [];
  for (const device of devices) {
    await device.use(async ({ offline, trees }) => {
      for (const each of await offline.unsyncedAttachments()) {
        const blob = await trees.attachment(each.featureId, each.id);
        kept.push({ ...each, device, text: blob && textOf(blob) });
      }
    });
  }
  return photos.flatMap((photo) => {
    const own = (list) => list.filter(({ name }) => name === photo.name);
    const facts = { ...photo, kept: own(kept), copies: own(fileServer.files), uploads: own(fileServer.log) };
    const checks = [lost, doubled, misattached, unfinished, causeless];
    return checks.flatMap((check) => [...check(facts, storyOf(photo.parent), simulation)]);
  });
}

/** A photo is whole on the server or on a device, and a detach has taken it away or is kept. */
function* lost({ name, certain, detached, detachedBy, waived, wasExported, copies, uploads, kept }) {
  const isWhole = [...copies, ...kept].some(({ text }) => text === name);
  if (certain && !detached && !waived && !isWhole) yield `lost: ${name}`;
  // Another device that holds it, or has yet to see it arrive, may send it after the detach.
  const cameAgain = uploads.slice(1).some(({ by }) => by !== detachedBy);
  const isExcused = waived || wasExported || cameAgain || kept.length > 0;
  if (detached === 'certain' && copies.length > 0 && !isExcused) yield `lost: the detach of ${name}`;
}

/** Only a device that holds a photo can notice its second copy. */
function* doubled({ name, copies, kept, waived, wasExported }, parent, { devices }) {
  if (kept.length > 0 || waived || (wasExported && devices.some(({ isRetired }) => isRetired))) return;
  const keys = new Set(copies.map(({ key }) => key));
  if (copies.length > keys.size || keys.size > parent.applied('insert').length) yield `doubled: ${name}`;
}

/** A feature can be deleted while its photo is on the way, but not in the calm at the end. */
function* misattached({ name, uploads }, parent, { fileServer, uploadsBeforeCalm }) {
  for (const upload of uploads) {
    if (!parent.applied('insert').some(({ id }) => id === `trees.${upload.key}`))
      yield `misattached: ${name}`;
    if (!upload.hadFeature && fileServer.log.indexOf(upload) >= uploadsBeforeCalm) yield `buried: ${name}`;
  }
}

/** Once faults stop, a photo waits only for a feature that is set aside. */
function* unfinished({ name, parent, kept }) {
  for (const { device, reason } of kept) {
    if (!reason && !device.edits.some(({ feature }) => nameOf(feature) === parent))
      yield `unfinished: ${device.name} has ${name} waiting`;
  }
}

function* causeless({ name, kept, detached }, parent) {
  const wasRemoved = parent.saves.some(({ kind, waived }) => kind === 'delete' || waived);
  const isAway = parent.applied('delete').length > 0 || parent.isOutOfView;
  // A new feature that was stored out of sight has no id that a read could confirm.
  const wasNeverSeen = parent.wasHidden && parent.saved('insert').some(({ by }) => by !== 'colleague');
  const causes = {
    rejected: name.startsWith('BAD'),
    orphaned: wasRemoved || isAway || wasNeverSeen,
    deleted: isAway || wasNeverSeen,
    uncertain: detached,
  };
  for (const { device, reason } of kept)
    if (reason && !causes[reason.code])
      yield `causeless: ${device.name} sets ${name} aside as ${reason.code}`;
}
