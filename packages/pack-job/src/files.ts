import { open, readFile, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

/** Origo allows comments in index.json, and Windows editors a byte-order mark. */
export function parseJson(text: string, name: string): unknown {
  const plain = text.replace(/^\uFEFF/, '').replace(/("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g, '$1');
  try {
    return JSON.parse(plain);
  } catch (cause) {
    throw new Error(`${name} is not JSON: ${(cause as Error).message}`, { cause });
  }
}

/** Undefined if the file is missing or cannot be read as JSON. */
export const readJsonIfThere = <T>(path: string): Promise<T | undefined> =>
  readFile(path, 'utf8')
    .then((text) => JSON.parse(text) as T)
    .catch(() => undefined);

/** A web server sees the old file or the new one, and the new one only if `check` has passed it. */
export async function replaceFile(
  path: string,
  content: AsyncIterable<Uint8Array> | readonly string[],
  check?: (draft: string) => Promise<void>,
): Promise<void> {
  const draft = join(dirname(path), `.${basename(path)}.part`);
  try {
    const file = await open(draft, 'w');
    try {
      for await (const chunk of content) await file.appendFile(chunk);
      await file.sync();
    } finally {
      await file.close();
    }
    await check?.(draft);
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}
