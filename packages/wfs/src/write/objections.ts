import type { Field, Objection, SourceChange, Value } from '@offline/core';
import type { Geometry } from 'geojson';
import type { Details, WfsSchema } from '../details';
import { DIALECTS } from '../dialect';
import { positionsIn } from '../formats/positions';
import { isShownAgain, offsetAt } from '../formats/time-zone';
import { isJsonStructure } from '../formats/values';
import { addressesRow, chosenId } from '../ids';

const NOT_IN_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/**
 * Why the server would not store the change as it is. Core asks when an edit is saved. It is asked again before
 * sending, since the schema may have changed.
 */
export function objectionTo(change: SourceChange, schema: WfsSchema): Objection | undefined {
  const problem = inability(schema, change.kind) ?? idProblem(change, schema);
  if (problem) return { problem };
  if (change.kind === 'delete') return undefined;

  for (const [name, value] of Object.entries(change.properties)) {
    if (value === null && change.kind === 'insert') continue;
    const field = schema.fields.find((each) => each.name === name);
    // An Insert with such a field hangs QGIS Server for good.
    if (!field) return { problem: `the server has no field "${name}".`, field: name };
    const fault = valueProblem(value, field, change.kind, schema);
    if (fault) return { problem: `field "${name}" ${fault}.`, field: name };
  }
  const clears = change.geometry === null && change.kind === 'update' && schema.details.geometry;
  const fault = change.geometry
    ? geometryProblem(change.geometry, schema)
    : clears && inability(schema, 'clear a geometry');
  return fault ? { problem: fault } : undefined;
}

function inability(
  { cannot }: WfsSchema,
  ability: NonNullable<WfsSchema['cannot']>[number],
): string | undefined {
  return cannot?.includes(ability) ? `the server cannot ${ability} here.` : undefined;
}

function idProblem(change: SourceChange, { details }: WfsSchema): string | undefined {
  const { title, ignoresSentKeys } = DIALECTS[details.server];
  const id = change.kind === 'insert' ? ignoresSentKeys && chosenId(change.properties, details) : change.id;
  if (!id || addressesRow(id, details)) return undefined;
  return `${title} misreads the key in "${id}", and could ${change.kind} another feature or none.`;
}

function valueProblem(
  value: Value,
  field: Field,
  kind: 'insert' | 'update',
  { details }: WfsSchema,
): string | undefined {
  const dialect = DIALECTS[details.server];
  const { title } = dialect;
  if (field.generated) return 'cannot be set';
  if (kind === 'update' && details.key?.chosen.includes(field.name))
    return 'is the key, and cannot be changed';
  if (kind === 'update' && details.insertOnly?.includes(field.name))
    return `can only be set in a new feature on ${title}`;
  if (typeof value !== 'string') return undefined;

  if (details.insertOnly?.includes(field.name) && !/^([\da-f]{2})*$/i.test(value))
    return `is binary, and takes two hexadecimal digits for each byte on ${title}`;
  const forbidden = NOT_IN_XML.exec(value)?.[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  if (forbidden) return `holds the character U+${forbidden}, which XML cannot carry`;
  if (field.type === 'time' && dialect.shiftsTimesOfDay && /\.\d*[1-9]\d*$/.test(value))
    return `takes whole seconds only on ${title}`;
  const { timeZone } = details;
  if (field.type === 'date' && storesDatesEarly(details, Date.parse(value)))
    return `is a date, which ${title} stores a day early when it runs west of UTC`;
  if (field.type === 'datetime' && dialect.confusesRepeatedHour && timeZone && isShownAgain(value, timeZone))
    return `is in the hour before the clocks are set back, which ${title} stores an hour late`;
  if (field.type !== 'text') return undefined;

  if (kind === 'update' && dialect.cannotUpdateToBlank) {
    if (value === '' && field.required) return 'needs a value';
    if (/^[\t\n\r ]+$/.test(value))
      return `holds only white space, which ${title} does not store. Empty it, or add text`;
  }
  if (dialect.quotesJson && isJsonStructure(value) && !details.plainText?.includes(field.name)) {
    return `may be a JSON column, where ${title} would store this as a string. If it is a text column, name it in option "optional"`;
  }
  if (details.dropsEmoji && /[\u{10000}-\u{10ffff}]/u.test(value))
    return `holds an emoji, which this release of ${title} drops`;
  const [, lost] = dialect.losesText?.find(([isLost]) => isLost(value)) ?? [];
  return lost && `holds ${lost}, which ${title} loses`;
}

export function storesDatesEarly({ server, timeZone }: Details, instant: number): boolean {
  return !!DIALECTS[server].takesDatesAsUtc && !!timeZone && offsetAt(instant || 0, timeZone) < 0;
}

function geometryProblem(geometry: Geometry, schema: WfsSchema): string | undefined {
  if (!schema.details.geometry) return 'the layer has no geometry.';
  const dimensions = new Set(positionsIn(geometry).map(({ length }) => length));
  if (dimensions.size > 1) return 'only some of its points have a height, and GML needs all or none.';
  if (dimensions.has(3)) return inability(schema, 'store heights');
  return schema.details.heights ? 'the layer needs a height for every point.' : undefined;
}
