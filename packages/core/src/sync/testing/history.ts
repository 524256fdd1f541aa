import fc from 'fast-check';

const weighted = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const kind = (name, more = {}) => fc.record({ kind: fc.constant(name), ...more });
const target = fc.nat(20);
const lasts = fc.constantFrom(25, 150, 700, 3000);

/** The database refuses a BAD note. A CLOSED feature lies outside the layer's filter, a PRIVATE one outside the server's view. */
const note = weighted([12, fc.constant('note')], [4, fc.constantFrom('BAD', 'CLOSED', 'PRIVATE')]);

const edit = weighted(
  [6, kind('insert', { note })],
  [1, kind('insertTwins')],
  [1, kind('insertLookalike', { target })],
  [3, kind('insertFamily')],
  [12, kind('update', { target, note, fields: fc.subarray(['note', 'age', 'place'], { minLength: 1 }) })],
  [2, kind('undo')],
  [4, kind('remove', { target })],
);

const trouble = weighted(
  [1, kind('restart')],
  // Strikes at the device's nth store or network call from now, which is to say at any await.
  [
    4,
    kind('doom', {
      calls: fc.nat(80),
      how: fc.constantFrom('crashBefore', 'crashAfter', 'failBefore', 'failAfter'),
    }),
  ],
  [1, kind('outage', { lasts })],
  [1, kind('hide', { target, lasts })],
  [1, kind('forbid', { lasts })],
);

const action = weighted(
  [20, edit],
  [12, kind('sync', { reread: fc.boolean(), impatient: fc.boolean() })],
  [1, kind('download')],
  [2, kind('export')],
  [3, kind('import', { target })],
  [1, kind('handOver', { target })],
  [3, kind('decide', { target, persists: fc.boolean() })],
  [6, trouble],
);

const photoAction = weighted(
  [6, kind('attach', { target, note })],
  [2, kind('detach', { target, fromServer: fc.boolean() })],
  [1, kind('decideOnPhoto', { target, persists: fc.boolean() })],
);

/** `who` picks a device, or is the colleague at the office. `pause` is the time until the next step, so steps overlap. */
const stepsOf = (action) =>
  fc.array(
    fc.record({
      who: weighted([4, fc.nat(5)], [1, fc.constant('colleague')]),
      action,
      pause: fc.constantFrom(0, 3, 15, 40, 120, 600),
    }),
    { minLength: 8, maxLength: 36, size: 'max' },
  );

const FAULTS = ['dropRequest', 'dropReply', 'lateRequest', 'slow', 'corrupt', 'vague', 'raced', 401, 429];
const weather = (calm) => weighted([calm, fc.constant('fine')], [5, fc.constantFrom(...FAULTS)]);

/** The browser has sent the request this often before, unseen, and each time the server has applied it. */
const repeats = weighted([6, fc.constant(0)], [1, fc.integer({ min: 1, max: 3 })]);

const circumstances = {
  devices: fc.constantFrom(1, 2, 2, 3),
  habits: fc.record({
    atomic: fc.boolean(),
    conditional: fc.boolean(),
    counts: fc.constantFrom(true, true, false),
    keys: fc.constantFrom('serial', 'serial', 'serial', 'trigger', 'uuid'),
    coordinates: fc.constantFrom('exact', 'rounded', 'reprojected'),
  }),
  idProperty: fc.constantFrom(undefined, 'uuid'),
  onConflict: fc.constantFrom('local', 'server', 'ask'),
  /** What happens to each request in turn, repeated. */
  reads: fc.array(weather(60), { minLength: 8, maxLength: 30 }),
  writes: fc.array(fc.record({ repeats, weather: weather(6) }), { minLength: 1, maxLength: 12 }),
};

export const history = fc.record({ ...circumstances, steps: stepsOf(action) });

export const historyWithPhotos = fc.record({
  ...circumstances,
  fileHabits: fc.record({ replaces: fc.boolean() }),
  steps: stepsOf(weighted([3, action], [1, photoAction])),
});
