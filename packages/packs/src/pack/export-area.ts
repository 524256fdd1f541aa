import { OfflineError, packArea, warnOfUnknownOptions, type OfflineTiles } from '@offline/core';
import { demand } from '@offline/ogc';
import { deflate } from '../compression';
import { checksum, FORMAT, MANIFEST, pathOf, VERSION, type ListedFile, type Manifest } from './manifest';

export interface ExportOptions {
  /** The area's id on the devices; by default its id here. A later pack with the same id updates that area. */
  readonly id?: string;
}

/** So much from the middle of a file shows whether compressing pays. For images it does not. */
const SAMPLE_BYTES = 2 ** 15;
const WORTH_COMPRESSING = 0.8;

/** A complete area as a ZIP file: its tiles, legends, schemas and the server's features, but no edits. */
export async function exportArea(
  offline: Pick<OfflineTiles, 'areas'>,
  areaId: string,
  options: ExportOptions = {},
): Promise<ReadableStream<Uint8Array<ArrayBuffer>>> {
  warnOfUnknownOptions('exportArea()', options, ['id']);
  const { area, layers } = await packArea(offline, areaId);
  const { id = area.id } = options;
  demand(typeof id === 'string' && id !== '', 'id', 'a text', id);

  // The manifest comes first, so that a pack can be checked as it arrives. That costs a first reading here.
  const listed: Manifest['layers'][number][] = [];
  for (const each of layers) {
    const files: ListedFile[] = [];
    for await (const { name, bytes } of each.files())
      files.push({ name, size: bytes.length, crc32: checksum(bytes) });
    listed.push({ ...each.layer, files });
  }
  const manifest: Manifest = { format: FORMAT, version: VERSION, area: { ...area, id }, layers: listed };

  async function* contents(): AsyncGenerator<ZipFile> {
    const text = new TextEncoder().encode(JSON.stringify(manifest));
    yield { path: MANIFEST, bytes: text, crc32: checksum(text) };
    for (const [index, { name: layer, files }] of listed.entries()) {
      const changed = () =>
        new OfflineError('incomplete', 'it changed during the export. Export it again.', { layer });
      let count = 0;
      for await (const { name, bytes } of layers[index]!.files()) {
        const crc32 = checksum(bytes);
        if (crc32 !== files[count++]?.crc32) throw changed();
        yield { path: pathOf(index, name), bytes, crc32 };
      }
      if (count < files.length) throw changed();
    }
  }
  // Dated by its data, so that the same area always gives the same bytes.
  return zipped(contents(), new Date(Math.max(...listed.map(({ updatedAt }) => updatedAt))));
}

interface ZipFile {
  readonly path: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly crc32: number;
}

/** Reads a file only when the stream's reader is ready for it. */
export async function zipped(files: AsyncIterator<ZipFile>, lastModDate: Date) {
  // Loaded only now, since most apps only import.
  const { ZipWriter, Uint8ArrayReader } = await import('@zip.js/zip.js/lib/zip-core-custom.js');
  let output!: ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>;
  const sink = new WritableStream<Uint8Array<ArrayBuffer>>({ write: (chunk) => output.enqueue(chunk) });
  // With no data descriptors, each file's size stands before it.
  const zip = new ZipWriter(sink, {
    lastModDate,
    dataDescriptor: false,
    extendedTimestamp: false,
    useWebWorkers: false,
  });

  return new ReadableStream<Uint8Array<ArrayBuffer>>({
    start: (controller) => void (output = controller),
    async pull() {
      const next = await files.next();
      if (next.done) return zip.close().then(() => output.close());
      const { path, bytes, crc32 } = next.value;
      const sample = bytes
        .subarray(Math.max(0, (bytes.length - SAMPLE_BYTES) >> 1))
        .subarray(0, SAMPLE_BYTES);
      const compresses = (await deflate(sample)).length < WORTH_COMPRESSING * sample.length;
      await zip.add(path, new Uint8ArrayReader(compresses ? await deflate(bytes) : bytes), {
        passThrough: true,
        compressionMethod: compresses ? 8 : 0,
        uncompressedSize: bytes.length,
        crc32,
      });
    },
    cancel: async () => void (await files.return?.()),
  });
}
