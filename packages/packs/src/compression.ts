const through = (bytes: Uint8Array<ArrayBuffer>, stream: CompressionStream | DecompressionStream) => {
  const writer = stream.writable.getWriter();
  // A fault shows on the reading side.
  Promise.all([writer.write(bytes), writer.close()]).catch(() => {});
  return stream.readable;
};

export async function deflate(bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(
    await new Response(through(bytes, new CompressionStream('deflate-raw'))).arrayBuffer(),
  );
}

/** Undefined as soon as it gives more than `most` bytes. Throws if they are damaged. */
export async function inflate(
  bytes: Uint8Array<ArrayBuffer>,
  format: CompressionFormat,
  most: number,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const reader = through(bytes, new DecompressionStream(format)).getReader();
  const chunks: Uint8Array[] = [];
  for (let length = 0; length <= most;) {
    const { done, value } = await reader.read();
    if (done) return joined(chunks);
    chunks.push(value);
    length += value.length;
  }
  await reader.cancel();
  return undefined;
}

export function joined(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  return whole;
}
