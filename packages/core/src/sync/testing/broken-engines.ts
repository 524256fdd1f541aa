import { vi } from 'vitest';
import * as addressing from '../../attachments/engine/address-parcels';
import { AttachedLayer } from '../../attachments/engine/attached-layer';
import * as examining from '../../attachments/engine/examine-parcels';
import { DeclaredFeatureLayer } from '../../features/layer/declared-feature-layer';
import * as evidence from '../../features/model/evidence';
import * as journal from '../../features/model/journal';
import * as joining from '../../transfer/join-edits';
import * as settling from '../recover/settle';
import * as tombstones from '../recover/tombstones';
import * as batches from '../send/batches';
import * as merging from '../send/merge';
import * as planning from '../send/plan-edit';

/** Replaces a function by one that is given the true one first. */
function sabotage(owner, name, broken) {
  const original = owner[name];
  vi.spyOn(owner, name).mockImplementation(function (...args) {
    return broken.call(this, original.bind(this), ...args);
  });
}

const wasTurnedAway = ({ attempt }) => attempt?.outcome?.kind === 'turned-away';
const withCandidates = (searches, change) =>
  searches.map((search) => ({ ...search, candidates: search.candidates.map(change) }));

/** What is wrong with an engine, how that shows, and the way to make it. */
const toEngine = ([fault, symptom, ...how]) => ({
  fault,
  symptom: new RegExp(symptom),
  make: () => sabotage(...how),
});

export const BROKEN_ENGINES = [
  [
    'sets every edit aside',
    'causeless',
    planning,
    'planEdit',
    async () => ({ kind: 'set-aside', setAside: { code: 'rejected', message: '' } }),
  ],
  ['sends nothing', 'unfinished', batches, 'nextBatch', () => []],
  [
    'sends an insert again without looking',
    'doubled',
    evidence,
    'whose',
    (_, searches) => searches.map(() => ({ kind: 'absent' })),
  ],
  ['does not wait for a late request', 'doubled', evidence, 'settled', async () => ({})],
  [
    'takes status 401 for proof that nothing was applied',
    'doubled',
    settling,
    'settle',
    async (settle, session, moment) => {
      await session.step(({ draft }) => {
        for (const entry of draft.all('journal', session.name).filter(wasTurnedAway))
          draft.put('journal', { ...journal.withoutAttempt(entry), versionsOut: entry.versionsOut });
      });
      return settle(session, moment);
    },
  ],
  [
    'removes only one of several copies',
    'doubled',
    evidence,
    'whose',
    (whose, searches) =>
      whose(searches).map((finding) => ({ ...finding, doubles: finding.doubles?.slice(0, 1) })),
  ],
  [
    'takes an old lookalike for its own',
    /vanished|lost/,
    evidence,
    'whose',
    (whose, searches) => whose(withCandidates(searches, (candidate) => ({ ...candidate, existed: 'no' }))),
  ],
  ['believes a server that shows nothing', 'emptied', evidence, 'credible', () => ({})],
  ['forgets the delete of a hidden feature', 'lost', tombstones, 'bury', () => {}],
  ['never looks for a hidden feature again', 'causeless', tombstones, 'revive', async () => {}],
  [
    'takes an update that was sent for one that arrived',
    'lost',
    journal,
    'withoutAttempt',
    (withoutAttempt, entry) =>
      entry.attempt?.change.kind === 'update' ? { ...entry, attempt: undefined } : withoutAttempt(entry),
  ],
  [
    'sends fields that were not edited',
    'invented',
    merging,
    'merge',
    (merge, versions, rulings) => {
      const merged = merge(versions, rulings);
      const patch = merged.send?.patch && { geometry: versions.before.geometry, ...merged.send.patch };
      return patch ? { ...merged, send: { kind: 'update', patch } } : merged;
    },
  ],
  ['sees no conflicts', 'overwritten', merging, 'conflictsOf', () => []],
  [
    'writes without conditions',
    'overwritten',
    DeclaredFeatureLayer.prototype,
    'write',
    (write, changes, ...rest) =>
      write(
        changes.map((change) => ({ ...change, expected: undefined })),
        ...rest,
      ),
  ],
  [
    'stays read-only for good',
    'unfinished',
    DeclaredFeatureLayer.prototype,
    'askSchema',
    async function (askSchema, ...args) {
      const schema = await askSchema(...args);
      return { ...schema, readOnly: (this.wasReadOnly ??= schema.readOnly) };
    },
  ],
  [
    'skips a file’s edit if the feature has one already',
    'lost',
    joining,
    'joinEdits',
    (joinEdits, mine, ...rest) => (mine ? 'known' : joinEdits(mine, ...rest)),
  ],
  ['imports the same edit again', 'replayed', joining, 'joinEdits', (_, _mine, theirs) => theirs],
].map(toEngine);

export const BROKEN_PHOTO_ENGINES = [
  [
    'overlooks a second copy of a photo',
    'doubled: .* photo',
    AttachedLayer.prototype,
    'list',
    async (list, ...args) => {
      const once = (files) => files.filter((file) => file === files.find(({ id }) => id === file.id));
      return new Map([...(await list(...args))].map(([key, files]) => [key, once(files)]));
    },
  ],
  [
    'takes a photo that was sent for one that arrived',
    'lost: .* photo',
    examining,
    'examineParcels',
    async (examine, delivery, ...rest) => {
      const open = await examine(delivery, ...rest);
      await delivery.layer.features.ledger.transact('sync', (draft) => {
        for (const { pending } of open) if (pending.attempt) draft.delete('attachments', 'trees', pending.id);
      });
      return [];
    },
  ],
  [
    'sends a photo without asking for its feature',
    'buried|misattached',
    addressing,
    'addressParcels',
    async (_, _delivery, batch) =>
      batch.map((pending) => ({
        pending,
        featureId: pending.featureId,
        key: pending.featureId.replace('trees.', ''),
      })),
  ],
].map(toEngine);
