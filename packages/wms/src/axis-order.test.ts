import { PNG } from 'pngjs';
import { expect, it } from 'vitest';
import { block, exception, fixture, mockWms, open } from './testing/mock-wms';

const honest = fixture('qgis-capabilities-1.3.0');
const withoutBoxes = honest.replace(/<BoundingBox[^>]*>/g, '');
const eastingFirst = honest.replace(
  /(min|max)([xy])=/g,
  (_, end, axis) => `${end}${axis === 'x' ? 'y' : 'x'}=`,
);

/** A picture of where it is, which is empty where the layer has no data. */
function picture([west, south], { WIDTH, HEIGHT }, hasData) {
  const image = new PNG({ width: Number(WIDTH), height: Number(HEIGHT) });
  if (hasData(west)) image.data.write(`${west} ${south}`);
  return PNG.sync.write(image);
}

function serve({
  order,
  capabilities = withoutBoxes,
  hasOlder = true,
  hasData = (west) => west < 1e6,
  outside = undefined,
}) {
  return mockWms({
    GetCapabilities: capabilities,
    GetMap(params) {
      if (params.VERSION === '1.1.1' && !hasOlder) return exception('Unknown version');
      const [first, second] = params.BBOX.split(',').map(Number);
      const corner = params.VERSION === '1.3.0' && order === 'yx' ? [second, first] : [first, second];
      return (!hasData(corner[0]) && outside) || picture(corner, params, hasData);
    },
  });
}

const everywhere = () => true;
const shown = ({ bytes }) => PNG.sync.read(Buffer.from(bytes)).data.toString('latin1').replaceAll('\0', '');

it.each([
  ['follows the standard', { order: 'yx' }],
  ['follows the standard and lacks 1.1.1', { order: 'yx', hasOlder: false }],
  ['refuses a box outside the CRS', { order: 'yx', hasOlder: false, outside: exception('Bad box') }],
  ['has data in both places', { order: 'yx', hasData: everywhere }],
  ['writes its boxes easting first, but reads by the standard', { order: 'yx', capabilities: eastingFirst }],
  ['takes easting first', { order: 'xy' }],
  ['takes and writes easting first', { order: 'xy', capabilities: eastingFirst }],
  ['takes easting first, with data in both places', { order: 'xy', hasData: everywhere }],
])('the right place is drawn by a server that %s', async (_, server) => {
  const log = serve(server);
  const { source, describe, check, context: base } = open();
  const context = { ...base, details: (await describe()).details };
  expect(shown(await source.fetchBlock(block, context))).toBe('674000 6580448');

  log.length = 0;
  expect(shown(await source.fetchBlock(block, context))).toBe('674000 6580448');
  expect(log).toHaveLength(1);
  expect((await check()).filter(({ level }) => level !== 'ok')).toEqual([]);
});

it.each([
  ['takes easting first', { order: 'xy' }],
  ['has data in both places', { order: 'yx', hasData: everywhere }],
])('the download and the check name the option for a server that lacks 1.1.1 and %s', async (_, server) => {
  serve({ ...server, hasOlder: false });
  const namingIt = { message: expect.stringContaining('"axisOrder"') };
  await expect(open().fetchBlock()).rejects.toMatchObject(namingIt);
  expect((await open().check()).at(-1)).toMatchObject({ level: 'error', ...namingIt });
  expect(shown(await open({ axisOrder: server.order }).fetchBlock())).toBe('674000 6580448');
});

it('a bounding box with northing first spares the extra requests', async () => {
  const log = serve({ order: 'yx', capabilities: honest });
  await open().fetchBlock();
  expect(log.map(({ params }) => params.REQUEST)).toEqual(['GetCapabilities', 'GetMap']);
});

it('an empty block is kept, and settles nothing', async () => {
  serve({ order: 'xy', hasData: () => false });
  expect(shown(await open().fetchBlock())).toBe('');
  expect((await open().check()).at(-1)).toMatchObject({ level: 'warning', topic: 'crs' });
});
