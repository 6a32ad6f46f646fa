/** Expands one block to fill `out` exactly, or throws. */
export type Decompress = (block: Uint8Array, out: Uint8Array) => Promise<void> | void;

function streamOf(block: Uint8Array): ReadableStream<Uint8Array<ArrayBuffer>> {
  let at = 0;
  // In small pieces, so that no more is expanded than is asked for.
  return new ReadableStream({
    pull(controller) {
      if (at < block.length) controller.enqueue(block.slice(at, at + 16_384));
      else controller.close();
      at += 16_384;
    },
  });
}

async function drain(stream: ReadableStream<Uint8Array>, out: Uint8Array): Promise<void> {
  const reader = stream.getReader();
  let filled = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    if (filled + chunk.value.length > out.length) {
      await reader.cancel();
      throw new RangeError("it is longer than declared");
    }
    out.set(chunk.value, filled);
    filled += chunk.value.length;
  }
  if (filled < out.length) throw new RangeError("it is shorter than declared");
}

/** LZ4's block format: runs of literal bytes, each followed by a copy from earlier in the output. */
function expandLz4(block: Uint8Array, out: Uint8Array): void {
  let at = 0;
  let filled = 0;
  const readLength = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more && at < block.length; more = block[at++] === 255) length += block[at];
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = readLength(token >> 4);
    if (at + literals > block.length || filled + literals > out.length) throw new RangeError("a run passes its end");
    out.set(block.subarray(at, at + literals), filled);
    at += literals;
    filled += literals;
    if (at === block.length) break;
    const distance = block[at] + 256 * block[at + 1];
    at += 2;
    const end = filled + 4 + readLength(token & 15);
    if (!(distance > 0 && distance <= filled && end <= out.length)) throw new RangeError("a copy lies outside it");
    for (; filled < end; filled++) out[filled] = out[filled - distance];
  }
  if (filled < out.length) throw new RangeError("it is shorter than declared");
}

type Xz = Pick<typeof import("xz-decompress"), "XzReadableStream">;

async function expandXz(block: Uint8Array, out: Uint8Array): Promise<void> {
  // The package is CommonJS, so where its exports appear depends on who loads it.
  const xz: Xz & { default?: Xz } = await import("xz-decompress");
  const { XzReadableStream } = xz.default ?? xz;
  await drain(new XzReadableStream(streamOf(block)), out);
}

export function decompressorFor(compressor: string): Decompress | undefined {
  if (/zlib/i.test(compressor))
    return (block, out) => drain(streamOf(block).pipeThrough(new DecompressionStream("deflate")), out);
  if (/lz4/i.test(compressor)) return expandLz4;
  return /lzma/i.test(compressor) ? expandXz : undefined;
}
