import {
  attachmentSource,
  OfflineError,
  warnOfUnknownOptions,
  type AttachmentSource,
  type ListedAttachment,
} from '@offline/core';
import {
  checkRequestOptions,
  decodeText,
  demand,
  excerpt,
  oneOf,
  request,
  serviceUrl,
  type Fetch,
  type Parameters,
  type RequestOptions,
} from '@offline/ogc';
import pLimit from 'p-limit';
import { markedName, readMarkedName } from './file-names';
import { blameService, isRefusal, uploadTimeout } from './uploads';

export interface AttachmentServerOptions {
  /** The address that `{layer}/{key}/attachments` follows. Its parameters, such as a token, go with every request. */
  readonly url: string | URL;
  /** The layer's name or number on that server. */
  readonly layer: string | number;
  /** `origo` by default. `arcgis` has no groups. */
  readonly format?: 'origo' | 'arcgis';
  /** For credentials, tokens and tests. */
  readonly fetch?: Fetch;
  /** Milliseconds of silence after which a request is given up; 60,000 by default. An upload gets more, by its size. */
  readonly timeout?: number;
}

/** What is read of the replies. Any of it may be missing or of another type. */
interface ServerReply {
  readonly error?: ServerError;
  readonly attachmentInfos?: readonly Info[];
  readonly attachmentGroups?: readonly { parentObjectId?: unknown; attachmentInfos?: readonly Info[] }[];
  readonly exceededTransferLimit?: boolean;
  readonly addAttachmentResult?: Result;
  readonly deleteAttachmentResults?: readonly Result[];
}
type Info = Partial<Record<'id' | 'name' | 'contentType' | 'size' | 'group' | 'object', unknown>> | null;
type ServerError = { readonly code?: number; readonly message?: string; readonly description?: string };
type Result = {
  readonly objectId?: unknown;
  readonly success?: boolean;
  readonly error?: ServerError;
} | null;

/** Up to this many features are asked for one by one. Origo's server walks the whole layer to list more. */
const FEW_KEYS = 30;
const KEYS_PER_QUERY = 100;
const LISTS_AT_ONCE = 4;
const DEFAULT_GROUP = 'default';

/** Attachments on a server that speaks Origo's or ArcGIS's protocol. It makes no request until it is used. */
export function attachmentServer(options: AttachmentServerOptions): AttachmentSource {
  const service = serviceUrl(options?.url, ['F']);
  const { layer, fetch, timeout } = options;
  demand(
    ['string', 'number'].includes(typeof layer) && layer !== '',
    'layer',
    "the layer's name or number",
    layer,
  );
  const hasGroups = oneOf('format', options.format, ['origo', 'arcgis']) !== 'arcgis';
  checkRequestOptions(options);
  warnOfUnknownOptions('attachmentServer()', options, ['url', 'layer', 'format', 'fetch', 'timeout']);

  function address(path: readonly string[], parameters: Parameters = {}): string {
    const tail = [`${layer}`, ...path].map(segment).join('/');
    return service.with(parameters).replace(/\/?(?=\?|$)/, () => `/${tail}`);
  }

  async function ask(url: string, more: RequestOptions): Promise<ServerReply> {
    const text = decodeText(await request(url, { fetch, timeout, fresh: true, ...more }));
    const reply = parseObject(text);
    if (!reply)
      throw new OfflineError('bad-reply', `the attachment server did not answer in JSON: ${excerpt(text)}`);
    if (!reply.error) return reply;
    const { code: status = 400 } = reply.error;
    throw new OfflineError(status >= 500 || status === 429 ? 'server-error' : 'refused', refusalIn(reply), {
      status,
    });
  }

  async function listOne(key: string, signal: AbortSignal): Promise<ListedAttachment[]> {
    if (isDots(key)) return [];
    const reply = await ask(address([key, 'attachments'], { f: 'json' }), { signal });
    const infos = Object.keys(reply).length === 0 ? [] : reply.attachmentInfos;
    if (!isList(infos))
      throw new OfflineError('bad-reply', 'the attachment server sent no "attachmentInfos".');
    return infos.map((info) => toListed(key, info));
  }

  /** Undefined where the server cannot list several features in one reply. */
  async function listLayer(signal: AbortSignal): Promise<ListedAttachment[] | undefined> {
    const { attachmentInfos: infos } = await ask(address(['attachments', '']), { signal });
    if (!isList(infos) || infos.some((info) => textOf(info?.object) === undefined)) return undefined;
    return infos.map((info) => toListed(textOf(info!.object)!, info));
  }

  async function query(
    keys: readonly string[],
    signal: AbortSignal,
  ): Promise<ListedAttachment[] | undefined> {
    const url = address(['queryAttachments'], { objectIds: keys.join(), f: 'json' });
    const { attachmentGroups: groups, exceededTransferLimit } = await ask(url, { signal });
    if (!isList(groups) || exceededTransferLimit) return undefined;
    return groups.flatMap(({ parentObjectId, attachmentInfos = [] }) =>
      attachmentInfos.map((info) => toListed(textOf(parentObjectId) ?? '', info)),
    );
  }

  async function listSome(keys: readonly string[], signal: AbortSignal): Promise<ListedAttachment[]> {
    const atOnce = keys.length > FEW_KEYS && (hasGroups ? listLayer(signal) : query(keys, signal));
    const listed =
      atOnce && (await atOnce.catch((error: unknown) => void (isRefusal(error) || blameService(error))));
    if (listed) return listed;
    const limit = pLimit(LISTS_AT_ONCE);
    return (await limit.map(keys, (key) => listOne(key, signal)).finally(() => limit.clearQueue())).flat();
  }

  return attachmentSource({
    server: service.origin,

    async list(keys, { signal }) {
      const size = hasGroups ? keys.length : KEYS_PER_QUERY;
      const lists = [];
      for (let at = 0; at < keys.length; at += size)
        lists.push(await listSome(keys.slice(at, at + size), signal));
      return lists.flat();
    },

    async get({ key, serverId, size, type: listedType }, { signal, maxBytes }) {
      const { bytes, type } = await request(address([key, 'attachments', serverId]), {
        fetch,
        timeout,
        signal,
        maxBytes,
        fresh: true,
        // A stored web page is told from a login page by its size.
        isData: (reply) => reply.bytes.byteLength === size,
      });
      return new Blob([bytes], { type: listedType ?? type });
    },

    async add({ key, id, name, group = DEFAULT_GROUP, blob }, { signal }) {
      // Origo's server makes a folder of each.
      if (isDots(key) || (hasGroups && /[/\\\0]|^\./.test(group)))
        throw new OfflineError('refused', `Key "${key}" or group "${group}" cannot be part of a path.`);
      const body = new FormData();
      if (hasGroups) body.append('group', group);
      body.append('f', 'json');
      body.append('attachment', blob, markedName(name, id));
      const more = { signal, body, timeout: uploadTimeout(blob.size, timeout) };
      const { addAttachmentResult: result } = await ask(address([key, 'addAttachment']), more).catch(
        unlessMisaddressed,
      );
      if (result?.success === false) throw new OfflineError('refused', refusalIn(result));
      if (!result)
        throw new OfflineError('bad-reply', 'the attachment server did not say whether it took the file.');
    },

    // Always a POST: on Origo's server a GET of this address deletes all of the feature's files.
    async remove({ key, serverId }, { signal }) {
      const text = new URLSearchParams({ attachmentIds: serverId, f: 'json' }).toString();
      const body = { type: 'application/x-www-form-urlencoded', text };
      const more = { signal, body, fetch: withoutRedirects(fetch) };
      const { deleteAttachmentResults: results } = await ask(address([key, 'deleteAttachments']), more).catch(
        unlessMisaddressed,
      );
      const result = isList(results)
        ? results.find((each) => textOf(each?.objectId) === serverId)
        : undefined;
      if (result?.success === false) throw new OfflineError('refused', refusalIn(result));
      return result?.success === true;
    },
  });
}

/** A redirect would turn the POST into that GET. */
const withoutRedirects =
  (fetch: Fetch = (...call) => globalThis.fetch(...call)): Fetch =>
  (url, init) =>
    fetch(url, { ...init, redirect: 'error' });

function unlessMisaddressed(error: unknown): never {
  if (isRefusal(error) && [404, 405, 410].includes(error.status ?? 0)) blameService(error);
  throw error;
}

/** No escape keeps these from being read as steps in a path. */
const isDots = (text: string) => /^\.\.?$/.test(text);
const segment = (text: string) =>
  encodeURIComponent(new TextDecoder().decode(new TextEncoder().encode(text)));
const isList = <T>(value: readonly T[] | undefined): value is readonly T[] => Array.isArray(value);
const textOf = (value: unknown) =>
  typeof value === 'string' || typeof value === 'number' ? `${value}` : undefined;

function parseObject(text: string): ServerReply | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value && !Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function refusalIn({ error }: { readonly error?: ServerError }): string {
  const words = textOf(error?.description ?? error?.message ?? error);
  return `The attachment server refused it${words ? `: ${excerpt(words)}` : ', and gave no reason.'}`;
}

function toListed(key: string, info: Info): ListedAttachment {
  const serverId = textOf(info?.id);
  if (!info || !serverId)
    throw new OfflineError('bad-reply', 'the attachment server listed a file without an id.');
  const size = Number(textOf(info.size) || NaN);
  return {
    key,
    serverId,
    ...readMarkedName(textOf(info.name) ?? serverId),
    type: textOf(info.contentType),
    size: size >= 0 ? size : undefined,
    group: textOf(info.group),
  };
}
