import { excerpt } from './text';

/** What a ServiceExceptionReport or an OWS ExceptionReport says. */
export interface ServiceException {
  readonly kind: 'service-exception';
  readonly code?: string;
  readonly locator?: string;
  /** The server's own words. */
  readonly text: string;
}

const COMMENT_OR_CDATA = /<!--[^]*?(?:-->|$)|<!\[CDATA\[([^]*?)(?:\]\]>|$)/g;
const FIRST_EXCEPTION = /<(?:[\w.-]+:)?(?:Service)?Exception\s([^<]*)/;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const unescaped = (text: string) =>
  text.replace(
    /&(?:(amp|lt|gt|quot|apos)|#(\d{1,6}|x[\da-fA-F]{1,5}));/g,
    (_, name?: string, code?: string) => (name ? ENTITIES[name]! : String.fromCodePoint(Number(`0${code}`))),
  );

/**
 * Reads a report whose root element has this name. Undefined if it is cut off.
 * Only its words and two attributes are needed, and an app with plain tiles should not ship an XML parser for them.
 */
export function parseException(document: string, root: string): ServiceException | undefined {
  const markup = document.replace(COMMENT_OR_CDATA, (_, data = '') =>
    (data as string).replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`),
  );
  const lastTag = markup.slice(markup.lastIndexOf('<'));
  const [, closing, name, selfClosing] = /^<(\/?)(?:[\w.-]+:)?(\w+)(?:\s[^<>]*?)?(\/?)>/.exec(lastTag) ?? [];
  if (name !== root || !(closing || selfClosing)) return undefined;

  const attributes = FIRST_EXCEPTION.exec(markup)?.[1] ?? '';
  const attribute = (wanted: string) => {
    const [, , value] = new RegExp(`(?:^|\\s)${wanted}\\s*=\\s*(["'])([^]*?)\\1`).exec(attributes) ?? [];
    return value && unescaped(value);
  };
  const code = attribute('exceptionCode') ?? attribute('code');
  // Twice, since GeoServer escapes a database's message before it writes it.
  const words = unescaped(unescaped(markup.replace(/<(?:[^<>"]|"[^<"]*")*>/g, ' ')));
  const text = excerpt(words.trim(), 1000) || code || 'no reason given';
  return { kind: 'service-exception', code, locator: attribute('locator'), text };
}

/** The exception report behind an error from `request`, if there was one. */
export function exceptionOf(error: unknown): ServiceException | undefined {
  const cause = (error as { cause?: Partial<ServiceException> } | undefined)?.cause;
  return cause?.kind === 'service-exception' ? (cause as ServiceException) : undefined;
}
