import { toOfflineError, type ErrorCode } from '../../base/errors';
import { edited } from '../../features/model/journal';
import { serverId } from '../../features/stored/aliases';
import { attachmentsLock } from '../../runtime/locks';
import { Session } from '../../sync/session';
import type { AttachmentSync } from '../attachment-hooks';
import { renewAreaFiles } from './area-files';
import type { AttachedLayer } from './attached-layer';
import { deliver } from './deliver';

/** After these, asking again would only repeat the error. Other trouble with edits does not hold up the files. */
const ENDS_LAYER: readonly ErrorCode[] = ['offline', 'sign-in-needed', 'layer-mismatch'];

/** Notes what the user's edits make of each feature, so that it does not pass for a stranger once they are sent. */
export function followParents({ features, runtime, name }: AttachedLayer): Promise<void> {
  return features.ledger.transact('sync', async (draft) => {
    if (draft.all('journal', name).length === 0) return;
    for (const pending of draft.all('attachments', name)) {
      const entry = draft.get('journal', name, await serverId(runtime.store, draft, name, pending.featureId));
      const parentEdited = entry && edited(entry);
      if (
        parentEdited &&
        JSON.stringify(parentEdited) !== JSON.stringify(pending.parentEdited ?? pending.parent)
      )
        draft.put('attachments', { ...pending, parentEdited });
    }
  });
}

/** Runs outside the sync lock, so that the next sync can send its edits while a file is on its way. */
export async function syncAttachments(layer: AttachedLayer, sync: AttachmentSync): Promise<void> {
  const { name, features, runtime } = layer;
  const { errors, signal, reread = true } = sync;
  const mustEnd = () =>
    errors.some((error) => signal.aborted || (error.layer === name && ENDS_LAYER.includes(error.code)));
  function note(thrown: unknown): void {
    const error = toOfflineError(thrown, name);
    if (!errors.some(({ message }) => message === error.message)) errors.push(error);
  }

  const records = await features.ledger.snapshot();
  const schema = records.get('schemas', name)?.schema;
  if (!schema || mustEnd()) return;
  if (records.all('attachments', name).length > 0) {
    const session = new Session(layer.declared, schema, sync);
    await runtime.locks
      .hold(attachmentsLock(name), () => deliver({ layer, session, sync }), signal)
      .catch(note);
  }
  if (reread && !mustEnd() && !signal.aborted) await renewAreaFiles(layer, sync).catch(note);
}
