import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cdata, element, writeXml } from './write-xml';
import { parseXml } from './xml';

it('keeps the order of elements, and leaves out what is undefined', () => {
  const content = [element('b', '0'), undefined, [element('a'), element('b', '')]];
  expect(writeXml(element('x:root', content, { on: 'true', off: undefined }))).toBe(
    '<x:root on="true"><b>0</b><a/><b/></x:root>',
  );
});

it('writes any text so that it reads back the same, plain, in CDATA and in an attribute', () => {
  const unit = fc.constantFrom(...'a \t\n\r<>&"\']🌳', ']]>', '&amp;', '$&');
  const readsBack = (text) => {
    const root = parseXml(writeXml(element('a', [element('b', text), element('c', cdata(text))], { text })));
    expect([root.attributes.text, ...root.children.map((each) => each.text)]).toEqual([text, text, text]);
  };
  fc.assert(fc.property(fc.string({ unit }), readsBack), { seed: 1, numRuns: 300 });
});
