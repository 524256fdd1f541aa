import fc from 'fast-check';
import { expect, it } from 'vitest';
import { child, descendants, escapeXml, parseXml, textOf, xmlReader } from './xml';

it('goes by local names, and neither trims nor converts text', () => {
  const root = parseXml(
    '\n<?xml version="1.0"?><x:a xmlns:x="u"><y:b z:href="h"> 007 <![CDATA[<&>]]>&#x1F333;</y:b></x:a>',
  );
  expect(child(root, 'b')).toMatchObject({ prefix: 'y', attributes: { href: 'h' }, text: ' 007 <&>🌳' });
  expect(root.attributes['xmlns:x']).toBe('u');
  expect(textOf(root, 'b', 'missing')).toBeUndefined();
});

it('skips a DOCTYPE, and refuses to expand its entities', () => {
  const doctype = '<!DOCTYPE a SYSTEM "a.dtd" [<!ELEMENT b EMPTY><!ENTITY lol "lol">]>';
  expect(parseXml(`${doctype}<a>fine</a>`).text).toBe('fine');
  expect(() => parseXml(`${doctype}<a>&lol;</a>`)).toThrow('custom XML entity');
  expect(() => parseXml('<a>&constructor;</a>')).toThrow('custom XML entity');
});

it('takes __proto__ for a name like any other', () => {
  const root = parseXml('<a __proto__="x"><__proto__ constructor="y"/></a>');
  expect(Object.entries(root.attributes)).toEqual([['__proto__', 'x']]);
  expect(descendants(root, '__proto__')[0].attributes.constructor).toBe('y');
});

it('refuses deep nesting as soon as it passes the limit', () => {
  expect(() => xmlReader().write('<a>'.repeat(101))).toThrow(
    expect.objectContaining({ code: 'limit-exceeded' }),
  );
});

it.each([
  '',
  '<?xml version="1.0"?>',
  '<a b="1" b="2"/>',
  '<a>x</a>y',
  '<a><b',
  'text',
  '<a><b>1</b>',
  '<a></b>',
  '<a/><a/>',
  '<a b=c/>',
])('calls %j a bad reply', (text) => {
  expect(() => parseXml(text)).toThrow(expect.objectContaining({ code: 'bad-reply' }));
});

it('reads past a control character that a database let through', () => {
  expect(parseXml('<a>x\u000by</a>').text).toBe('x\u000by');
});

it('reads past an odd declaration or comment', () => {
  expect(parseXml('<!-- a -- b --><?xml version="1.0" encoding=""?><a>x]]>y</a>').text).toBe('x]]>y');
});

it('reads a bare ampersand as itself, and leaves CDATA alone', () => {
  const root = parseXml('<a href="ows?map=a&">R & D &amp; <![CDATA[a & b]]> &</a>');
  expect([root.attributes.href, root.text]).toEqual(['ows?map=a&', 'R & D & a & b &']);
});

it('reads line ends as XML defines them, and names in any script', () => {
  expect(parseXml('<höjd>a\r\nb\rc&#13;</höjd>')).toMatchObject({ name: 'höjd', text: 'a\nb\nc\r' });
});

it('gives back any escaped text, in pieces of any size', () => {
  const unit = fc.constantFrom('a', '<', '>', '&', '"', "'", '\r', '\n', ']]>', '🌳', ' ');
  const roundTrip = (text, size) => {
    const xml = `<a>${escapeXml(text)}</a>`;
    const reader = xmlReader();
    for (let i = 0; i < xml.length; i += size) reader.write(xml.slice(i, i + size));
    expect(reader.end().text).toBe(text);
  };
  fc.assert(fc.property(fc.string({ unit }), fc.integer({ min: 1, max: 9 }), roundTrip), { seed: 1 });
});

it('reads references to control characters and surrogates, which XML forbids and servers send', () => {
  expect(parseXml('<?xml version="1.0"?><a>&#1;&#55356;&#57139;</a>').text).toBe('\u0001🌳');
  for (const reference of ['&#x110000;', '&#x;'])
    expect(() => parseXml(`<a>${reference}</a>`)).toThrow('is not XML');
});
