import { wfs } from '@offline/wfs';
import GeoJSON from 'ol/format/GeoJSON.js';
import WFS from 'ol/format/WFS.js';
import { nextPaint, timed } from './measure.js';
import { parcels } from './parcels.js';

const SCHEMA = `<schema targetNamespace="urn:city"><element name="parcels"><complexType><sequence>
  <element name="geom" type="gml:SurfacePropertyType"/><element name="name" type="string"/>
  <element name="owner" type="int"/><element name="value" type="double"/>
</sequence></complexType></element></schema>`;

function gmlMember({ id, geometry, properties }) {
  const positions = geometry.coordinates[0].flat().map((value) => value.toFixed(6));
  const values = Object.entries(properties).map(([name, value]) => `<city:${name}>${value}</city:${name}>`);
  return `<gml:featureMember><city:parcels gml:id="${id}"><city:geom><gml:Polygon srsName="EPSG:3857"><gml:exterior><gml:LinearRing><gml:posList>${positions.join(' ')}</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></city:geom>${values.join('')}</city:parcels></gml:featureMember>`;
}

const FORMATS = {
  GML: {
    member: gmlMember,
    separator: '\n',
    head: '<wfs:FeatureCollection xmlns:wfs="http://www.opengis.net/wfs" xmlns:gml="http://www.opengis.net/gml" xmlns:city="urn:city">',
    tail: '</wfs:FeatureCollection>',
    Peer: WFS,
  },
  GeoJSON: {
    member: (feature) => JSON.stringify(feature),
    separator: ',',
    head: '{"type":"FeatureCollection","features":[',
    tail: ']}',
    outputFormat: 'application/json',
    Peer: GeoJSON,
  },
};

/** Replies are slices of one Blob, so that making them costs neither time nor heap. */
function replies({ format, features }) {
  const { member, separator, head, tail } = FORMATS[format];
  const members = parcels(features, [1_600_000, 8_100_000]).map((feature) => member(feature) + separator);
  const offsets = [0];
  for (const text of members) offsets.push(offsets.at(-1) + text.length);
  const blob = new Blob([members.join('')]);
  return (start, count) => {
    const [from, to] = [start, start + count].map((index) => offsets[Math.min(index, features)]);
    return new Response(new Blob([head, blob.slice(from, Math.max(from, to - 1)), tail]));
  };
}

async function measure(expected, read) {
  await nextPaint();
  const tasks = [];
  const observer = new PerformanceObserver((list) => tasks.push(...list.getEntries()));
  observer.observe({ type: 'longtask' });
  const { features, time } = await timed(async () => ({ features: await read() }));
  await nextPaint();
  const longest = Math.max(0, ...[...tasks, ...observer.takeRecords()].map(({ duration }) => duration));
  if (features.length !== expected) throw new Error(`Read ${features.length} of ${expected} features.`);
  return { time, longest };
}

/** Gives a function that makes the whole read, with its paging and its proof of completeness. */
export async function reader(options) {
  const reply = replies(options);
  const fetch = async (url) => {
    const {
      REQUEST,
      RESULTTYPE,
      STARTINDEX = 0,
      MAXFEATURES,
    } = Object.fromEntries(new URL(url).searchParams);
    if (REQUEST === 'DescribeFeatureType') return new Response(SCHEMA);
    if (RESULTTYPE) return new Response(`<FeatureCollection numberOfFeatures="${options.features}"/>`);
    return reply(Number(STARTINDEX), Number(MAXFEATURES));
  };
  const { outputFormat } = FORMATS[options.format];
  const source = wfs({
    url: 'https://parcels.test/wfs',
    typeName: 'parcels',
    capabilities: false,
    serverCap: 1_000_000,
    outputFormat,
    fetch,
  });
  const { signal } = new AbortController();
  const schema = await source.describe({ mapCrs: 'EPSG:3857', canTransform: () => true, signal });
  return async () => {
    const features = [];
    for await (const page of source.read({}, { schema, signal })) features.push(...page.features);
    return features;
  };
}

export const ours = async (options) => measure(options.features, await reader(options));

/** One reply, as OpenLayers reads a layer. */
export async function openLayers(options) {
  const reply = replies(options)(0, options.features);
  const { Peer } = FORMATS[options.format];
  return measure(options.features, async () => new Peer().readFeatures(await reply.text()));
}
