const PHOTO_TYPES = ['image/jpeg', 'image/png', 'image/webp'];
const QUALITY = 0.85;

/** The photo, upright and of the same type, with no side longer than `longestSide`. Any other file is kept as it is. */
export async function downscale(file: Blob, longestSide: number): Promise<Blob> {
  if (!PHOTO_TYPES.includes(file.type)) return file;
  let image: ImageBitmap | undefined;
  try {
    // Decoding turns the pixels as the EXIF orientation says.
    image = await createImageBitmap(file);
    const scale = longestSide / Math.max(image.width, image.height);
    if (scale >= 1) return file;
    const scaled = (side: number) => Math.max(1, Math.round(side * scale));
    const canvas = new OffscreenCanvas(scaled(image.width), scaled(image.height));
    const context = canvas.getContext('2d')!;
    context.imageSmoothingQuality = 'high';
    context.drawImage(image, 0, 0, canvas.width, canvas.height);
    const small = await canvas.convertToBlob({ type: file.type, quality: QUALITY });
    // Safari gives PNG for a type that it cannot write.
    if (small.type !== file.type || small.size >= file.size) return file;
    const exif = file.type === 'image/jpeg' && (await uprightExif(file));
    return exif ? new Blob([small.slice(0, 2), exif, small.slice(2)], { type: small.type }) : small;
  } catch {
    return file;
  } finally {
    image?.close();
  }
}

const APP1 = 0xffe1;
const EXIF = 0x45786966;
const ORIENTATION = 0x0112;
/** Each segment before the picture holds at most 64 kB, and EXIF is among the first. */
const HEAD_BYTES = 2 ** 18;

/** A JPEG's EXIF segment, which tells when and where it was taken, changed to say that it needs no turning. */
async function uprightExif(jpeg: Blob): Promise<ArrayBuffer | undefined> {
  const head = new DataView(await jpeg.slice(0, HEAD_BYTES).arrayBuffer());
  try {
    for (let at = 2; head.getUint8(at) === 0xff; at += 2 + head.getUint16(at + 2)) {
      if (head.getUint16(at) !== APP1 || head.getUint32(at + 4) !== EXIF) continue;
      const segment = head.buffer.slice(at, at + 2 + head.getUint16(at + 2));
      const tiff = new DataView(segment, 10);
      const littleEndian = tiff.getUint8(0) === 0x49;
      const directory = tiff.getUint32(4, littleEndian);
      for (let index = 0; index < tiff.getUint16(directory, littleEndian); index++) {
        const tag = directory + 2 + index * 12;
        if (tiff.getUint16(tag, littleEndian) === ORIENTATION) tiff.setUint16(tag + 8, 1, littleEndian);
      }
      return segment;
    }
  } catch {
    // It has none, or one that points outside itself.
  }
  return undefined;
}
