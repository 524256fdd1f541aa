import type { Field } from '@offline/core';
import type { Description } from './describe/describe';
import { showsKey } from './describe/key';
import { hidesChosenKey } from './describe/limits';
import { DIALECTS } from './dialect';
import { hasZone } from './formats/time-zone';
import type { WfsOptions } from './options';
import { mayBeMisread } from './read/second-reading';
import { storesDatesEarly } from './write/objections';

const named = (fields: readonly Field[]) => fields.map(({ name }) => `"${name}"`).join(', ');

/** The columns and keys that this server does not show or store as they are, and what to do about each. */
export function valueWarnings(description: Description, options: WfsOptions): string[] {
  const warnings = [
    ...onReading(description),
    ...(description.schema.readOnly ? [] : onWriting(description, options)),
  ];
  return warnings.filter((warning) => typeof warning === 'string');
}

function onReading({ schema: { fields, details } }: Description) {
  const { title, secondFormat, labelsLocalTimeUtc } = DIALECTS[details.server];
  const datetimes = named(fields.filter(({ type }) => type === 'datetime'));
  return [
    !!secondFormat &&
      !details.secondFormat &&
      (fields.some(mayBeMisread) || !!details.coarseStep) &&
      `Allow CSV as an output format. Without it ${title} can give dates a day early, leaves emoji out of text, and rounds coordinates.`,
    !!labelsLocalTimeUtc &&
      !!datetimes &&
      !details.timeZone &&
      `On PostGIS, ${title} gives ${datetimes} in the database's time zone but calls it UTC. Name that zone in option "timeZone".`,
  ];
}

function onWriting({ schema: { fields, details }, sample }: Description, options: WfsOptions) {
  const { title, ids, ignoresDefaults, ignoresSentKeys, takesPlainTimesAsUtc } = DIALECTS[details.server];
  const { key } = details;
  const where = (holds: (field: Field) => unknown) => named(fields.filter(holds));
  const locked = where(({ unwritable }) => unwritable);
  const dates = where(({ type }) => type === 'date');
  const binary = where(({ name }) => details.insertOnly?.includes(name));
  const noDefault = where(({ name, required }) => required && options.optional?.includes(name));
  const isZoneless = (value: unknown) => typeof value === 'string' && !hasZone(value);
  const zoneless = where(
    ({ name, type }) =>
      type === 'datetime' &&
      (takesPlainTimesAsUtc || sample.some(({ properties }) => isZoneless(properties[name]))),
  );
  const hasIntegerParts =
    key?.chosen.length &&
    key.chosen.every((name) => fields.find((field) => field.name === name)?.type === 'integer');
  const dotsMislead = key?.kind === 'text' && !hasIntegerParts && (!!ids?.cutAtDot || key.parts > 1);
  return [
    !!locked && `Edits cannot set ${locked}: ${title} cannot store such a column faithfully.`,
    !!dates &&
      storesDatesEarly(details, Date.now()) &&
      `Edits cannot set ${dates}: west of UTC, ${title} stores a date a day early. Run it with -Duser.timezone=UTC.`,
    !!binary && `${binary} can only be set in a new feature.`,
    !!ignoresDefaults &&
      !!noDefault &&
      `${title} never applies a column's default, so ${noDefault} needs a value in spite of option "optional". If a trigger fills it in, name it in option "generated".`,
    hidesChosenKey(details, options) &&
      `New features are refused, since ${title} would make up their key. Turn on "Expose primary keys" in the store.`,
    !!ignoresSentKeys &&
      key?.kind === 'integer' &&
      key.chosen.length === 0 &&
      sample.length > 0 &&
      showsKey(fields, sample) &&
      `A required column seems to be the key, which ${title} numbers itself. Name it in option "generated", or in option "key" if users choose it.`,
    dotsMislead &&
      `A feature whose key has a dot cannot be changed or deleted, since ${title} misreads its id.`,
    !!details.dropsEmoji &&
      sample.length > 0 &&
      fields.some(({ type }) => type === 'text') &&
      `This release of ${title} neither shows nor stores emoji. Text with one is refused, and an edit to a colleague's text removes theirs. Release 3.40 keeps them.`,
    !!zoneless &&
      !details.timeZone &&
      `A time without a zone in ${zoneless} is taken as UTC. If the server keeps local time, name its zone in option "timeZone".`,
  ];
}
