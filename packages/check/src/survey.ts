import { memoryStore, openOffline, type FeatureSource, type Finding, type Schema } from '@offline/core';
import { SERVICE_KINDS, type Connection, type ListedLayer, type ServiceKind } from './services';

export interface LayerReport {
  readonly name: string;
  /** No finding is an error. */
  readonly ok: boolean;
  readonly downloads: boolean;
  readonly editable: boolean;
  /** The columns that an edit cannot set, in a layer that can be edited. */
  readonly readOnlyColumns: readonly string[];
  readonly findings: readonly Finding[];
}

export interface Survey {
  readonly connection: Connection;
  /** All that the server lists by default. */
  readonly layers: readonly string[];
  /** The map's CRS. Each layer's own by default. */
  readonly crs?: string;
}

/** An error in one of these leaves a layer readable. */
const ABOUT_EDITS: readonly string[] = ['ids', 'transactions', 'fields'];
const WEB_MERCATOR = 'EPSG:3857';

/** Checks one layer after the other, so that a server in use is not flooded. */
export async function* survey({ connection, layers, crs }: Survey): AsyncGenerator<LayerReport> {
  const { kind, listed } = await identify(connection, layers.length > 0);
  const names = layers.length > 0 ? layers : listed.map(({ name }) => name);
  if (names.length === 0)
    throw new Error('the server lists no layers. You may have to sign in, with --header.');
  const run = {};
  for (const name of names) {
    const own = listed.find((layer) => layer.name === name || layer.name.endsWith(`:${name}`))?.crs;
    yield await checkLayer(name, kind.source(connection, name), { crs, own, run });
  }
}

/** A layer that is named can be checked on a server that hides its list. */
async function identify(
  connection: Connection,
  isNamed: boolean,
): Promise<{ kind: ServiceKind; listed: ListedLayer[] }> {
  const errors: unknown[] = [];
  const first = SERVICE_KINDS.find(({ typical }) => typical?.test(connection.url)) ?? SERVICE_KINDS[0];
  for (const kind of new Set([first, ...SERVICE_KINDS])) {
    try {
      return { kind, listed: await kind.layers(connection) };
    } catch (error) {
      errors.push(error);
    }
  }
  if (isNamed) return { kind: first, listed: [] };
  throw errors[0];
}

async function checkLayer(
  name: string,
  source: FeatureSource,
  { crs, own, run }: { crs?: string; own?: string; run: object },
): Promise<LayerReport> {
  const open = (crs: string) => openOffline({ name: 'check', crs, store: memoryStore() });
  // The server can be asked for Web Mercator where its own CRS is not the EPSG's.
  const offline = await (crs ? open(crs) : open(own ?? WEB_MERCATOR).catch(() => open(WEB_MERCATOR)));
  let schema: Schema | undefined;
  // One run for all layers, so that the capabilities are not fetched for each.
  const watched: FeatureSource = {
    ...source,
    check: source.check && ((context) => source.check!({ ...context, run })),
    describe: async (context) => (schema = await source.describe({ ...context, run })),
  };

  try {
    const { ok, findings } = await offline.featureLayer(name, { source: watched }).check();
    const errors = findings.filter(({ level }) => level === 'error');
    const editable = ok && source.write !== undefined && schema !== undefined && !schema.readOnly;
    const fixed = editable ? schema?.fields.filter(({ generated }) => generated) : [];
    return {
      name,
      ok,
      downloads: errors.every(({ topic }) => ABOUT_EDITS.includes(topic)),
      editable,
      readOnlyColumns: fixed?.map((field) => field.name) ?? [],
      findings,
    };
  } finally {
    await offline.close();
  }
}
