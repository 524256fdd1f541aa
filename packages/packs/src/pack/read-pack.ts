import { OfflineError, type Bookmark, type OpenPack } from '@offline/core';
import { checksum, damaged, MANIFEST, notAPack, parseManifest, pathOf, type Manifest } from './manifest';
import type { OpenBytes } from './pack-bytes';
import { ZipCursor } from './zip-cursor';

/** The faults of a file that is not what its manifest says. */
const MISMATCHES = ['bad-reply', 'incomplete', 'limit-exceeded'];

/** Reads the manifest, and leaves the rest to be asked for. */
export async function readPack(open: OpenBytes): Promise<OpenPack & Manifest> {
  const first = new ZipCursor(open(0), 0);
  const { manifest, edition } = await readManifest(first);
  const listed = manifest.layers.flatMap(({ files }, layer) =>
    files.map((file) => ({ ...file, path: pathOf(layer, file.name) })),
  );

  async function wasReplaced(): Promise<boolean> {
    const again = new ZipCursor(open(0), 0);
    return readManifest(again)
      .then(
        (now) => now.edition !== edition,
        () => false,
      )
      .finally(() => again.close());
  }

  async function* filesFrom(bookmark: Bookmark | undefined) {
    if (bookmark) first.close();
    const cursor = bookmark ? new ZipCursor(open(bookmark.offset), bookmark.offset) : first;
    try {
      for (let files = bookmark?.files ?? 0; files < listed.length;) {
        const { name, path, size, crc32 } = listed[files++]!;
        const header = await cursor.header();
        if (header?.file.name !== path) throw damaged(`${path} is not where it should be`);
        const bytes = await cursor.body(header, size);
        if (bytes.length !== size || checksum(bytes) !== crc32)
          throw damaged(`${path} has the wrong checksum`);
        const end = { files, offset: cursor.offset };
        // The last file would make the area complete.
        if (files === listed.length) await cursor.finish(files);
        yield { name, bytes, end };
      }
    } catch (cause) {
      cursor.close();
      if (!MISMATCHES.includes((cause as OfflineError).code) || !(await wasReplaced())) throw cause;
      throw new OfflineError(
        'incomplete',
        'The pack was replaced by another while it was being read. Import it again.',
        { cause },
      );
    } finally {
      cursor.close();
    }
  }
  return { ...manifest, edition, filesFrom };
}

async function readManifest(cursor: ZipCursor): Promise<{ manifest: Manifest; edition: string }> {
  const header = await cursor.header();
  if (header?.file.name !== MANIFEST) throw notAPack();
  const bytes = await cursor.body(header, header.file.originalSize!);
  if (checksum(bytes) !== header.crc32) throw damaged('its manifest has the wrong checksum');
  return { manifest: parseManifest(bytes), edition: `${header.crc32}-${bytes.length}` };
}
