import { library } from '../../tsup.base';

// The modules that import an XML library get files of their own, so that a bundler can leave them out of an app
// that needs none. So does text.ts, which would otherwise share the parser's.
// sax is built in, as a devDependency: it runs on Node 20, but asks for 22, which would warn at each install.
export default {
  ...library,
  entry: ['src/index.ts', 'src/xml.ts', 'src/write-xml.ts', 'src/text.ts'],
  dts: { ...library.dts, entry: 'src/index.ts' },
};
