import { watchAppShell } from '@offline/app-shell';
import type { Offline, Readiness, ReadinessProblem } from '@offline/core';
import { byId, findingItems, keepShowing } from './dom';
import { count } from './format';

/** "Ready for the field?", with what it rests on. */
export function setUpReadiness(offline: Offline): void {
  let appCached = false;
  const show = keepShowing(async () => {
    const readiness = await offline.readiness({ appCached });
    byId('verdict').textContent = readiness.ready ? 'Yes' : 'Not yet';
    byId('verdict').className = readiness.ready ? 'ok' : 'warning';
    byId('checklist').replaceChildren(...findingItems(checklist(readiness)));
  });
  offline.on('areas', show);
  offline.on('change', show);
  watchAppShell(({ cached }) => {
    appCached = cached;
    show();
  });
}

function checklist({ problems, completeAreas, incompleteAreas, unsyncedEdits }: Readiness) {
  const item = (good: string, bad: Partial<Record<ReadinessProblem, string>>) => {
    const problem = problems.map((problem) => bad[problem]).find(Boolean);
    return { level: problem ? 'warning' : 'ok', message: problem ?? good } as const;
  };
  return [
    item('The app starts with no network', { 'app-not-cached': 'The app itself is not stored yet' }),
    item(`${count(completeAreas, 'area')} downloaded`, {
      'no-areas': 'No area is downloaded',
      'areas-incomplete': `${count(incompleteAreas, 'area')} incomplete`,
    }),
    item('The browser will keep the data', {
      'storage-not-persistent':
        'The browser may evict the data. Sync, then install the app to protect it. On iOS it starts empty.',
    }),
    item('Every edit is synced', { 'edits-unsynced': count(unsyncedEdits, 'unsynced edit') }),
  ];
}
