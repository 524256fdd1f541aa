// Origo's search, feature info and attachments are private, but each looks up the global `fetch` when it asks.

/** Answers a request of Origo's, or returns undefined to leave it to the next route and then the network. */
export type Route = (url: URL, init: RequestInit | undefined) => Promise<Response> | undefined;

const routes = new Set<Route>();
let pagesFetch: typeof fetch | undefined;

/** The page's `fetch` without the routes, for a route or a source that must reach the server itself. */
export const networkFetch: typeof fetch = (input, init) => (pagesFetch ?? fetch)(input, init);

/** Lets `route` see each `fetch` of an address, until `signal` aborts. */
export function routeFetch(route: Route, signal: AbortSignal): void {
  routes.add(route);
  signal.addEventListener('abort', () => routes.delete(route));
  if (pagesFetch) return;
  // The wrapper stays for good, since the page may have put another around it since.
  pagesFetch = globalThis.fetch.bind(globalThis);
  globalThis.fetch = (input, init) => answerTo(input, init) ?? networkFetch(input, init);
}

function answerTo(input: RequestInfo | URL, init: RequestInit | undefined): Promise<Response> | undefined {
  const url = input instanceof Request ? undefined : addressOf(input);
  if (!url) return undefined;
  for (const route of routes) {
    const answer = route(url, init);
    if (answer) return answer;
  }
  return undefined;
}

/** As `fetch` reads it. Undefined if it is no address. */
export function addressOf(url: string | URL): URL | undefined {
  try {
    return new URL(url, globalThis.document?.baseURI);
  } catch {
    return undefined;
  }
}

export function jsonReply(value: unknown): Response {
  return new Response(JSON.stringify(value), { headers: { 'content-type': 'application/json' } });
}
