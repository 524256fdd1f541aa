import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { library } from '../../tsup.base';
import { bundle, repository } from '../support';

/** Takes from a new global scope what Safari 15 lacks. */
const AGEING = `
  for (const name of ['toSorted', 'toReversed', 'with', 'findLast', 'findLastIndex', 'at']) delete Array.prototype[name];
  delete Object.hasOwn;
  RegExp = new Proxy(RegExp, {
    construct(Real, [pattern, flags]) {
      if (/\\(\\?<[=!]/.test(pattern)) throw new SyntaxError('Invalid regular expression: invalid group specifier name');
      return new Real(pattern, flags);
    },
  });`;

it('gets through the Origo script in Safari 15, as far as to install the layer types', async () => {
  const script = await bundle(join(repository, 'packages/origo-adapter/src/index.ts'), {
    ...{ format: 'iife', globalName: 'OrigoOffline', external: ['proj4'], minify: true },
    target: library.target,
  });
  // Either is a syntax error there. Inside a string, a lookbehind fails only when it is used.
  expect(script).not.toMatch(/static\s*\{/);
  const lookbehinds = [...script.matchAll(/\(\?<[=!]/g)].map(({ index }) => script.slice(0, index));
  expect(
    lookbehinds.filter((before) => !/new RegExp\((["'`])(?:\\.|(?!\1).)*$/.test(before.slice(-400))).length,
  ).toBe(0);

  const part = () => new Proxy(function () {}, { get: part });
  const layerType = { WMS() {}, WFS() {} };
  const scope = {
    Origo: { layerType, ol: part(), ui: part() },
    document: {},
    TextEncoder,
    TextDecoder,
    WritableStream,
    URL,
  };
  runInNewContext(`${AGEING};${script};OrigoOffline.install(Origo)`, scope);
  expect(Object.keys(layerType)).toEqual(expect.arrayContaining(['WMSOFFLINE', 'WFSOFFLINE']));
});
