import type { FeatureCollection } from 'geojson';
import { OfflineError } from '../base/errors';
import type { Feature } from '../features/model/feature';
import { slotsOf } from '../features/model/identity';
import { upgradeEdit, type OldEdit } from '../features/stored/format-1';
import { isTemporaryId, netChange, type Change, type Entry } from '../features/model/journal';
import type { Patch } from '../features/model/patch';
import { geometryProblem } from '../geo/validity';

const FORMAT = 2;

/** An entry as a file holds it: exact, in the source's CRS. The GeoJSON around it is for people and GIS tools. */
export interface ExportedEdit extends Omit<Entry, 'order' | 'failures'> {
  readonly crs: string;
  /** The temporary id that the feature had, by which another device may know it. */
  readonly formerId?: string;
}

export type EditFileInput = FeatureCollection | string | BufferSource | Blob;

export function writeEditFile(
  edits: readonly { readonly feature: Feature; readonly edit: ExportedEdit }[],
): FeatureCollection {
  const features = edits.map(({ feature, edit }) => ({ ...feature, offlineEdit: edit }));
  // Through JSON, so that the result is the file and shares nothing with the journal.
  return JSON.parse(
    JSON.stringify({ type: 'FeatureCollection', offlineEdits: FORMAT, features }),
  ) as FeatureCollection;
}

export async function readEditFile(input: EditFileInput) {
  const file = await parse(input);
  if (!isRecord(file) || !Array.isArray(file.features) || typeof file.offlineEdits !== 'number') {
    throw unreadable('was not made by exportEdits(), or another program has saved it since');
  }
  if (file.offlineEdits > FORMAT) {
    throw new OfflineError('newer-format', 'The file of edits is from a newer version. Update the app.');
  }
  const { offlineAttachments: attachments = [] } = file;
  if (!Array.isArray(attachments) || !attachments.every((each) => isRecord(each) && isText(each.layer)))
    throw unreadable('is damaged: "offlineAttachments" is not valid');
  const edits = file.features.map((feature: unknown, index) => {
    const edit = isRecord(feature) ? feature.offlineEdit : undefined;
    const upgraded = isEdit(edit) && (upgradeEdit(edit) as ExportedEdit);
    if (upgraded && slotsOf(netChange(upgraded)).every((slot) => isStamp(upgraded.identity.stamps[slot])))
      return upgraded;
    throw unreadable(`is damaged: feature ${index + 1} holds no valid "offlineEdit"`);
  });
  return { edits, attachments: attachments as { readonly layer: string }[] };
}

export const unreadable = (problem: string) =>
  new OfflineError('invalid-value', `The file of edits ${problem}. Nothing was imported.`);

async function parse(input: EditFileInput): Promise<unknown> {
  const content = input instanceof Blob ? await input.arrayBuffer() : input;
  const isBytes = content instanceof ArrayBuffer || ArrayBuffer.isView(content);
  const text = isBytes ? decode(content) : typeof content === 'string' ? content : JSON.stringify(content);
  try {
    // `trim` also takes a byte-order mark.
    return JSON.parse(text.trim());
  } catch (error) {
    throw unreadable(`is not JSON (${(error as Error).message})`);
  }
}

/** JSON starts with an ASCII character, so a zero among the first bytes tells UTF-16 even without a mark. */
function decode(content: BufferSource): string {
  const bytes = ArrayBuffer.isView(content)
    ? new Uint8Array(content.buffer, content.byteOffset, content.byteLength)
    : new Uint8Array(content);
  let encoding = 'utf-8';
  if (bytes[0] === 0xff || bytes[1] === 0) encoding = 'utf-16le';
  if (bytes[0] === 0xfe || bytes[0] === 0) encoding = 'utf-16be';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw unreadable('is not UTF-8 or UTF-16 text');
  }
}

type Unchecked = Record<string, unknown>;

export const isRecord = (value: unknown): value is Unchecked =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const isText = (value: unknown) => typeof value === 'string';
const isIds = (value: unknown) => Array.isArray(value) && value.every(isText);
export const optional = (value: unknown, test: (value: Unchecked) => boolean) =>
  value === undefined || (isRecord(value) && test(value));

/** `exact` geometries are sent to the server. The others came from it, and may be of any quality. */
export function isPatch(value: unknown, exact = false): value is Patch {
  if (!isRecord(value) || !isRecord(value.properties)) return false;
  if (exact && !Object.values(value.properties).every((each) => each === null || typeof each !== 'object'))
    return false;
  const { geometry } = value;
  const hasShape = isRecord(geometry) && Array.isArray(geometry.coordinates ?? geometry.geometries);
  return geometry == null || (exact ? !geometryProblem(geometry) : hasShape);
}

function isChange(value: unknown): value is Change {
  if (!isRecord(value)) return false;
  return value.kind === 'delete'
    ? !value.patch
    : (value.kind === 'insert' || value.kind === 'update') && isPatch(value.patch, true);
}

const isStamp = (value: unknown) => Array.isArray(value) && isText(value[0]) && Number.isFinite(value[1]);

function isAttempt({ startedAt, seen = [], outcome }: Unchecked): boolean {
  const isOutcome = ({ kind, id, reason }: Unchecked) =>
    kind === 'unknown' || kind === 'turned-away' || isText(kind === 'confirmed' ? id : reason);
  return typeof startedAt === 'number' && isIds(seen) && optional(outcome, isOutcome);
}

/** Of either format. */
function isEdit(value: unknown): value is OldEdit {
  if (!isRecord(value)) return false;
  const { layer, id, crs, savedAt, base, attempt, change, twin, tried, setAside, overwrites } = value;
  const { identity, versionsOut = [], lookalikes, formerId, recreates = '' } = value;
  const first = isRecord(attempt) ? attempt.change : change;
  return (
    [layer, id, crs, recreates].every(isText) &&
    (formerId === undefined || isTemporaryId(formerId)) &&
    typeof savedAt === 'number' &&
    isPatch(base) &&
    isChange(first) &&
    (first.kind !== 'insert' || isTemporaryId(id) || (isRecord(attempt) && isRecord(attempt.outcome))) &&
    optional(
      identity,
      ({ stamps, clock }) => isRecord(stamps) && isRecord(clock) && Object.entries(clock).every(isStamp),
    ) &&
    optional(change, isChange) &&
    optional(attempt, isAttempt) &&
    Array.isArray(versionsOut) &&
    versionsOut.every((version) => isPatch(version, true)) &&
    optional(
      lookalikes,
      ({ ids, whole }) => isIds(ids) && ['server', 'copy', 'nowhere'].includes(whole as string),
    ) &&
    optional(tried, isPatch) &&
    optional(twin, ({ patch, seen }) => isPatch(patch, true) && isIds(seen)) &&
    optional(
      setAside,
      ({ code, message, server }) => isText(code) && isText(message) && optional(server, isPatch),
    ) &&
    optional(overwrites, ({ before, server }) => isPatch(before) && isPatch(server))
  );
}
