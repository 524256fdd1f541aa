export { sameCrs } from '@offline/core';
export { answersUnreadably, missingLayer, preflightFindings, reachFindings } from './check';
export {
  crsUrn,
  isNorthFirst,
  mostlyOverlap,
  normalizeCrs,
  shareWithin,
  swapAxes,
  type AxisOrder,
} from './crs';
export { exceptionOf, type ServiceException } from './exception';
export { readImage, type Image } from './image';
export { byUpperCaseName, checkRequestOptions, demand, givenParameters, oneOf } from './options';
export type { Reply } from './reply-error';
export { request, type Fetch, type RequestOptions } from './request';
export { sampleTile } from './sample-tile';
export { decodeText, excerpt } from './text';
export { mostImageBytes, tileRequests, type TileRequest } from './tile-request';
export { encodeQuery, serviceUrl, type Parameters, type ServiceUrl } from './url';
export {
  child,
  children,
  descendants,
  escapeBareAmpersands,
  escapeXml,
  parseXml,
  textOf,
  xmlReader,
  type XmlElement,
} from './xml';
export { cdata, element, writeXml, type XmlContent, type XmlNode } from './write-xml';
