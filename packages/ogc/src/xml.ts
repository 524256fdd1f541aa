/*! Holds a copy of sax, by Isaac Z. Schlueter and contributors: https://blueoakcouncil.org/license/1.0.0 */
import { OfflineError } from '@offline/core';
import { SAXParser, XML_ENTITIES } from 'sax/raw';
import { excerpt } from './text';

/** Servers choose their own prefixes, so elements and attributes go by local name. */
export interface XmlElement {
  readonly name: string;
  readonly prefix: string;
  /** `xlink:href` is `href`. Namespace declarations keep their whole name. */
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  /** The text directly inside, untrimmed. */
  text: string;
}

export interface XmlReader {
  write(text: string): void;
  /** Returns the root, or throws if the document is cut off. */
  end(): XmlElement;
}

const MAX_DEPTH = 100;
const NO_ATTRIBUTES = Object.freeze(Object.create(null) as XmlElement['attributes']);
/** Breaches that real servers commit and that leave no doubt about the content. */
const HARMLESS = /^(Malformed comment|(Invalid )?XML declaration)/;

/** Java writes an emoji as references to its two surrogates. Neither that nor `&#1;` should cost the whole reply. */
const ENTITIES = new Proxy<Record<string, string>>(XML_ENTITIES, {
  get(known, name: string) {
    if (!name.startsWith('#')) return known[name];
    const code = /^#(\d+|x[\da-f]+)$/i.test(name) ? Number(`0${name.slice(1)}`) : NaN;
    return code <= 0xffff ? String.fromCharCode(code) : undefined;
  },
});

/**
 * Reads a document piece by piece. `take` sees each finished element with its ancestors, root first. If it returns
 * true the element is left out of the tree, so a long document needs little memory.
 */
export function xmlReader(
  take?: (element: XmlElement, ancestors: readonly XmlElement[]) => boolean,
): XmlReader {
  // The size of a reply is limited where it is fetched.
  const parser = new SAXParser(true, { position: false, maxBufferLength: Infinity });
  parser.ENTITIES = ENTITIES;
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  let start = '';
  const unreadable = (reason: string) => {
    const problem = reason.includes('character entity')
      ? 'uses a custom XML entity, which is not expanded, or is not XML'
      : 'is cut off or is not XML';
    return new OfflineError('bad-reply', `the reply ${problem} (${excerpt(reason)}). It starts: ${start}`);
  };
  const addText = (text: string) => {
    const element = open[open.length - 1];
    if (element) element.text += text;
  };

  parser.ontext = parser.oncdata = addText;
  parser.onopentag = ({ name, attributes }) => {
    if (open.length === MAX_DEPTH) {
      throw new OfflineError('limit-exceeded', `the reply nests XML deeper than ${MAX_DEPTH} levels.`);
    }
    const colon = name.indexOf(':');
    open.push({
      name: name.slice(colon + 1),
      prefix: colon < 0 ? '' : name.slice(0, colon),
      attributes: byLocalName(attributes),
      children: [],
      text: '',
    });
  };
  parser.onclosetag = () => {
    const element = open.pop() as XmlElement;
    if (open.length === 0) root = element;
    else if (!take?.(element, open)) open[open.length - 1]?.children.push(element);
  };
  parser.onerror = ({ message }) => {
    if (HARMLESS.test(message)) return void parser.resume();
    throw unreadable(message);
  };

  return {
    write(text) {
      start ||= excerpt(text, 80);
      parser.write(text);
    },
    end() {
      parser.close();
      if (!root) throw unreadable('No element');
      return root;
    },
  };
}

function byLocalName(qualified: Record<string, string>): XmlElement['attributes'] {
  let local: Record<string, string> | undefined;
  for (const name in qualified) {
    local ??= Object.create(null) as Record<string, string>;
    local[name.startsWith('xmlns') ? name : name.slice(name.indexOf(':') + 1)] = qualified[name] as string;
  }
  return local ?? NO_ATTRIBUTES;
}

/** Servers paste addresses and titles into their documents without escaping them. */
export function escapeBareAmpersands(xml: string): string {
  return xml.replace(/<!\[CDATA\[[^]*?(?:\]\]>|$)|&(?![#\w.-]+;)/g, (found) =>
    found === '&' ? '&amp;' : found,
  );
}

export function parseXml(text: string): XmlElement {
  const reader = xmlReader();
  reader.write(escapeBareAmpersands(text.trimStart()));
  return reader.end();
}

/** Every element at this path of names below `element`. */
export function children(element: XmlElement | undefined, ...path: string[]): XmlElement[] {
  return path.reduce(
    (level, name) => level.flatMap((parent) => parent.children.filter((each) => each.name === name)),
    element ? [element] : [],
  );
}

/** The first element at this path. */
export function child(element: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return children(element, ...path)[0];
}

/** The trimmed text at this path; undefined if there is none. */
export function textOf(element: XmlElement | undefined, ...path: string[]): string | undefined {
  return child(element, ...path)?.text.trim() || undefined;
}

/** Every element of this name at any depth, in document order. */
export function descendants(element: XmlElement | undefined, name: string): XmlElement[] {
  const found: XmlElement[] = [];
  const visit = (each: XmlElement) => {
    if (each.name === name) found.push(each);
    each.children.forEach(visit);
  };
  element?.children.forEach(visit);
  return found;
}

const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
};

/** For element text and double-quoted attributes. A bare carriage return would be read as a line feed. */
export function escapeXml(text: string): string {
  return text.replace(/[&<>"\r]/g, (character) => ESCAPES[character] as string);
}
