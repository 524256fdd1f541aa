import { OfflineError, type ErrorCode } from '@offline/core';
import { parseException } from './exception';
import { decodeText, excerpt } from './text';

export interface Reply {
  readonly status: number;
  readonly bytes: ArrayBuffer;
  /** The media type that the server claims, in lower case and without parameters. */
  readonly type: string;
  readonly charset?: string;
}

const LOGIN_PAGE = /<form|password|(log|sign)[ _-]?(in|on)\b|logga in|anmeld|saml|oauth|openid|authenticat/i;
/** Narrow on purpose: a database error may quote any column name or value. */
const ACCESS_DENIED =
  /^[^"'(]*\b(access (is )?denied|(un|not )authori[sz]ed|(authentication|login|token) (is )?(required|expired)|(invalid|expired) (token|credentials)|session (has )?expired|cannot access .* (as anonymous|with the current privileges))/i;
/** 498 and 499 are ArcGIS's for a token that is wrong or missing; 419 and 440 say that a session has ended. */
const SIGN_IN_STATUS = [401, 403, 407, 419, 440, 498, 499, 511];
const BAD_TOKEN = /\b((invalid|expired|missing)[ _]token|token[ _](is |has )?(required|expired|invalid))\b/i;
/** A refusal that is neither XML nor HTML is no longer than this. */
const NOTICE_BYTES = 1024;
/** What may come before the first `<` of XML or HTML: white space, a byte-order mark, the zeros of UTF-16. */
const BEFORE_MARKUP = [0x20, 0x0a, 0x0d, 0x09, 0xef, 0xbb, 0xbf, 0xff, 0xfe, 0];
const HEAD_BYTES = 4096;
export const ERROR_BYTES = 262_144;

/** The error that a reply stands for, if any. Many servers send theirs with status 200. */
export function replyError(reply: Reply, response: Response, url: string): OfflineError | undefined {
  const { ok, status } = response;
  const textUpTo = (length: number) => decodeText({ ...reply, bytes: reply.bytes.slice(0, length) });
  const isMarkup = new Uint8Array(reply.bytes).find((byte) => !BEFORE_MARKUP.includes(byte)) === 0x3c;
  const asksForToken =
    !isMarkup && reply.bytes.byteLength <= NOTICE_BYTES && isTokenNotice(decodeText(reply));
  if (ok && !isMarkup && !asksForToken) return undefined;

  const root =
    /<(?:[\w.-]+:)?([a-z][\w.-]*)/i.exec(textUpTo(HEAD_BYTES).replace(/<!--[^]*?(-->|$)/g, ''))?.[1] ?? '';
  const isPage = /^(html|head|body|meta|title|script|form|div|h1|p)$/i.test(root);
  const isReport = /Exception(Report)?$/.test(root);
  if (ok && !isPage && !isReport && !asksForToken) return undefined;

  const text = textUpTo(ERROR_BYTES);
  const exception = isReport ? parseException(text, root) : undefined;
  const words = exception?.text ?? excerpt(text.replace(/<(script|style)[^]*?(<\/\1>|$)|<[^<>]*>/gi, ' '));
  const fail = (code: ErrorCode, what: string) =>
    new OfflineError(code, `${what}${words ? `: ${words}` : '.'}`, {
      status,
      retryAfter: retryAfter(response.headers.get('retry-after')),
      cause: exception,
    });
  const answered = `${url.replace(/\?.*/, '')} answered with`;

  if (SIGN_IN_STATUS.includes(status))
    return fail('sign-in-needed', `sign in first. ${answered} status ${status}`);
  if (status >= 500 || status === 429 || status === 408)
    return fail('server-error', `${answered} status ${status}`);
  if (exception) {
    const code = ACCESS_DENIED.test(exception.text) ? 'sign-in-needed' : 'refused';
    return fail(code, `the server refused the request${exception.code ? ` (${exception.code})` : ''}`);
  }
  if (asksForToken || (isPage && BAD_TOKEN.test(words)))
    return fail('sign-in-needed', `sign in first. ${answered} a refusal of the token`);
  if (!ok) return fail('refused', `${answered} status ${status}`);
  if (isReport) return fail('bad-reply', `${answered} a broken exception report`);
  return response.redirected || LOGIN_PAGE.test(text)
    ? fail('sign-in-needed', `sign in first. ${answered} a login page`)
    : fail('bad-reply', `${answered} a web page in place of data`);
}

/** ArcGIS and OAuth gateways say so in JSON or plain text, often with status 200. Data that quotes the words is no notice. */
function isTokenNotice(text: string): boolean {
  if (!/^\s*[{[]/.test(text)) return /^[\w\s.:()-]+$/.test(text) && BAD_TOKEN.test(text);
  try {
    const { error } = JSON.parse(text) as { error?: { code?: unknown } };
    return SIGN_IN_STATUS.includes(Number(error?.code)) || BAD_TOKEN.test(JSON.stringify(error ?? ''));
  } catch {
    return false;
  }
}

function retryAfter(header: string | null): number | undefined {
  if (!header) return undefined;
  const wait = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}
