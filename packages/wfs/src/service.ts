import { OfflineError, type RequestContext } from '@offline/core';
import {
  encodeQuery,
  exceptionOf,
  request,
  serviceUrl,
  type Parameters,
  type Reply,
  type RequestOptions,
  type ServiceUrl,
} from '@offline/ogc';
import type { WfsSchema } from './details';
import { isRefusal, serviceFault } from './faults';
import type { ServiceOptions, Version, WfsOptions } from './options';
import type { Filter } from './read/filter';

export interface Service {
  readonly url: ServiceUrl;
  readonly requestOptions: RequestOptions;
  ask(parameters: Parameters, signal?: AbortSignal, method?: 'get' | 'post'): Promise<Reply>;
  postXml(xml: string, version: Version, signal: AbortSignal): Promise<Reply>;
}

/** A layer as the user configured it, in one sync or download. */
export interface Source extends RequestContext {
  readonly service: Service;
  readonly options: WfsOptions;
  readonly filter?: Filter;
}

/** One call on a described layer. */
export interface Call extends Source {
  readonly schema: WfsSchema;
  readonly signal: AbortSignal;
  /** The caller asks only whether features are there, so their values need no second reading. */
  readonly onlyPresence?: boolean;
}

/** Left in a pasted URL, these would cut or reshape every reply. */
const REQUEST_PARAMETERS =
  `ACCEPTVERSIONS SECTIONS TYPENAME TYPENAMES OUTPUTFORMAT SRSNAME BBOX MAXFEATURES COUNT
  STARTINDEX RESULTTYPE PROPERTYNAME SORTBY FEATUREID RESOURCEID FILTER CQL_FILTER EXP_FILTER EXCEPTIONS
  FORMAT_OPTIONS GEOMETRYNAME`.split(/\s+/);

/** Common proxies refuse a URL of 4 to 8 kB. */
const MAX_URL_LENGTH = 4000;

/** A read that core makes again after a passing fault. A refusal is an answer, so it is thrown at once. */
export async function repeating<T>({ repeat }: Source, read: () => Promise<T>): Promise<T> {
  if (!repeat) return read();
  const answer = await repeat(() =>
    read().then(
      (value) => ({ value }),
      (refusal: unknown) => {
        if (!isRefusal(refusal)) throw refusal;
        if (serviceFault(exceptionOf(refusal)?.text ?? '') !== 'server-error') return { refusal };
        throw new OfflineError('server-error', refusal.message, { cause: refusal });
      },
    ),
  );
  if ('refusal' in answer) throw answer.refusal;
  return answer.value;
}

/** A strict server refuses a layer's prefix unless it is bound. */
export function binding(
  service: Service,
  version: Version,
  typeName: string,
  namespace?: string,
): Parameters {
  const prefix = /^(.+):/.exec(typeName)?.[1];
  const [name, separator] = version === '2.0.0' ? ['NAMESPACES', ','] : ['NAMESPACE', '='];
  if (!prefix || !namespace || version === '1.0.0' || service.url.pasted.has(name)) return {};
  return { [name]: `xmlns(${prefix}${separator}${namespace})` };
}

export function connect(options: ServiceOptions): Service {
  const url = serviceUrl(options.url, REQUEST_PARAMETERS);
  const { fetch, timeout, maxReplyBytes } = options;
  const requestOptions = { fetch, timeout, maxBytes: maxReplyBytes, fresh: true };

  return {
    url,
    requestOptions,
    ask(parameters, signal, method) {
      const all = { SERVICE: 'WFS', ...parameters };
      const get = url.with(all);
      if (method === 'get' || (!method && get.length <= MAX_URL_LENGTH)) {
        return request(get, { ...requestOptions, signal });
      }
      const body = { type: 'application/x-www-form-urlencoded', text: encodeQuery(all) };
      return request(url.with({}), { ...requestOptions, signal, body });
    },
    postXml(text, version, signal) {
      // Without REQUEST in the URL, which some servers take to mean that the body is not to be read.
      const body = { type: 'text/xml; charset=UTF-8', text };
      return request(url.with({ SERVICE: 'WFS', VERSION: version }), { ...requestOptions, signal, body });
    },
  };
}
