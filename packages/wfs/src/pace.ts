import { OfflineError, timeSlicer } from '@offline/core';
import { xmlReader, type XmlElement } from '@offline/ogc';

const SLICE_MS = 10;
const PIECE_LENGTH = 16_384;

/** Await the result often in a long loop. It hands the thread back whenever a slice of time is used up. */
export function pacer(signal?: AbortSignal): () => Promise<void> {
  const breathe = timeSlicer(SLICE_MS);
  return async () => {
    await breathe();
    if (signal?.aborted) throw new OfflineError('cancelled', 'the request was cancelled.');
  };
}

export const nextTask = async (): Promise<void> => timeSlicer(0)();

export async function readXml(
  text: string,
  signal?: AbortSignal,
  take?: Parameters<typeof xmlReader>[0],
): Promise<XmlElement> {
  const reader = xmlReader(take);
  const pause = pacer(signal);
  const xml = text.trimStart();
  for (let start = 0; start < xml.length; start += PIECE_LENGTH) {
    reader.write(xml.slice(start, start + PIECE_LENGTH));
    await pause();
  }
  return reader.end();
}
