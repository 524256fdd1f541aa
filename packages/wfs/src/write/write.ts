import { OfflineError, type Outcome, type SourceChange } from '@offline/core';
import { decodeText, exceptionOf } from '@offline/ogc';
import { DIALECTS, type Dialect } from '../dialect';
import { hasCode, isAboutData, isRefusal, serviceFault } from '../faults';
import type { Call } from '../service';
import { isConditional, keepsToId } from './conditions';
import { objectionTo } from './objections';
import { outcomesOf, type Sent } from './outcomes';
import { readReceipt } from './receipt';
import { insistedId, transactionXml } from './transaction';

/** Sends the changes in one transaction, once. */
export async function write(changes: readonly SourceChange[], call: Call): Promise<Outcome[]> {
  const { schema } = call;
  if (schema.readOnly) throw new OfflineError('read-only', `it cannot be edited: ${schema.readOnly}.`);
  const sent: Sent[] = [];

  const settled = changes.map((change, i): Outcome | undefined => {
    if (
      change.kind === 'update' &&
      change.geometry === undefined &&
      Object.keys(change.properties).length === 0
    ) {
      return { kind: 'confirmed', id: change.id };
    }
    const objection = objectionTo(change, schema);
    if (objection) return { kind: 'rejected', reason: `Not sent: ${objection.problem}` };
    sent.push({ change, handle: `edit-${i + 1}` });
    return undefined;
  });

  const answered = sent.length > 0 ? await send(await withSafeConditions(sent, call), call) : [];
  await correctTimes(sent, answered, call);
  return settled.map((outcome) => outcome ?? (answered.shift() as Outcome));
}

async function withSafeConditions(sent: readonly Sent[], call: Call): Promise<readonly Sent[]> {
  const { schema } = call;
  if (DIALECTS[schema.details.server].conditions !== 'beside-id') return sent;
  const [id] = sent.flatMap(({ change }) =>
    change.kind !== 'insert' && isConditional(change, schema) ? change.id : [],
  );
  if (id === undefined || (await keepsToId(id, call))) return sent;
  return sent.map(({ change, handle }) => ({ change: { ...change, expected: undefined }, handle }));
}

/** Sets the times of day in new features once more, where only an Update stores them as they are. */
async function correctTimes(sent: readonly Sent[], outcomes: readonly Outcome[], call: Call): Promise<void> {
  const { fields, details } = call.schema;
  if (!DIALECTS[details.server].shiftsTimesOfDay) return;
  const times = fields.filter(({ type }) => type === 'time').map(({ name }) => name);
  const updates = sent.flatMap(({ change, handle }, i): Sent[] => {
    const outcome = outcomes[i];
    if (change.kind !== 'insert' || outcome?.kind !== 'confirmed') return [];
    const given = Object.entries(change.properties).filter(([name, value]) => value && times.includes(name));
    const properties = Object.fromEntries(given);
    return given.length > 0 ? [{ change: { kind: 'update', id: outcome.id, properties }, handle }] : [];
  });
  // The features are stored either way, and reading them back shows a time that is still off.
  if (updates.length > 0) await send(updates, call).catch(() => {});
}

async function send(sent: readonly Sent[], { service, schema, signal }: Call): Promise<Outcome[]> {
  const dialect = DIALECTS[schema.details.server];
  // Only this version lets an Insert insist on its key.
  const version = sent.some(({ change }) => insistedId(change, schema)) ? '1.1.0' : schema.details.version;
  const xml = transactionXml(sent, { ...schema, details: { ...schema.details, version } });
  let outcomes: Outcome[];
  try {
    outcomes = readOutcomes(sent, decodeText(await service.postXml(xml, version, signal)), dialect);
  } catch (error) {
    if (dialect.failsAfterCommit?.test(exceptionOf(error)?.text ?? ''))
      return sent.map(() => ({ kind: 'unknown' }));
    const reason = reasonForUndoingAll(error, dialect);
    outcomes = sent.map(() => ({ kind: 'rolled-back', reason }));
  }

  // The database may be unable to test a condition, as on a `json` column. Sync then sends the change without any.
  const [{ change }, another] = sent as [Sent, Sent?];
  const [outcome] = outcomes;
  const mayBeCondition = !another && change.kind !== 'insert' && isConditional(change, schema);
  return mayBeCondition && outcome?.kind === 'rolled-back' && !isAboutData(outcome.reason)
    ? [{ kind: 'unknown' }]
    : outcomes;
}

function readOutcomes(sent: readonly Sent[], text: string, dialect: Dialect): Outcome[] {
  const receipt = readReceipt(text);
  const outcomes = outcomesOf(sent, receipt, dialect);
  const gotNowhere = outcomes.every(({ kind }) => kind === 'rolled-back' || kind === 'unknown');
  if (gotNowhere) for (const { reason } of receipt.failures) throwIfServiceFault(reason);
  return outcomes;
}

/** Rethrows unless the error proves that the server applied nothing, and that some change is to blame. */
function reasonForUndoingAll(error: unknown, { commits }: Dialect): string {
  if (hasCode(error, 'refused') && error.status === 413)
    return 'the request is larger than the server accepts.';
  const exception = isRefusal(error) ? exceptionOf(error) : undefined;
  if (!exception) throw error;
  const { code = '', locator = '', text } = exception;
  throwIfServiceFault(text, error as OfflineError);

  // The request did not arrive as a transaction, as when a redirect has turned it into a GET.
  const missedTransaction =
    /NotSupported|VersionNegotiation/.test(code) || /^(request|service|version)$/i.test(locator);
  // A server that commits each action has applied nothing only if it could not parse the request.
  const mayHaveApplied = commits === 'each' && code !== 'RequestNotWellFormed';
  const isCrash =
    hasCode(error, 'server-error') && code !== 'OperationProcessingFailed' && !isAboutData(text);
  if (missedTransaction || mayHaveApplied || isCrash) throw error;
  return text;
}

function throwIfServiceFault(text: string, cause?: OfflineError): void {
  const code = serviceFault(text);
  if (code)
    throw new OfflineError(code, `the server takes no edits now: ${text}`, { status: cause?.status, cause });
}
