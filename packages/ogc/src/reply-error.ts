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
/** What may come before the first `<` of XML or HTML: white space, a byte-order mark, the zeros of UTF-16. */
const BEFORE_MARKUP = [0x20, 0x0a, 0x0d, 0x09, 0xef, 0xbb, 0xbf, 0xff, 0xfe, 0];
const HEAD_BYTES = 4096;
const ERROR_BYTES = 262_144;

/** The error that a reply stands for, if any. Many servers send theirs with status 200. */
export function replyError(reply: Reply, response: Response, url: string): OfflineError | undefined {
  const { ok, status } = response;
  const textUpTo = (length: number) => decodeText({ ...reply, bytes: reply.bytes.slice(0, length) });
  const isMarkup = new Uint8Array(reply.bytes).find((byte) => !BEFORE_MARKUP.includes(byte)) === 0x3c;
  if (ok && !isMarkup) return undefined;

  const root =
    /<(?:[\w.-]+:)?([a-z][\w.-]*)/i.exec(textUpTo(HEAD_BYTES).replace(/<!--[^]*?(-->|$)/g, ''))?.[1] ?? '';
  const isPage = /^(html|head|body|meta|title|script|form|div|h1|p)$/i.test(root);
  const isReport = /Exception(Report)?$/.test(root);
  if (ok && !isPage && !isReport) return undefined;

  const text = textUpTo(ERROR_BYTES);
  const exception = isReport ? parseException(text) : undefined;
  const words = exception?.text ?? excerpt(text.replace(/<(script|style)[^]*?(<\/\1>|$)|<[^<>]*>/gi, ' '));
  const fail = (code: ErrorCode, what: string) =>
    new OfflineError(code, `${what}${words ? `: ${words}` : '.'}`, {
      status,
      retryAfter: retryAfter(response.headers.get('retry-after')),
      cause: exception,
    });
  const answered = `${url.replace(/\?.*/, '')} answered with`;

  if ([401, 403, 407, 511].includes(status))
    return fail('sign-in-needed', `sign in first. ${answered} status ${status}`);
  if (status >= 500 || status === 429 || status === 408)
    return fail('server-error', `${answered} status ${status}`);
  if (exception) {
    const code = ACCESS_DENIED.test(exception.text) ? 'sign-in-needed' : 'refused';
    return fail(code, `the server refused the request${exception.code ? ` (${exception.code})` : ''}`);
  }
  if (!ok) return fail('refused', `${answered} status ${status}`);
  if (isReport) return fail('bad-reply', `${answered} a broken exception report`);
  return response.redirected || LOGIN_PAGE.test(text)
    ? fail('sign-in-needed', `sign in first. ${answered} a login page`)
    : fail('bad-reply', `${answered} a web page in place of data`);
}

function retryAfter(header: string | null): number | undefined {
  if (!header) return undefined;
  const wait = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}
