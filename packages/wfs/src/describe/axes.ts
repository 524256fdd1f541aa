import { OfflineError, type DescribeContext, type Extent, type SourceFeature } from '@offline/core';
import { crsUrn, isNorthFirst, normalizeCrs, sameCrs, swapAxes } from '@offline/ogc';
import { isGeoJson, readsJson, type Details } from '../details';
import { DIALECTS } from '../dialect';
import { hasCode, isRefusal } from '../faults';
import { boundsOfAll, inDegrees } from '../formats/positions';
import { anyFeatures, getFeatures, select } from '../read/get-feature';
import type { Call } from '../service';
import { isInside, LON_LAT } from './crs';
import type { Discovery } from './discover';

// In the wrong axis order a download finds nothing and an insert lands far away, and the server objects to neither.

type Order = Pick<Details, 'northFirst' | 'ignoreLabels' | 'axesConfirmed'>;
type Features = readonly SourceFeature[];

const WORLD: Extent = [-180, -90, 180, 90];
/** How far to look for a geometry when the sample has none. */
const LONGER_SAMPLE = 100;

/** The order that the server bears out, and the sample as read in it. Throws if the order stays in doubt. */
export async function confirmAxes(
  call: Call,
  given: Features,
  discovery: Discovery,
  context: DescribeContext<Details>,
): Promise<{ order: Order; sample: Features }> {
  const { options, schema } = call;
  const { crs, details } = schema;
  let order: Order = { northFirst: details.northFirst, ignoreLabels: details.ignoreLabels };
  let sample = given;
  if (!crs) return { order, sample };
  const earlier = options.axisOrder ? undefined : confirmedEarlier(details, context.previous?.details);
  const count = given.length > 0 && !boundsOfAll(given) ? LONGER_SAMPLE : given.length;
  if (count > given.length) sample = (await anyFeatures(call, { count })).features;

  if (!boundsOfAll(sample)) {
    // An empty layer that takes no edits has nothing to get wrong.
    const isUsed = sample.length > 0 || !(options.readOnly ?? details.actions?.length === 0);
    const isDisputed = DIALECTS[details.server].mayMislabelAxes && details.northFirst && !options.axisOrder;
    if (isDisputed && isUsed && !earlier) throw inDoubt(crs, 'the layer has no geometry to test it with');
    return { order: earlier ?? order, sample: given };
  }

  if (!options.axisOrder) {
    const verdict = await byStatedBounds(call, sample, context);
    const isKnown = earlier?.northFirst === order.northFirst;
    // Only north first is disputed: GeoJSON, WFS 1.0.0 and a CRS that is east first leave a server no choice.
    const needsProof =
      verdict === 'swapped' || (!verdict && order.northFirst && !readsJson(details) && !isKnown);
    if (needsProof && !(await agreesWithOtherHabit(call, sample, discovery))) {
      if (!verdict) throw inDoubt(crs, 'the server states no bounds of the layer that tell');
      order = { northFirst: !order.northFirst, ignoreLabels: true };
      sample = (await anyFeatures(withDetails(call, order), { count })).features;
      if ((await byStatedBounds(call, sample, context)) !== 'right') {
        throw inDoubt(crs, "the features lie within the layer's bounds only with their axes swapped");
      }
    }
  }

  // Requests may have another order than replies.
  const isAtRisk = (isNorthFirst(crs) || order.northFirst) && earlier?.northFirst !== order.northFirst;
  if (isAtRisk) await demandFoundByBox(withDetails(call, order), sample);
  return { order: { ...order, axesConfirmed: !options.axisOrder }, sample: sample.slice(0, given.length) };
}

function confirmedEarlier(details: Details, previous: Details | undefined): Order | undefined {
  const asked = ['server', 'version', 'typeName', 'srsName'] as const;
  if (!previous?.axesConfirmed || asked.some((key) => previous[key] !== details[key])) return undefined;
  return { northFirst: previous.northFirst, ignoreLabels: previous.ignoreLabels, axesConfirmed: true };
}

/** The capabilities give a layer's bounds in longitude and latitude, whatever its CRS. Undefined if they do not tell. */
export async function byStatedBounds(
  { schema: { crs = LON_LAT, details } }: Call,
  sample: Features,
  context: DescribeContext<Details>,
): Promise<'right' | 'swapped' | undefined> {
  const toLonLat = sameCrs(crs, LON_LAT) ? (position: number[]) => position : await context.toLonLat?.(crs);
  const isInLayer = ([x, y]: Extent) => {
    try {
      const [lon = NaN, lat = NaN] = toLonLat?.([x, y]) ?? [];
      return isInside([lon, lat, lon, lat], details.lonLatExtent ?? WORLD);
    } catch {
      return false; // Outside what the projection covers.
    }
  };
  const telling = boxesOf(sample).filter((box) => isInLayer(box) !== isInLayer(swapAxes(box)));
  const right = telling.filter(isInLayer).length;
  if (right > 0) return right === telling.length ? 'right' : undefined;
  // Without stated bounds, a misread position may still fall somewhere on earth.
  return telling.length > 0 && (details.lonLatExtent || sameCrs(crs, LON_LAT)) ? 'swapped' : undefined;
}

/** Asks again in a way that has the opposite order by custom. Agreeing shows that the server tells the two apart. */
async function agreesWithOtherHabit(
  call: Call,
  sample: Features,
  { capabilities }: Discovery,
): Promise<boolean> {
  const { northFirst, version, srsName = '' } = call.schema.details;
  if (!isNorthFirst(srsName)) return false;
  const json = capabilities?.formats.find(isGeoJson);
  const gml = { outputFormat: undefined, ignoreLabels: true, northFirst: !northFirst };
  const habits: Partial<Details>[] = northFirst
    ? [
        { ...gml, version: '1.0.0', srsName: normalizeCrs(srsName) },
        ...(json ? [{ outputFormat: json }] : []),
      ]
    : [{ ...gml, version: version === '1.0.0' ? '1.1.0' : version, srsName: crsUrn(srsName) }];
  const boxes = boxesOf(sample);

  for (const habit of habits) {
    try {
      // Without `repeat`, since a server that lacks this way of asking may fail it in any manner.
      const other = { ...withDetails(call, habit), repeat: undefined };
      const { features } = await anyFeatures(other, { count: sample.length });
      if (boxesOf(features).some((box) => boxes.some((own) => isSame(box, own)))) return true;
    } catch (error) {
      if (!isRefusal(error) && !hasCode(error, 'unsupported', 'bad-reply')) throw error;
    }
  }
  return false;
}

export async function demandFoundByBox(call: Call, sample: Features): Promise<void> {
  const boxes = boxesOf(sample).slice(0, 3);
  for (const [minX, minY, maxX, maxY] of boxes) {
    const margin = marginOf([minX, minY, maxX, maxY]);
    const extent: Extent = [minX - margin, minY - margin, maxX + margin, maxY + margin];
    const { features } = await getFeatures(call, select(call, { extent, ignoreFilter: true }), { count: 1 });
    if (features.length > 0) return;
  }
  if (boxes.length === 0) return;
  throw new OfflineError(
    'unsupported',
    `a box around a known feature finds nothing in ${call.schema.crs}. Try another "axisOrder", "version" or "crs".`,
  );
}

/** The bounds of each feature, except those that read the same both ways. */
function boxesOf(features: Features): Extent[] {
  return features
    .map((feature) => boundsOfAll([feature]))
    .filter((box): box is Extent => box !== undefined && !isSame(box, swapAxes(box)));
}

const marginOf = (box: Extent) => (inDegrees(box) ? 1e-4 : 1);
const isSame = (a: Extent, b: Extent) =>
  a.every((edge, i) => Math.abs(edge - (b[i] as number)) <= marginOf(a));

function withDetails(call: Call, changes: Partial<Details>): Call {
  return { ...call, schema: { ...call.schema, details: { ...call.schema.details, ...changes } } };
}

function inDoubt(crs: string, reason: string): OfflineError {
  return new OfflineError(
    'unsupported',
    `the axis order of ${crs} cannot be confirmed: ${reason}. ` +
      `Set option "axisOrder" to "xy" if the server puts easting or longitude first, or else to "yx".`,
  );
}
