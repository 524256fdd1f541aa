import { OfflineError, type PackedArea, type PackedLayer } from '@offline/core';
import CRC32 from 'crc-32';

export const MANIFEST = 'manifest.json';
export const FORMAT = 'offline-maps-pack';
export const VERSION = 1;
/** Each file is held in memory whole. */
export const MOST_FILE_BYTES = 2 ** 28;

/** The first file of a pack. The others follow in its order. */
export interface Manifest {
  readonly format: typeof FORMAT;
  readonly version: number;
  readonly area: PackedArea;
  readonly layers: readonly (PackedLayer & { readonly files: readonly ListedFile[] })[];
}

export interface ListedFile {
  readonly name: string;
  readonly size: number;
  readonly crc32: number;
}

/** A layer's own name may hold anything, so its folder goes by its place in the list. */
export const pathOf = (layer: number, file: string): string => `layer-${layer + 1}/${file}`;

/** ZIP's own checksum. Unlike `crypto.subtle`, it is there on plain HTTP too. */
export const checksum = (bytes: Uint8Array): number => CRC32.buf(bytes) >>> 0;

export const notAPack = () =>
  new OfflineError('bad-reply', 'This file is not a pack, or it has been zipped anew.');
export const damaged = (what: string) =>
  new OfflineError('bad-reply', `The pack is damaged: ${what}. Copy it again, or make it again.`);

export function parseManifest(bytes: Uint8Array): Manifest {
  let manifest: Manifest | null;
  try {
    manifest = JSON.parse(new TextDecoder().decode(bytes)) as Manifest | null;
  } catch {
    throw notAPack();
  }
  if (manifest?.format !== FORMAT) throw notAPack();
  const { version, area, layers } = manifest;
  if (version > VERSION) {
    throw new OfflineError(
      'newer-format',
      `The pack has version ${version}, and this app reads ${VERSION}. Update the app.`,
    );
  }
  const isList = (value: unknown): boolean => Array.isArray(value);
  const isFile = (file: ListedFile | null) =>
    typeof file?.name === 'string' &&
    Number.isInteger(file.size) &&
    file.size > 0 &&
    file.size <= MOST_FILE_BYTES;
  const isLayer = (layer: Manifest['layers'][number] | null) =>
    typeof layer?.name === 'string' &&
    layer.updatedAt > 0 &&
    isList(layer.files) &&
    layer.files.every(isFile);
  const hasLayers =
    isList(layers) && layers.every(isLayer) && new Set(layers.map(({ name }) => name)).size === layers.length;
  if (version !== VERSION || !area || !hasLayers) throw damaged('its manifest is not as it must be');
  return manifest;
}
