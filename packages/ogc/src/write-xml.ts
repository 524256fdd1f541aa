import { XMLBuilder } from 'fast-xml-parser';

/** An element or a CDATA section, in the builder's own form. */
export type XmlNode = Readonly<Record<string, object>>;
/** A string is text, never markup. Undefined is left out. */
export type XmlContent = XmlNode | string | undefined | readonly XmlContent[];

const [TEXT, CDATA, ATTRIBUTES] = ['#text', '#cdata', ':@'];

/** Attributes that are undefined are left out. Names are written as given, so they must be XML names. */
export function element(
  name: string,
  content?: XmlContent,
  attributes: Readonly<Record<string, string | undefined>> = {},
): XmlNode {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return { [name]: nodesOf(content), [ATTRIBUTES]: Object.fromEntries(given) };
}

function nodesOf(content: XmlContent): object[] {
  if (content === undefined) return [];
  if (typeof content === 'string') return [{ [TEXT]: content }];
  return Array.isArray(content) ? content.flatMap(nodesOf) : [content];
}

/** Text whose white space a server leaves alone. A carriage return would be read as a line feed in a section, so it goes between two. */
export function cdata(text: string): XmlContent {
  return text.split(/(\r+)/).map((part, i) => (i % 2 ? part : { [CDATA]: [{ [TEXT]: part }] }));
}

const ENTITIES: Partial<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escaping = (marks: RegExp) => (_name: string, text: unknown) =>
  String(text).replace(marks, (mark) => ENTITIES[mark] ?? `&#${mark.charCodeAt(0)};`);

export function writeXml(content: XmlContent): string {
  return new XMLBuilder({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    cdataPropName: CDATA,
    suppressEmptyNode: true,
    maxNestedTags: Infinity,
    // Its own escaping lets carriage returns through, and line breaks in attributes. A reader would change both.
    processEntities: false,
    tagValueProcessor: escaping(/[&<>"\r]/g),
    attributeValueProcessor: escaping(/[&<>"\r\n\t]/g),
  }).build(nodesOf(content));
}
