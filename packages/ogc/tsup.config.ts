import { library } from '../../tsup.base';

// A file for each module that imports an XML library, so that a bundler can leave it out of an app that needs none.
export default {
  ...library,
  entry: ['src/index.ts', 'src/xml.ts', 'src/write-xml.ts'],
  dts: { ...library.dts, entry: 'src/index.ts' },
};
