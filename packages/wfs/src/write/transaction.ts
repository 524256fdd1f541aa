import type { SourceChange } from '@offline/core';
import { element, writeXml, type XmlContent, type XmlNode } from '@offline/ogc';
import { localName, type WfsSchema } from '../details';
import { DIALECTS } from '../dialect';
import { chosenId, spellId } from '../ids';
import { namespacesOf } from '../read/filter-xml';
import { filterPrefix, targetFilter } from './conditions';
import { encodeGeometry } from './encode-geometry';
import { encodeValue } from './encode-value';
import type { Sent } from './outcomes';

/** A column and its content; null clears it. */
type Cell = readonly [name: string, content: XmlContent | null];

const DECLARATION = element('?xml', undefined, { version: '1.0', encoding: 'UTF-8' });

/** One action for each change, so that the reply can name it. The changes have met no objection. */
export function transactionXml(sent: readonly Sent[], schema: WfsSchema): string {
  const { server, version, prefix, namespace } = schema.details;
  const { wfs, filter, gml } = namespacesOf(version);
  const actions = sent.map((each) => actionOf(each, schema));
  if (DIALECTS[server].runsActionsBackwards) actions.reverse();
  return writeXml([
    DECLARATION,
    element('wfs:Transaction', actions, {
      service: 'WFS',
      version,
      'xmlns:wfs': wfs,
      [`xmlns:${filterPrefix(version)}`]: filter,
      'xmlns:gml': gml,
      [`xmlns:${prefix}`]: namespace,
    }),
  ]);
}

/** The id that the request must insist on, where the server would make up another key than the one given. */
export function insistedId(change: SourceChange, { details }: WfsSchema): string | undefined {
  const mustInsist = change.kind === 'insert' && DIALECTS[details.server].ignoresSentKeys;
  return mustInsist ? chosenId(change.properties, details) : undefined;
}

function actionOf({ change, handle }: Sent, schema: WfsSchema): XmlNode {
  const { details } = schema;
  const qualify = (name: string) => (details.namespace ? `${details.prefix}:${name}` : name);
  const typeName = qualify(localName(details.typeName));

  if (change.kind === 'insert') {
    const id = insistedId(change, schema);
    const columns = cellsOf(change, handle, schema).map(([name, content]) =>
      content === null ? undefined : element(qualify(name), content),
    );
    const feature = element(typeName, columns, { 'gml:id': id && spellId(id, details) });
    return element('wfs:Insert', feature, { handle, idgen: id && 'UseExisting' });
  }

  const filter = targetFilter(change, schema, handle);
  if (change.kind === 'delete') return element('wfs:Delete', filter, { handle, typeName });

  const nameTag = details.version === '2.0.0' ? 'wfs:ValueReference' : 'wfs:Name';
  const properties = cellsOf(change, handle, schema).map(([name, content]) => {
    // Only a missing Value means NULL everywhere: an empty or nil one is stored as text.
    const isNull = content === null || (content === '' && DIALECTS[details.server].cannotUpdateToBlank);
    return element('wfs:Property', [
      element(nameTag, name),
      isNull ? undefined : element('wfs:Value', content),
    ]);
  });
  return element('wfs:Update', [properties, filter], { handle, typeName });
}

/** In the schema's order. */
function cellsOf(
  { geometry, properties }: Exclude<SourceChange, { kind: 'delete' }>,
  handle: string,
  { fields, details }: WfsSchema,
): Cell[] {
  const cells = fields.map((field): Cell | undefined => {
    const value = Object.hasOwn(properties, field.name) ? properties[field.name] : undefined;
    if (value === undefined) return undefined;
    return [field.name, value === null ? null : encodeValue(value, field, details)];
  });
  if (geometry !== undefined && details.geometry) {
    const { name, position } = details.geometry;
    cells.splice(position, 0, [name, geometry && encodeGeometry(geometry, details, handle)]);
  }
  return cells.filter((cell) => cell !== undefined);
}
