import { toOfflineError, type ErrorCode } from './errors';

/** One thing that `layer.check()` looked at. */
export interface Finding {
  readonly topic:
    | 'reachable'
    | 'layer'
    | 'crs'
    | 'format'
    | 'download'
    | 'changes'
    | 'ids'
    | 'values'
    | 'transactions'
    | 'filter'
    | 'cors'
    | 'store';
  /** `warning`: the layer can be used, with the limit that the message states. */
  readonly level: 'ok' | 'warning' | 'error';
  readonly message: string;
}

export interface CheckReport {
  /** No finding is an error. */
  readonly ok: boolean;
  readonly findings: readonly Finding[];
}

/** Runs a layer's checks. A fault becomes a finding; only the caller's own abort rejects. */
export async function runCheck(
  layer: string,
  signal: AbortSignal | undefined,
  look: (findings: Finding[]) => Promise<void>,
): Promise<CheckReport> {
  const findings: Finding[] = [];
  try {
    await look(findings);
  } catch (thrown) {
    signal?.throwIfAborted();
    const error = toOfflineError(thrown, layer);
    findings.push({
      topic: TOPIC_OF_FAULT[error.code] ?? 'reachable',
      level: 'error',
      message: error.message,
    });
  }
  return { ok: findings.every(({ level }) => level !== 'error'), findings };
}

const TOPIC_OF_FAULT: Partial<Record<ErrorCode, Finding['topic']>> = {
  'invalid-option': 'layer',
  'not-found': 'layer',
  unsupported: 'layer',
  'layer-mismatch': 'store',
  'storage-failed': 'store',
};
