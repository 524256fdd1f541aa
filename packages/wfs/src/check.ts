import type { DescribeContext, Finding } from '@offline/core';
import { escapeXml, exceptionOf, preflightFindings, reachFindings, sameCrs } from '@offline/ogc';
import { valueWarnings } from './check-values';
import { byStatedBounds, demandFoundByBox } from './describe/axes';
import { capabilitiesQuery } from './describe/capabilities';
import { describe, type Description } from './describe/describe';
import { showsKey } from './describe/key';
import { adviceOnIds } from './describe/sample';
import { ACTIONS, readsJson, type Details } from './details';
import { DIALECTS } from './dialect';
import { hasCode } from './faults';
import { boundsOfAll, inDegrees } from './formats/positions';
import { namespacesOf } from './read/filter-xml';
import { getFeatures, select } from './read/get-feature';
import { lookUp } from './read/lookup';
import { tryRead } from './read/trial';
import { oncePerRun } from './run-cache';
import type { Call, Source } from './service';

type Topic = Finding['topic'];
type Verdict = Omit<Finding, 'topic'> | undefined;

type Judge = (
  description: Description,
  call: Call,
  context: DescribeContext<Details>,
) => Verdict | Promise<Verdict>;

const ok = (message: string) => ({ level: 'ok', message }) as const;
const warning = (message: string) => ({ level: 'warning', message }) as const;
const failure = (message: string) => ({ level: 'error', message }) as const;

/** Tries what a download and a sync will need, without writing anything. */
export async function check(source: Source, context: DescribeContext<Details>): Promise<Finding[]> {
  const { service, options } = source;
  const { signal } = context;
  const probe = service.url.with(capabilitiesQuery(options.version));
  const requestOptions = { ...service.requestOptions, signal };
  const reach = await oncePerRun(source, 'reach', () => reachFindings(probe, requestOptions));

  let description: Description;
  try {
    description = await describe(source, context);
  } catch (error) {
    if (reach.some(({ level }) => level === 'error')) return reach;
    const message = messageOf(error);
    const topic = /option "filter"/.test(message)
      ? 'filter'
      : /"(crs|projections|axisOrder)"|only in/.test(message)
        ? 'crs'
        : 'layer';
    return [...reach, { topic, ...failure(message) }];
  }

  // The layer answers, so an error above only means that the capabilities are hidden.
  const findings = reach.map((finding) =>
    finding.level === 'error' ? { ...finding, level: 'warning' as const } : finding,
  );
  const call = { ...source, signal, schema: description.schema };
  for (const [topic, judge] of Object.entries(JUDGES)) {
    let verdict: Verdict;
    try {
      verdict = await judge(description, call, context);
    } catch (error) {
      verdict = failure(messageOf(error));
    }
    if (verdict) findings.push({ topic: topic as Topic, ...verdict });
  }
  if (!description.schema.readOnly && reach.every(({ level }) => level === 'ok')) {
    findings.push(...(await oncePerRun(source, 'preflight', () => preflightFindings(probe, requestOptions))));
  }
  return findings;
}

function messageOf(error: unknown): string {
  if (hasCode(error, 'cancelled') || !(error instanceof Error)) throw error;
  return error.message;
}

/** Sends a harmless request the way a transaction goes, which unlike a read needs a CORS preflight. */
async function takesXmlPosts({ service, schema: { details }, signal }: Call): Promise<boolean> {
  const { version, typeName, prefix, namespace } = details;
  const own = namespace ? ` xmlns:${prefix}="${escapeXml(namespace)}"` : '';
  const xml = `<DescribeFeatureType xmlns="${namespacesOf(version).wfs}"${own} service="WFS" version="${version}"><TypeName>${escapeXml(typeName)}</TypeName></DescribeFeatureType>`;
  try {
    await service.postXml(xml, version, signal);
  } catch (error) {
    if (hasCode(error, 'offline')) return false;
    // An exception report shows that the request reached the WFS.
    if (!exceptionOf(error)) throw error;
  }
  return true;
}

const JUDGES: Partial<Record<Topic, Judge>> = {
  layer({ discovery: { server, version, typeName, offered, capabilities }, sample }, { options }) {
    const found = `"${typeName}" is on ${DIALECTS[server].title}, WFS ${version}.`;
    if (options.version && options.version !== version)
      return warning(`${found} It does not offer ${options.version}.`);
    if (sample.length === 0)
      return warning(`${found} It has no features, so its ids and axis order were not tried.`);
    if (!offered)
      return warning(`${found} It is not in the capabilities, so its CRSs and permissions are not known.`);
    return ok(capabilities?.cap ? `${found} A reply holds at most ${capabilities.cap} features.` : found);
  },

  async crs({ schema: { crs, details }, sample }, call, context) {
    if (!crs) return undefined;
    await demandFoundByBox(call, sample);
    const isOwn = details.nativeCrs && sameCrs(crs, details.nativeCrs);
    const read = `Features are read in ${crs}${isOwn ? ", the layer's own CRS" : ''}.`;
    const verdict = await byStatedBounds(call, sample, context);
    if (verdict === 'right') return ok(`${read} The layer's stated bounds confirm the axis order.`);
    if (verdict !== 'swapped') return ok(read);
    const remedy = call.options.axisOrder
      ? 'Is option "axisOrder" wrong?'
      : 'Correct the bounds on the server.';
    return warning(
      `${read} They lie within the layer's stated bounds only with their axes swapped. ${remedy}`,
    );
  },

  format({ schema: { details }, sample }) {
    const isJson = readsJson(details);
    const { roundsGml, geoJsonIsLonLat } = DIALECTS[details.server];
    const bounds = boundsOfAll(sample);
    const format = `Features are read as ${isJson ? 'GeoJSON' : 'GML'}.`;
    const unsupported = sample.find(({ unsupportedGeometry }) => unsupportedGeometry)?.unsupportedGeometry;
    if (unsupported) return warning(`${format} Some geometries (${unsupported}) cannot be shown or edited.`);
    const hasSixDecimals = bounds?.every((value) => Number(value.toFixed(6)) === value);
    return (isJson ? geoJsonIsLonLat : roundsGml) && inDegrees(bounds) && hasSixDecimals
      ? warning(
          `${format} The server seems to round degrees to six decimals, about 0.1 m. Raise the layer's precision there.`,
        )
      : ok(format);
  },

  async download({ sample }, call) {
    if (sample.length === 0) return undefined;
    const way = await tryRead({ extent: boundsOfAll(sample) }, call);
    if (way === 'by pages') return ok('Pages join up, so a download can be proven whole.');
    const limit =
      way === 'by area' ? 'more features than its cap lie on one spot' : 'the table grows to its cap';
    return warning(
      `The server cannot page through this layer, so it is read ${way}. That fails if ${limit}. Paging often needs a primary key.`,
    );
  },

  async ids({ schema, sample, discovery }, call) {
    const [first] = sample;
    if (!schema.details.stableIds)
      return warning(`Features have no lasting ids, which edits need: ${adviceOnIds(schema.details)}.`);
    if (!first?.id) return undefined;
    const isFound = schema.readOnly || (await lookUp([first.id], call)).length > 0;
    if (!isFound) return failure(`"${first.id}" cannot be found by its id.`);
    const isInDoubt = DIALECTS[discovery.server].listsKey && !showsKey(discovery.featureType.fields, sample);
    return isInDoubt && !call.options.stableIds
      ? warning(
          `No key column holds ids such as "${first.id}". If they are row numbers, as in a shapefile, a delete changes them. Say whether they last with option "stableIds".`,
        )
      : ok(`Features have lasting ids, such as "${first.id}".`);
  },

  values(description, { options }) {
    const warnings = valueWarnings(description, options);
    return warnings.length > 0 ? warning(warnings.join(' ')) : undefined;
  },

  async transactions({ schema: { readOnly, details } }, call) {
    const { options } = call;
    const { actions } = details;
    if (!details.stableIds) return undefined; // The finding on ids says why.
    if (readOnly) return (options.readOnly ? ok : warning)(`The layer cannot be edited: ${readOnly}.`);
    if (!(await takesXmlPosts(call))) {
      return failure(
        'Edits would get no answer. The server must allow POST with a Content-Type header, also in its reply to a CORS preflight (OPTIONS).',
      );
    }
    if (!actions)
      return warning('It is not known whether the server takes edits. Sync one before going out.');
    if (actions.length < ACTIONS.length)
      return warning(`The server only allows ${actions.map((action) => `${action}s`).join(' and ')}.`);
    const { title, offersEditsToAll } = DIALECTS[details.server];
    return ok(
      offersEditsToAll
        ? `${title} lists transactions for everyone, so only syncing an edit shows whether this user may write.`
        : 'The server offers inserts, updates and deletes.',
    );
  },

  async filter({ sample }, call) {
    if (!call.filter) return undefined;
    const { features } = await getFeatures(call, select(call, {}), { count: 1 });
    return features.length === 0 && sample.length > 0
      ? warning('The filter matches no feature. Some servers answer so when a column is misspelled.')
      : ok('The server accepts the filter.');
  },
};
