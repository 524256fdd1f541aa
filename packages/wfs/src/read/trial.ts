import type { FeatureQuery } from '@offline/core';
import type { Call } from '../service';
import { readByPaging } from './paging';
import { readBySplitting } from './splitting';
import { Tally } from './tally';

/** Enough to see pages fail to join twice. */
const TRIAL_PAGES = 3;

/** Tries a few tiny pages, to see how a read would be proven whole. Throws if a table's would not be. */
export async function tryRead(
  query: FeatureQuery,
  call: Call,
): Promise<'by pages' | 'by area' | 'in one reply'> {
  const pages = readByPaging(query, { ...call, options: { ...call.options, pageSize: 2 } }, new Tally());
  let step = await pages.next();
  for (let read = 1; !step.done && read < TRIAL_PAGES; read++) step = await pages.next();
  if (!step.done || step.value === 'whole') return 'by pages';
  if (call.schema.details.geometry) return 'by area';
  const reply = readBySplitting(query, call, new Tally());
  while (!(await reply.next()).done);
  return 'in one reply';
}
