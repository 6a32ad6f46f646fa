import type { VolumeMesh } from "@pliant/core-mesh";

/** What a body takes of WebAssembly's memory for each tet: about this much, and never under half of it. */
const BYTES_PER_TET = 750;
const ADDRESSABLE_BYTES = 2 ** 32;

const megabytes = (bytes: number): number => Math.ceil(bytes / 2 ** 20);

/** Runs `make`, which builds a body of `mesh`. If memory cannot hold that, the error says how much it needs. */
export function withinMemory<Made>(mesh: VolumeMesh, bytesInUse: number, make: () => Made): Made {
  const bytes = BYTES_PER_TET * mesh.elementCount * (mesh.kind === "hex" ? 6 : 1);
  const refusal = (cause?: unknown): RangeError =>
    new RangeError(
      `A body of ${mesh.elementCount} elements needs about ${megabytes(bytes)} MB, and memory cannot hold that beside the ${megabytes(bytesInUse)} MB that this world uses. Use fewer elements.`,
      { cause },
    );
  if (bytesInUse + bytes / 2 > ADDRESSABLE_BYTES) throw refusal();
  try {
    return make();
  } catch (error) {
    throw error instanceof RangeError && /WebAssembly memory|allocation failed/.test(error.message)
      ? refusal(error)
      : error;
  }
}
