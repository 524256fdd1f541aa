import { invalidOption, OfflineError } from '@offline/core';
import { missingLayer } from '@offline/ogc';
import { localName, type Details } from '../details';
import { DIALECTS, recognize, type ServerKind } from '../dialect';
import { hasCode, isRefusal } from '../faults';
import type { Version } from '../options';
import { oncePerRun } from '../run-cache';
import { repeating, type Source } from '../service';
import { fetchCapabilities, type Capabilities, type OfferedType } from './capabilities';
import { readFeatureType, type FeatureType } from './feature-type';
import { fetchSchema, type LayerName, type SchemaDocument } from './schema';

/** What the server says about itself and the layer. */
export interface Discovery {
  readonly server: ServerKind;
  readonly version: Version;
  readonly typeName: string;
  readonly featureType: FeatureType;
  /** Undefined where they are hidden. */
  readonly capabilities?: Capabilities;
  /** Undefined for a layer that the capabilities do not list. */
  readonly offered?: OfferedType;
}

/** Without capabilities: every known server speaks 1.1.0, and QGIS Server only pretends to speak 2.0.0. */
const BLIND_VERSIONS: readonly Version[] = ['1.1.0', '2.0.0', '1.0.0'];

export async function discover(
  source: Source,
  previous: Details | undefined,
  signal: AbortSignal,
): Promise<Discovery> {
  const { options } = source;
  const capabilities = await capabilitiesUnlessHidden(source, previous, signal);
  const offered = capabilities && findType(capabilities.featureTypes, source);
  const typeName = offered?.name ?? options.typeName.trim();
  const layer = { typeName, namespace: options.namespace ?? offered?.namespace };
  const known = capabilities?.version ?? options.version;
  const versions = known ? [known] : new Set([previous?.version ?? [], BLIND_VERSIONS].flat());
  let refusal: OfflineError | undefined;

  for (const version of versions) {
    let xsd: SchemaDocument;
    try {
      xsd = await fetchSchema(source, layer, version, signal);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      refusal ??= error;
      continue;
    }
    const server = options.server ?? recognize({ schema: xsd.text, capabilities: capabilities?.text ?? '' });
    const isAbridged = DIALECTS[server].hidesGmlNames && version !== '1.0.0';
    const featureType = isAbridged
      ? await unabridged(xsd, source, layer, signal)
      : readFeatureType(xsd.root, typeName, options.geometryName);
    if (!featureType) break;
    return { server, version, typeName, featureType, capabilities, offered };
  }

  if (capabilities && !offered) {
    throw new OfflineError(
      'not-found',
      missingLayer(
        typeName,
        capabilities.featureTypes.map(({ name }) => name),
      ),
    );
  }
  throw refusal ?? new OfflineError('not-found', `the server has no schema for a layer "${typeName}".`);
}

/** Takes the columns from WFS 1.0.0, and the spelling of Multi geometries from the version in use. */
async function unabridged(
  xsd: SchemaDocument,
  source: Source,
  layer: LayerName,
  signal: AbortSignal,
): Promise<FeatureType | undefined> {
  const abridged = readFeatureType(xsd.root, layer.typeName);
  const whole = await fetchSchema(source, layer, '1.0.0', signal).catch((error: unknown) => {
    if (isRefusal(error)) return xsd;
    throw error;
  });
  const type = readFeatureType(whole.root, layer.typeName, source.options.geometryName);
  const gml2Multi = abridged?.geometry?.gml2Multi ?? false;
  return type?.geometry ? { ...type, geometry: { ...type.geometry, gml2Multi } } : type;
}

async function capabilitiesUnlessHidden(
  source: Source,
  previous: Details | undefined,
  signal: AbortSignal,
): Promise<Capabilities | undefined> {
  const { service, options } = source;
  if (options.capabilities === false) return undefined;
  const ask = () => fetchCapabilities(service, options.version, signal);
  return repeating(source, async () => {
    try {
      return await oncePerRun(source, 'capabilities', ask);
    } catch (error) {
      // A proxy may block this one request with any page or status. If all is blocked, the next request says so.
      const isPage = hasCode(error, 'bad-reply') && error.status !== undefined && !previous?.actions;
      if (isPage || hasCode(error, 'refused', 'sign-in-needed')) return undefined;
      if (!hasCode(error, 'bad-reply', 'limit-exceeded')) throw error;
      const problem = 'the capabilities cannot be read (option "capabilities: false" does without them)';
      throw new OfflineError(error.code, `${problem}: ${error.message}`, {
        status: error.status,
        cause: error,
      });
    }
  });
}

function findType(types: readonly OfferedType[], { options }: Source): OfferedType | undefined {
  const wanted = options.typeName.trim();
  const exact = types.find(({ name }) => name === wanted || name === `${options.prefix}:${wanted}`);
  if (exact) return exact;
  // Either side may leave the prefix out.
  const alike = types.filter(({ name }) => localName(name) === wanted || name === localName(wanted));
  if (alike.length > 1) {
    throw invalidOption(
      'typeName',
      `needs its prefix: the server has ${alike.map(({ name }) => `"${name}"`).join(' and ')}`,
    );
  }
  return alike[0];
}
