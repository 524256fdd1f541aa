import { OfflineError } from '../../base/errors';
import { commitRead, staging } from '../stored/replace-copy';
import { MissingChunk } from '../stored/server-copy';
import { CONTENT_ID_PREFIX } from './editing';
import { SharesReader, type SharesVisit } from './read-shares';

const MOST_READS = 3;

/** Reads the shares from the server and puts them in the copy. Throws unless proven whole. Resolves to warnings. */
export async function refresh(cause: 'download' | 'sync', visit: SharesVisit): Promise<OfflineError[]> {
  const { store, name } = visit.layer;
  const { signal } = visit;
  let compares = true;
  for (let reads = 1; reads <= MOST_READS; reads++) {
    const start = await store.ledger.snapshot();
    if (!start.get('schemas', name)) throw new OfflineError('cancelled', 'it was cleared during the read.');
    const copy = start.get('copies', name);
    const read = await staging(store, name, async (writer) => {
      const read = await new SharesReader(visit, writer, start, compares ? copy : undefined).read();
      // Something is better than nothing on a first download. Changed features without ids would show twice.
      const withoutIds = () => [...read.ids].some((id) => id.startsWith(CONTENT_ID_PREFIX));
      if (read.doubt && (cause === 'sync' || (copy && withoutIds()))) throw read.doubt;
      return (await commitRead(store, name, { read, writer, start, cause, signal })) ? read : undefined;
    }).catch((error: unknown) => {
      // The copy was replaced meanwhile, or it is damaged and this read is to mend it.
      if (!(error instanceof MissingChunk) || !compares) throw error;
      return undefined;
    });
    if (read?.doubt) throw read.doubt;
    if (read) return warningsOf(name, read.unsupported);
    compares = false;
  }
  throw new OfflineError('incomplete', 'its stored copy kept changing during the read. Try again.');
}

function warningsOf(layer: string, unsupported: readonly string[]): OfflineError[] {
  if (unsupported.length === 0) return [];
  const listed =
    unsupported.slice(0, 5).join(', ') +
    (unsupported.length > 5 ? ` and ${unsupported.length - 5} more` : '');
  return [
    new OfflineError('unsupported', `these geometries cannot be shown or edited: ${listed}.`, { layer }),
  ];
}
