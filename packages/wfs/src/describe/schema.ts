import { OfflineError } from '@offline/core';
import { children, decodeText, parseXml, request, serviceUrl, type XmlElement } from '@offline/ogc';
import { localName } from '../details';
import type { Version } from '../options';
import { binding, repeating, type Source } from '../service';

/** The reply to DescribeFeatureType. */
export interface SchemaDocument {
  /** To recognize the server by. */
  readonly text: string;
  /** With the declarations of the documents that it includes. */
  readonly root: XmlElement;
}

export interface LayerName {
  readonly typeName: string;
  readonly namespace?: string;
}

const MAX_INCLUDES = 10;

export async function fetchSchema(
  source: Source,
  { typeName, namespace }: LayerName,
  version: Version,
  signal: AbortSignal,
): Promise<SchemaDocument> {
  const { service } = source;
  const parameters = {
    VERSION: version,
    REQUEST: 'DescribeFeatureType',
    // WFS 2.0.0 gives this parameter both names, and servers took one each.
    TYPENAME: typeName,
    TYPENAMES: version === '2.0.0' ? typeName : undefined,
    ...binding(service, version, typeName, namespace),
  };
  const document = await repeating(source, async () =>
    readSchema(decodeText(await service.ask(parameters, signal))),
  );

  let { root } = document;
  const address = service.url.with({});
  const links = new Set(linksOf(root, address, typeName));
  for (const link of links) {
    if (links.size > MAX_INCLUDES) {
      throw new OfflineError(
        'unsupported',
        `the schema of "${typeName}" is spread over more than ${MAX_INCLUDES} documents, as with complex features.`,
      );
    }
    const { root: part } = await repeating(source, async () =>
      readSchema(
        decodeText(await request(withOwnParameters(link, address), { ...service.requestOptions, signal })),
      ),
    );
    const attributes = declares(part, typeName)
      ? { ...root.attributes, ...part.attributes }
      : root.attributes;
    root = { ...root, attributes, children: [...root.children, ...part.children] };
    for (const next of linksOf(part, link, typeName)) links.add(next);
  }
  return { text: document.text, root };
}

export function readSchema(text: string): SchemaDocument {
  const root = parseXml(text);
  if (root.name === 'schema') return { text, root };
  throw new OfflineError('bad-reply', `the server sent a <${root.name}> in place of the layer's schema.`);
}

function declares(schema: XmlElement, typeName: string): boolean {
  return children(schema, 'element').some(({ attributes }) => attributes.name === localName(typeName));
}

/** Only those on the same origin, since option `fetch` may add the user's credentials. */
function linksOf(schema: XmlElement, base: string, typeName: string): string[] {
  // An import holds another namespace, which matters only if the layer is not here.
  const imports = declares(schema, typeName) ? [] : children(schema, 'import');
  return [...children(schema, 'include'), ...imports].flatMap(
    ({ attributes: { schemaLocation, namespace = '' } }) => {
      if (!schemaLocation || /opengis\.net|w3\.org/.test(namespace)) return [];
      try {
        const { origin, href } = new URL(schemaLocation, base);
        return origin === new URL(base).origin ? href : [];
      } catch {
        return [];
      }
    },
  );
}

/** A token goes with every request. */
function withOwnParameters(link: string, address: string): string {
  const url = new URL(link);
  const { pasted } = serviceUrl(link);
  for (const [name, value] of new URL(address).searchParams) {
    if (!pasted.has(name.toUpperCase())) url.searchParams.append(name, value);
  }
  return url.href;
}
