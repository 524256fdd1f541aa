// A user's name for a file must pass through paths, headers, XML and other programs' HTML, and come back the same.

/** Marks that paths, headers or HTML act on, and the `;` between the names in Origo's lists. */
const UNSAFE_IN_PATHS = /[/\\:*?"'<>|;&`]|^\.|\.$/g;
/** What servers drop or trim, and a `%` that would read as an escape. */
const UNSAFE_IN_TEXT = /[\p{C}\u{10000}-\u{10ffff}]|[^\S ]|^ | $| (?= )|%(?=[0-9a-f]{2})/giu;
/** File systems take 255 bytes and ArcGIS 250 characters, with the id and the extension. */
const STEM_BYTES = 180;
const EXTENSION = /.(\.[a-z0-9]{1,16})$/i;
const MARKED = /^(.*)\.om-([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(\.[a-z0-9]+)?$/is;

const utf8 = (text: string) => new TextEncoder().encode(text);
const escaped = (text: string) =>
  Array.from(utf8(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');

export const escapeName = (name: string): string => name.replace(UNSAFE_IN_TEXT, escaped);

export function unescapeName(name: string): string {
  return name.replace(/(%[0-9a-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** `bark.jpg` becomes `bark.om-{id}.jpg`, so that no file replaces another, and a list tells whether it has arrived. */
export function markedName(name: string, id: string): string {
  const extension = EXTENSION.exec(name)?.[1] ?? '';
  const characters = [...name.slice(0, name.length - extension.length)].slice(0, STEM_BYTES);
  const stem = () => escapeName(characters.join('')).replace(UNSAFE_IN_PATHS, escaped);
  while (utf8(stem()).length > STEM_BYTES) characters.pop();
  return `${stem()}.om-${id}${extension}`;
}

export function readMarkedName(marked: string): { name: string; id?: string } {
  const [, stem, id, extension = ''] = MARKED.exec(marked) ?? [];
  return id ? { name: unescapeName(stem!) + extension, id: id.toLowerCase() } : { name: marked };
}
