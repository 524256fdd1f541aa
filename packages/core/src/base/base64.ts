/** A multiple of three, so that the pieces join without padding. */
const PIECE = 3 * 2 ** 12;

export function toBase64(bytes: ArrayBuffer): string {
  let text = '';
  for (let start = 0; start < bytes.byteLength; start += PIECE) {
    const piece = new Uint8Array(bytes.slice(start, start + PIECE));
    text += btoa(String.fromCharCode.apply(null, piece as unknown as number[]));
  }
  return text;
}

/** Undefined if the text is not base64. */
export function fromBase64(text: string): ArrayBuffer | undefined {
  try {
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length);
    for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
    return bytes.buffer;
  } catch {
    return undefined;
  }
}
