import { unpackFirstRelease } from '../test/support/first-release.ts';
import { count } from './support/table.js';

export const needs = ['chromium', 'firstRelease'];

const ms = (time) => `${time.toFixed(time < 100 ? 1 : 0)} ms`;

export default async function waitingEdits(tools) {
  const { entry, remove } = await unpackFirstRelease();
  return measure(tools, { core: entry }).finally(remove);
}

async function measure({ inPage, compare }, first) {
  const page = (name, args, options) => () => inPage('pages/waiting-edits.js', name, args, options);
  const rows = [];

  const { alone, ...saves } = await compare({
    alone: page('save', { waiting: 0, tabs: 1 }),
    1000: page('save', { waiting: 1000, tabs: 2 }),
    10_000: page('save', { waiting: 10_000, tabs: 2 }),
  });
  for (const [waiting, time] of Object.entries(saves)) {
    rows.push({
      work: `a save with a second tab and ${count(waiting)} edits waiting`,
      ours: ms(time),
      peer: `one tab, none waiting: ${ms(alone)}`,
      ratio: time / alone,
      atMost: 2,
    });
  }

  const cases = [
    ['importing 1,000 edits', 'importEdits', { count: 1000 }],
    ['importing 10,000 edits', 'importEdits', { count: 10_000 }, 10],
    ['updating a track of 5,000 vertices', 'updateTrack', { vertices: 5000 }],
    ['updating a track of 50,000 vertices', 'updateTrack', { vertices: 50_000 }],
  ];
  for (const [work, name, args, atLeast] of cases) {
    const { now, before } = await compare(
      { now: page(name, args), before: page(name, args, first) },
      { rounds: 1 },
    );
    rows.push({ work, ours: ms(now), peer: `first release: ${ms(before)}`, ratio: before / now, atLeast });
  }
  return rows;
}
