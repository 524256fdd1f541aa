import type { Schema, SourceFeature } from '@offline/core';
import { decodeText } from '@offline/ogc';
import { ACTIONS, type Details, type WfsSchema } from '../details';
import { DIALECTS } from '../dialect';
import { isRefusal } from '../faults';
import { boundsOfAll, decimalsIn, inDegrees, positionsIn } from '../formats/positions';
import type { WfsOptions } from '../options';
import { askForFeatures } from '../read/get-feature';
import { repeating, type Call } from '../service';
import type { Discovery } from './discover';
import { markFields, studyColumns } from './fields';
import { findKey } from './key';

/** Adds what it takes to read and write the layer's values unchanged, and what cannot be written at all. */
export async function withLimits(
  call: Call,
  { capabilities, featureType }: Discovery,
  sample: readonly SourceFeature[],
  previous: Schema<Details> | undefined,
): Promise<WfsSchema> {
  const { schema, options } = call;
  const dialect = DIALECTS[schema.details.server];
  const key = await findKey(call, sample, previous?.details?.key);
  const { unsettable, ...columns } = schema.readOnly
    ? { unsettable: [] }
    : await studyColumns(call, sample, previous?.details);
  const positions = sample.flatMap(({ geometry }) => positionsIn(geometry));
  const [first] = positions;

  const details: Details = {
    ...schema.details,
    ...columns,
    key,
    secondFormat: await secondFormat(call, capabilities?.formats),
    coarseStep: dialect.secondFormat && first ? coarseStep(sample) : previous?.details?.coarseStep,
    heights: dialect.hasFixedDimension && first ? first.length > 2 : previous?.details?.heights,
    insertOnly: dialect.cannotUpdateBinary ? featureType.binary : undefined,
  };
  const fields = markFields(
    { ...call, schema: { ...schema, details } },
    sample,
    unsettable,
    previous?.fields,
  );
  return { ...schema, fields, cannot: inabilities(details, options), details };
}

async function secondFormat(call: Call, offered: readonly string[] | undefined): Promise<string | undefined> {
  const format = DIALECTS[call.schema.details.server].secondFormat;
  if (!format || offered) return offered?.some((each) => each.toLowerCase() === format) ? format : undefined;
  try {
    const reply = await repeating(call, () => askForFeatures(call, { OUTPUTFORMAT: format }, { count: 1 }));
    return decodeText(reply).startsWith('FID') ? format : undefined;
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

/** How far rounding may have moved a position, where that could be a centimetre or more. */
function coarseStep(sample: readonly SourceFeature[]): number | undefined {
  const decimals = decimalsIn(sample.flatMap(({ geometry }) => positionsIn(geometry)));
  if (inDegrees(boundsOfAll(sample))) return decimals <= 6 ? 0.01 : undefined;
  return decimals <= 2 ? 1 : undefined;
}

/** A new feature would get a key that means nothing, since no field can name it. */
export function hidesChosenKey({ server, key }: Details, { readOnly }: WfsOptions): boolean {
  return (
    !!DIALECTS[server].ignoresSentKeys &&
    key?.kind === 'text' &&
    key.chosen.length === 0 &&
    readOnly !== false
  );
}

function inabilities(details: Details, options: WfsOptions): Schema['cannot'] {
  const { server, actions, heights } = details;
  const { cannotClearGeometry, dropsHeights } = DIALECTS[server];
  return [
    ...ACTIONS.filter(
      (kind) =>
        (actions && !actions.includes(kind)) || (kind === 'insert' && hidesChosenKey(details, options)),
    ),
    ...((dropsHeights || heights === false) && !options.sendHeights ? (['store heights'] as const) : []),
    ...(cannotClearGeometry ? (['clear a geometry'] as const) : []),
  ];
}
