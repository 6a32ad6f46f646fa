import { type Arena, ChunkRecord, type ModelRecord } from "@pliant/kernels";

/** How many batches of four tets a thread takes at a time. */
export const CHUNK_BATCHES = 64;

/**
 * Cuts the batches into chunks, and colours them so that no two of one colour share a node. Threads can then add
 * their forces to the nodes at once, and each node gets its terms in the same order however many threads there are.
 *
 * @param lanes The tet in each lane of each batch that a step takes, or -1.
 */
export function storeChunks(arena: Arena, model: ModelRecord, lanes: Int32Array, tets: Uint32Array): void {
  const count = Math.ceil(lanes.length / 4 / CHUNK_BATCHES);
  const first = arena.allocate(count * ChunkRecord.size);
  const chunk = new ChunkRecord(arena.heap, first);
  const colours: number[][] = [];
  // A bit for each colour that has reached a node. Beyond the 32 of these, each chunk gets a colour of its own.
  const reached = new Int32Array(model.nodeCount);
  for (let index = 0; index < count; index++, chunk.address += ChunkRecord.size) {
    chunk.index = index;
    chunk.first = index * CHUNK_BATCHES;
    chunk.end = Math.min(chunk.first + CHUNK_BATCHES, lanes.length / 4);
    const own = lanes.subarray(4 * chunk.first, 4 * chunk.end).filter((tet) => tet >= 0);
    let taken = 0;
    for (const tet of own) for (let corner = 0; corner < 4; corner++) taken |= reached[tets[4 * tet + corner]];
    const free = ~taken & (taken + 1);
    for (const tet of own) for (let corner = 0; corner < 4; corner++) reached[tets[4 * tet + corner]] |= free;
    const colour = free ? 31 - Math.clz32(free) : colours.length;
    colours[colour] ??= [];
    colours[colour].push(chunk.address);
  }
  const starts = new Int32Array(colours.length + 1);
  for (const [colour, chunks] of colours.entries()) starts[colour + 1] = starts[colour] + chunks.length;
  model.colourCount = colours.length;
  model.colourStarts = arena.store(starts);
  model.chunks = arena.store(Uint32Array.from(colours.flat()));
}
