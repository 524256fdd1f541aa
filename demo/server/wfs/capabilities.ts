import { ABSTRACT, TITLE, xmlReply, type Reply } from '../protocol';
import { tag, textTag } from '../xml';
import { OUTPUT_FORMATS } from './get-feature';
import { defaultSrs, namespaces, PREFIX, VERSIONS, type WfsContext } from './versions';

const OPERATIONS = ['GetCapabilities', 'DescribeFeatureType', 'GetFeature', 'Transaction'];

export function wfsCapabilities(context: WfsContext): Reply {
  const { version } = context;
  const declared = namespaces(version);
  return xmlReply(
    tag(
      version === '1.0.0' ? 'WFS_Capabilities' : 'wfs:WFS_Capabilities',
      { version, xmlns: declared['xmlns:wfs'], ...declared },
      version === '1.0.0' ? firstVersionService(context) : owsService(context),
      featureTypes(context),
    ),
  );
}

function firstVersionService({ url }: WfsContext): string[] {
  const methods = ['Get', 'Post'].map((method) =>
    tag('DCPType', {}, tag('HTTP', {}, tag(method, { onlineResource: url }))),
  );
  const formats = tag('ResultFormat', {}, tag('GML2', {}), tag('GML3', {}), tag('JSON', {}), tag('CSV', {}));
  const operations = OPERATIONS.map((name) => tag(name, {}, name === 'GetFeature' ? formats : '', methods));
  return [
    tag('Service', {}, textTag('Name', 'WFS'), textTag('Title', TITLE), textTag('Abstract', ABSTRACT)),
    tag('Capability', {}, tag('Request', {}, operations)),
  ];
}

function owsService({ version, url, maxFeatures }: WfsContext): string[] {
  const isLatest = version === '2.0.0';
  const parameter = (name: string, allowed: string[]) => {
    const values = allowed.map((value) => textTag('ows:Value', value));
    return tag('ows:Parameter', { name }, isLatest ? tag('ows:AllowedValues', {}, values) : values);
  };
  const constraint = (name: string, value: string | number) =>
    isLatest
      ? tag('ows:Constraint', { name }, tag('ows:NoValues', {}), textTag('ows:DefaultValue', value))
      : '';
  const methods = ['ows:Get', 'ows:Post'].map((method) => tag(method, { 'xlink:href': url }));
  const details: Record<string, string[]> = {
    GetCapabilities: [parameter('AcceptVersions', Object.keys(VERSIONS))],
    GetFeature: [
      parameter('resultType', ['results', 'hits']),
      parameter('outputFormat', Object.keys(OUTPUT_FORMATS)),
      constraint('CountDefault', maxFeatures),
    ],
  };
  return [
    tag(
      'ows:ServiceIdentification',
      {},
      textTag('ows:Title', TITLE),
      textTag('ows:Abstract', ABSTRACT),
      textTag('ows:ServiceType', 'WFS'),
      textTag('ows:ServiceTypeVersion', version),
    ),
    tag(
      'ows:OperationsMetadata',
      {},
      OPERATIONS.map((name) =>
        tag('ows:Operation', { name }, tag('ows:DCP', {}, tag('ows:HTTP', {}, methods)), details[name] ?? []),
      ),
      constraint('ImplementsTransactionalWFS', 'TRUE'),
      constraint('ImplementsResultPaging', 'TRUE'),
    ),
  ];
}

function featureTypes({ version, tables }: WfsContext): string {
  const actions = ['Query', 'Insert', 'Update', 'Delete'].map((action) =>
    version === '1.0.0' ? tag(action, {}) : textTag('Operation', action),
  );
  const types = Object.values(tables).map((table) =>
    tag(
      'FeatureType',
      {},
      textTag('Name', `${PREFIX}:${table.name}`),
      textTag('Title', table.definition.title ?? table.name),
      version === '1.0.0'
        ? textTag('SRS', `EPSG:${table.definition.epsg}`)
        : textTag(version === '1.1.0' ? 'DefaultSRS' : 'DefaultCRS', defaultSrs(table, version).name),
    ),
  );
  return tag('FeatureTypeList', {}, version === '2.0.0' ? '' : tag('Operations', {}, actions), types);
}
