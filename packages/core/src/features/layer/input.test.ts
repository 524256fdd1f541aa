import { describe, expect, it } from 'vitest';
import { FakeServer, point } from '../../testing/fake-server';
import { fieldKit, oak } from '../../testing/field-kit';

const STOCKHOLM = [674_000, 6_580_000, 675_000, 6_581_000];
const IN_DEGREES = point(18.06, 59.33);

async function inStockholm(area = { extent: STOCKHOLM }) {
  const server = new FakeServer();
  server.insert('trees', oak({}, point(674_500, 6_580_500)));
  const kit = await fieldKit({ server, download: false });
  return { ...kit, report: await kit.offline.download(area).done };
}

describe('degrees in a map that is in metres', () => {
  const refusal = { code: 'invalid-value', message: expect.stringMatching(/looks like degrees.*EPSG:3006/) };

  it.each([IN_DEGREES, point(18, 59)])('are refused in an insert and an update: %j', async (geometry) => {
    const { trees, report } = await inStockholm();
    expect(report.warnings).toEqual([]);
    await expect(trees.insert(oak({}, geometry))).rejects.toMatchObject(refusal);
    await expect(trees.update('trees.1', { geometry })).rejects.toMatchObject(refusal);
    expect(await trees.edits()).toEqual([]);
  });

  it.each([
    { extent: [18.05, 59.31, 18.08, 59.34] },
    { extent: [-10, 35, 30, 70] },
    { geometry: IN_DEGREES, buffer: 500 },
  ])('give a warning as the area %j, after which an insert is still refused', async (area) => {
    const { trees, report } = await inStockholm(area);
    expect(report.warnings).toMatchObject([{ message: refusal.message }]);
    await expect(trees.insert(oak({}, IN_DEGREES))).rejects.toMatchObject(refusal);
  });

  it('are not suspected in a layer that lies at the origin', async () => {
    const { trees } = await fieldKit();
    expect((await trees.get(await trees.insert(oak({}, IN_DEGREES)))).geometry).toEqual(IN_DEGREES);
  });
});

it('refuses metres in a map that is in degrees, and warns of such an area', async () => {
  const { trees, offline } = await fieldKit({ crs: 'EPSG:4326', download: false });
  const { warnings } = await offline.download({ extent: STOCKHOLM }).done;
  expect(warnings).toMatchObject([{ message: expect.stringContaining('outside the range of degrees') }]);
  await expect(trees.insert(oak({}, point(674_500, 6_580_500)))).rejects.toThrow('outside');
});

it('ignores the foreign members of a Feature, but not a value that is put beside its properties', async () => {
  const { trees } = await fieldKit();
  const id = await trees.insert({ type: 'Feature', geometry_name: 'geom', ...oak() });
  const saved = await trees.get(id);
  await expect(trees.update(id, { ...saved, name: 'Elm' })).rejects.toThrow('Put "name" inside "properties"');
  await expect(trees.insert({ type: 'Feature', name: 'Elm' })).rejects.toThrow('Put "name" inside');
});

it('quotes text where a number is needed', async () => {
  const { offline } = await fieldKit({ download: false });
  await expect(offline.estimate({ geometry: point(500, 500), buffer: '50' })).rejects.toThrow('but is "50"');
  await expect(offline.estimate({ extent: ['0', 0, 9, 9] })).rejects.toThrow('but is ["0", 0, 9, 9]');
});
