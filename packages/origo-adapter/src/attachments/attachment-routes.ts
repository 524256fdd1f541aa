// Origo's attachment client is private. It is given an address that leads nowhere, and is answered from the store.

import { OfflineError, type Attachment, type FeatureLayer } from '@offline/core';
import type Layer from 'ol/layer/Layer.js';
import type { App } from '../app';
import type { LayerConfig } from '../config/config';
import { addressOf, jsonReply, routeFetch } from '../fetch-routes';
import { showFile } from './show-file';

const SCHEME = 'offline-attachment:';
/** Origo's info window waits for the list. After this long it gets the stored one. */
const PATIENCE = 3000;
/** A server that did not answer is left alone for this long. */
const REST = 30_000;

let routes = 0;

/** Makes the layer's form, links and pictures use the store. */
export function routeAttachments(
  app: App,
  config: LayerConfig,
  olLayer: Layer,
  declared: () => Promise<FeatureLayer>,
): void {
  if (!config.attachments?.url) return;
  const url = `${SCHEME}//layer-${++routes}/`;
  // With whole ids, since a new feature has no key yet.
  olLayer.set('attachments', {
    ...config.attachments,
    url,
    foreignKey: undefined,
    stripLayerNameFromId: false,
  });
  const [firstGroup] = config.attachments.groups ?? [];
  let silentSince = -Infinity;

  async function list(stored: FeatureLayer, featureId: string): Promise<Attachment[]> {
    if (navigator.onLine && Date.now() - silentSince > REST) {
      try {
        return await stored.attachments(featureId, {
          fromServer: true,
          signal: AbortSignal.timeout(PATIENCE),
        });
      } catch {
        silentSince = Date.now();
      }
    }
    return stored.attachments(featureId);
  }

  async function answer(address: URL, body: unknown): Promise<object> {
    const [featureId, call] = stepsOf(address);
    const stored = await declared();
    if (body instanceof URLSearchParams) {
      await stored.detach(featureId, decodeURIComponent(body.get('attachmentIds') ?? ''));
      return {};
    }
    if (call === 'addAttachment' && body instanceof FormData) {
      const [file, group] = [body.get('attachment'), (body.get('group') ?? undefined) as string | undefined];
      // Origo posts also when the user has picked no file.
      const objectId = file instanceof File && (await stored.attach(featureId, file, { group }));
      return { addAttachmentResult: { objectId } };
    }
    const attachmentInfos = (await list(stored, featureId)).map(({ id, name, group = firstGroup?.name }) => ({
      id: encodeURIComponent(id),
      name: asText(name),
      group,
    }));
    return { attachmentInfos };
  }

  /** Origo shows what is thrown, as HTML. */
  function refuse(error: unknown): never {
    const isTooLarge = error instanceof OfflineError && error.code === 'limit-exceeded';
    const text = asText(isTooLarge ? app.texts.t('fileTooLarge') : app.notices.sentenceFor(error));
    throw Object.assign(new Error(text, { cause: error }), { name: '' });
  }

  routeFetch(
    (address, init) =>
      address.href.startsWith(url) ? answer(address, init?.body).then(jsonReply, refuse) : undefined,
    app.signal,
  );
  followLinks(app, url, declared);
}

function stepsOf({ href }: URL): [featureId: string, call: string, id: string] {
  const [featureId = '', call = '', id = ''] = href
    .replace(/\?.*/, '')
    .split('/')
    .slice(4)
    .map(decodeURIComponent);
  return [featureId, call, id];
}

/**
 * Origo joins names with `;` and writes them into HTML, but also into plain dialogs, so an entity would not do.
 * A word joiner keeps `<` and `&` from starting anything, and the others give way to marks that look the same.
 */
export function asText(name: string): string {
  return name
    .replace(/[<&]/g, '$&\u2060')
    .replaceAll(';', '\u037e')
    .replaceAll('"', '”')
    .replaceAll("'", '’');
}

/** Links and pictures do not go through `fetch`. */
function followLinks(app: App, url: string, declared: () => Promise<FeatureLayer>): void {
  const { root, notices, texts, signal } = app;
  const lent = new Map<Element, string>();

  async function lend(element: Element): Promise<void> {
    const [featureId, , id] = stepsOf(addressOf(element.getAttribute('src')!)!);
    element.removeAttribute('src');
    const stored = await declared();
    const blob = await stored.attachment(featureId, id, { fromServer: true }).catch(() => undefined);
    if (!blob) return element.replaceWith(texts.t('fileNotHere'));
    lent.set(element, URL.createObjectURL(blob));
    element.setAttribute('src', lent.get(element)!);
  }

  /** Origo may show an element again, so it gets its address back. */
  const addresses = new WeakMap<Element, string>();
  function renew(): void {
    for (const [element, objectUrl] of lent) {
      if (element.isConnected) continue;
      URL.revokeObjectURL(objectUrl);
      element.setAttribute('src', addresses.get(element)!);
      lent.delete(element);
    }
    for (const element of root.querySelectorAll(`[src^="${url}"]`)) {
      addresses.set(element, element.getAttribute('src')!);
      lend(element).catch((error: unknown) => notices.fault(error));
    }
  }
  const observer = new MutationObserver(renew);
  observer.observe(root, { childList: true, subtree: true });
  signal.addEventListener('abort', () => observer.disconnect());

  const open = notices.attempt(async (href: string) => {
    const [featureId, , id] = stepsOf(addressOf(href)!);
    await showFile(app, await declared(), featureId, id);
  });
  function onClick(event: MouseEvent): void {
    const link = (event.target as Element).closest(`a[href^="${url}"]`);
    if (!link) return;
    event.preventDefault();
    event.stopPropagation();
    void open(link.getAttribute('href')!);
  }
  root.addEventListener('click', onClick, { capture: true, signal });
}
