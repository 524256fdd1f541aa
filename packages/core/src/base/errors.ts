export type ErrorCode =
  /** An option or argument is wrong. The message names it. */
  | 'invalid-option'
  /** An edit holds a field or value that the layer cannot store. */
  | 'invalid-value'
  /** No such feature, edit, area or layer. */
  | 'not-found'
  | 'read-only'
  /** A filter, geometry or CRS that the server or this library cannot handle. */
  | 'unsupported'
  /** No answer at all. In a browser a CORS refusal looks the same. */
  | 'offline'
  | 'timeout'
  /** Status 401 or 403, or a login page in place of the reply. */
  | 'sign-in-needed'
  /** Status 5xx or 429: worth trying again. */
  | 'server-error'
  /** The server understood and said no: an exception report, or another 4xx status. */
  | 'refused'
  /** The server refused the size of a block. */
  | 'block-too-large'
  /** Not what was asked for: cut off, malformed or of another kind. */
  | 'bad-reply'
  /** A read ended, but it could not be proven that nothing is missing. */
  | 'incomplete'
  | 'limit-exceeded'
  /** An edit waits for another one, such as a child for a parent that is set aside. */
  | 'blocked'
  | 'unsynced-edits'
  /** The stored data was saved with another grid or CRS, or came from another database. */
  | 'layer-mismatch'
  | 'newer-format'
  | 'storage-full'
  | 'storage-failed'
  | 'cancelled'
  | 'closed';

export interface ErrorDetails {
  readonly layer?: string;
  /** The field of an `invalid-value`. */
  readonly field?: string;
  /** The HTTP status of the reply. */
  readonly status?: number;
  /** Milliseconds that the server asked the client to wait. */
  readonly retryAfter?: number;
  /** The option of `sync()` by which the user can say that what the server shows is right. */
  readonly overrule?: 'acceptEmpty' | 'acceptSource';
  readonly cause?: unknown;
}

export class OfflineError extends Error {
  override readonly name = 'OfflineError';
  readonly code: ErrorCode;
  readonly layer?: string;
  readonly field?: string;
  readonly status?: number;
  readonly retryAfter?: number;
  readonly overrule?: ErrorDetails['overrule'];

  constructor(
    code: ErrorCode,
    message: string,
    { layer, field, status, retryAfter, overrule, cause }: ErrorDetails = {},
  ) {
    super(maskSecrets(layer === undefined ? message : `Layer "${layer}": ${message}`), { cause });
    this.code = code;
    this.layer = layer;
    this.field = field;
    this.status = status;
    this.retryAfter = retryAfter;
    this.overrule = overrule;
  }
}

const SECRET_PARAMETER =
  /((?:[?&;]|%3F|%26)[\w.-]{0,40}?(?:token|key|secret|pass|pwd|auth|sig|session|ticket|jwt|credential)[\w.-]{0,40}(?:=|%3D))[^&\s"'<>]+/gi;
const USER_INFO = /(:\/\/)[^/\s@]{1,500}@/g;

/** Messages end up in logs and screenshots, so they never carry a token or password. */
function maskSecrets(text: string): string {
  return text.replace(SECRET_PARAMETER, '$1***').replace(USER_INFO, '$1***@');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Goes by name, since an app can hold both the ESM and the CommonJS copy of this class. */
export function isOfflineError(error: unknown): error is OfflineError {
  return error instanceof Error && error.name === 'OfflineError';
}

/** Turns whatever a source or store threw into a library error that names the layer. */
export function toOfflineError(error: unknown, layer?: string): OfflineError {
  if (!isOfflineError(error)) {
    return new OfflineError(codeOfForeign(error), messageOf(error), { layer, cause: error });
  }
  if (error.layer !== undefined || layer === undefined) return error;
  const { code, message, field, status, retryAfter, overrule, cause } = error;
  return new OfflineError(code, message, { layer, field, status, retryAfter, overrule, cause });
}

function codeOfForeign(error: unknown): ErrorCode {
  if (!(error instanceof Error)) return 'bad-reply';
  if (error.name === 'AbortError') return 'cancelled';
  if (error.name === 'TimeoutError') return 'timeout';
  // How fetch reports a dead network in Chromium, Node, Firefox and Safari.
  if (error.name === 'TypeError' && /failed to fetch|fetch failed|network|load failed/i.test(error.message)) {
    return 'offline';
  }
  return 'bad-reply';
}

/** Whether the same request may succeed later with nothing changed on this side. */
export function isTransient({ code }: OfflineError): boolean {
  return code === 'offline' || code === 'timeout' || code === 'server-error' || code === 'bad-reply';
}

/** For a message, where the text "50" must not pass for the number. */
export function quoted(value: unknown): string {
  return typeof value === 'string' ? `"${value}"` : String(value);
}

export function invalidOption(option: string, problem: string, layer?: string): OfflineError {
  return new OfflineError('invalid-option', `option "${option}" ${problem}.`, { layer });
}
