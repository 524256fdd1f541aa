import type { Archive, ByteRange } from './archive';

/** Bytes that no one wants are cheaper than a request, up to here. */
const MOST_GAP = 16 * 2 ** 10;
/** What a dropped connection can cost. */
const MOST_BYTES = 2 * 2 ** 20;

interface Span {
  readonly offset: number;
  length: number;
  bytes?: Promise<ArrayBuffer>;
}

/** Some ranges of an archive, fetched in few requests, each when one of its ranges is first asked for. */
export class JoinedRanges {
  readonly #spans: Span[] = [];

  constructor(
    private readonly archive: Archive,
    ranges: readonly ByteRange[],
  ) {
    for (const { offset, length } of [...ranges].sort((a, b) => a.offset - b.offset)) {
      const last = this.#spans.at(-1);
      const isNear =
        last && offset <= last.offset + last.length + MOST_GAP && offset + length <= last.offset + MOST_BYTES;
      if (isNear) last.length = Math.max(last.length, offset + length - last.offset);
      else this.#spans.push({ offset, length });
    }
  }

  async read({ offset, length }: ByteRange, signal: AbortSignal): Promise<ArrayBuffer> {
    const span = this.#spans.find(
      (span) => span.offset <= offset && offset + length <= span.offset + span.length,
    );
    if (!span) return this.archive.read({ offset, length }, signal);
    span.bytes ??= this.archive.read(span, signal).catch((error: unknown) => {
      span.bytes = undefined;
      throw error;
    });
    return (await span.bytes).slice(offset - span.offset, offset - span.offset + length);
  }
}
