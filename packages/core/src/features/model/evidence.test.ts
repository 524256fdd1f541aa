import { describe, expect, it } from 'vitest';
import { credible, gone, LONGEST_REQUEST, settled, whose } from './evidence';

it.each([
  ['shows another feature', { showsFeatures: true, hadFeatures: true }, true],
  ['never had one', { showsFeatures: false, hadFeatures: false }, true],
  ['had features and shows none', { showsFeatures: false, hadFeatures: true }, false],
  ['was emptied, as the user says', { showsFeatures: false, hadFeatures: true, acceptedAsEmpty: true }, true],
])('an omission by a layer that %s is credible: %#', (_, signs, expected) => {
  expect(Boolean(credible(signs))).toBe(expected);
});

it('a feature is gone if it is missing from a credible answer, or after a delete that the server counted', () => {
  const answer = (ids, isCredible) => ({ found: new Set(ids), credible: isCredible ? {} : undefined });
  expect(gone('a', answer([], true))).toBeDefined();
  expect(gone('a', answer([], false), true)).toBeDefined();
  expect(gone('a', answer([], false))).toBeUndefined();
  expect(gone('a', answer(['a'], true), true)).toBeUndefined();
});

it.each([
  ['was answered', { startedAt: 900, settledAt: 0 }, []],
  ['was given up', { startedAt: 900, settledAt: 1500 }, [500]],
  ['was under way at a crash', { startedAt: 900 }, [200]],
  ['was under way at a crash long ago', { startedAt: -2 * LONGEST_REQUEST }, []],
  ['was given up before the clock was set back', { startedAt: 9e9, settledAt: 9e9 }, [LONGEST_REQUEST]],
])('a request that %s gets its time to land', async (_, attempt, expected) => {
  const waits = [];
  await settled([attempt], { now: 1000, settleTime: 200, wait: async (time) => void waits.push(time) });
  expect(waits).toEqual(expected);
});

describe('a feature on the server', () => {
  const like = (n, more) => ({
    id: `t.${n}`,
    marked: false,
    resemblance: 'exact',
    existed: 'no',
    content: '',
    ...more,
  });
  const verdict = ({ kind, ours, ids, doubles }) =>
    [kind, ours?.id ?? ids, doubles?.map(({ id, ours }) => `${ours ? 'delete' : 'ask about'} ${id}`)]
      .flat()
      .filter(Boolean)
      .join(' ');

  it.each([
    ['is ours if it is new and equal', { candidates: [like(1)] }, 'ours t.1'],
    [
      'is ours by its UUID, however it has changed',
      { candidates: [like(1, { marked: true, resemblance: undefined })] },
      'ours t.1',
    ],
    ['is not ours if it was there before', { candidates: [like(1, { existed: 'yes' })] }, 'absent'],
    ['is uncertain if it may have been', { candidates: [like(1, { existed: 'maybe' })] }, 'uncertain t.1'],
    ['is uncertain if it is only near', { candidates: [like(1, { resemblance: 'near' })] }, 'uncertain t.1'],
    ['is uncertain if there are two for one insert', { candidates: [like(1), like(2)] }, 'uncertain t.1 t.2'],
    [
      'is one of two, if the server stored one',
      { candidates: [like(2), like(1)], confirmed: true },
      'ours t.1 ask about t.2',
    ],
    [
      'is a double if it has the same UUID',
      { candidates: [10, 9, 11].map((n) => like(n, { marked: true })) },
      'ours t.9 delete t.10 delete t.11',
    ],
    [
      'is a double if it came between two looks',
      { candidates: [like(1), like(2)], reported: 't.2', watched: true },
      'ours t.2 delete t.1',
    ],
    [
      'is asked about if nobody watched',
      { candidates: [like(1), like(2)], reported: 't.2' },
      'ours t.2 ask about t.1',
    ],
    [
      'is left alone if it is older',
      { candidates: [like(1, { existed: 'yes' }), like(2)], reported: 't.2', watched: true },
      'ours t.2',
    ],
    [
      'is left alone if it is newer',
      { candidates: [like(1), like(2)], reported: 't.1', watched: true },
      'ours t.1',
    ],
  ])('%s', (_, search, expected) => {
    expect(verdict(whose([search])[0])).toBe(expected);
  });

  it('belongs to one insert only', () => {
    const findings = whose([{ candidates: [like(1)] }, { candidates: [like(1)] }]);
    expect(findings.map(verdict)).toEqual(['ours t.1', 'absent']);
  });
});
