const PAGE = 65536;
const ALIGNMENT = 16;
/** The first bytes stay unused, so that address 0 can mean "none" and threads have a fixed place to meet. */
const FIRST_ADDRESS = 1024;
/** WebAssembly addresses 4 GiB; the last page stays free so that no end address wraps to 0. */
export const MAXIMUM_PAGES = 65535;

type HeapArray = Float32Array | Float64Array | Int32Array | Uint32Array | Uint8Array;

/**
 * A WebAssembly memory with an allocator. Kernels never allocate; they are handed addresses from here.
 * Growing replaces the views, so read them from the heap after any allocation.
 */
export class Heap {
  readonly memory: WebAssembly.Memory;
  u8!: Uint8Array;
  i32!: Int32Array;
  u32!: Uint32Array;
  f32!: Float32Array;
  f64!: Float64Array;
  /** Bytes in live allocations. */
  used = 0;
  readonly #sizes = new Map<number, number>();
  /** Free ranges below `#top`, in order of address and never adjacent. */
  readonly #holes: { start: number; end: number }[] = [];
  #top = FIRST_ADDRESS;

  constructor(memory: WebAssembly.Memory = new WebAssembly.Memory({ initial: 4 })) {
    this.memory = memory;
    this.#makeViews();
  }

  /** The address of `bytes` zeroed bytes, aligned for SIMD. */
  allocate(bytes: number): number {
    const size = Math.max(1, Math.ceil(bytes / ALIGNMENT)) * ALIGNMENT;
    const address = this.#takeHole(size) ?? this.#takeTop(size);
    this.#sizes.set(address, size);
    this.used += size;
    this.u8.fill(0, address, address + size);
    return address;
  }

  /** The address of a new copy of `values`. */
  store(values: HeapArray): number {
    const address = this.allocate(values.byteLength);
    this.u8.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), address);
    return address;
  }

  /** Frees an allocation. Address 0 is ignored. */
  free(address: number): void {
    if (address === 0) return;
    const size = this.#sizes.get(address);
    if (size === undefined) throw new RangeError(`Address ${address} is not allocated, so it cannot be freed.`);
    this.#sizes.delete(address);
    this.used -= size;
    const holes = this.#holes;
    const hole = { start: address, end: address + size };
    let index = holes.findIndex((other) => other.start > address);
    if (index < 0) index = holes.length;
    if (holes[index]?.start === hole.end) hole.end = holes.splice(index, 1)[0].end;
    if (holes[index - 1]?.end === hole.start) hole.start = holes.splice(--index, 1)[0].start;
    if (hole.end === this.#top) this.#top = hole.start;
    else holes.splice(index, 0, hole);
  }

  #takeHole(size: number): number | undefined {
    const index = this.#holes.findIndex((hole) => hole.end - hole.start >= size);
    if (index < 0) return undefined;
    const hole = this.#holes[index];
    hole.start += size;
    if (hole.start === hole.end) this.#holes.splice(index, 1);
    return hole.start - size;
  }

  #takeTop(size: number): number {
    const pages = this.u8.length / PAGE;
    const needed = Math.ceil((this.#top + size) / PAGE);
    if (needed > pages) {
      try {
        this.memory.grow(Math.max(needed, Math.min(Math.ceil(pages * 1.25), MAXIMUM_PAGES)) - pages);
      } catch (cause) {
        const megabytes = (bytes: number): number => Math.ceil(bytes / 2 ** 20);
        throw new RangeError(
          `Out of WebAssembly memory: ${megabytes(size)} MB more are needed beside the ${megabytes(this.used)} MB in use. Use fewer elements.`,
          { cause },
        );
      }
      this.#makeViews();
    }
    this.#top += size;
    return this.#top - size;
  }

  #makeViews(): void {
    const { buffer } = this.memory;
    this.u8 = new Uint8Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.u32 = new Uint32Array(buffer);
    this.f32 = new Float32Array(buffer);
    this.f64 = new Float64Array(buffer);
  }
}

/** The allocations of one owner, freed together. */
export class Arena {
  readonly heap: Heap;
  readonly #addresses: number[] = [];

  constructor(heap: Heap) {
    this.heap = heap;
  }

  allocate(bytes: number): number {
    return this.#keep(this.heap.allocate(bytes));
  }

  store(values: HeapArray): number {
    return this.#keep(this.heap.store(values));
  }

  dispose(): void {
    for (const address of this.#addresses.splice(0).reverse()) this.heap.free(address);
  }

  #keep(address: number): number {
    this.#addresses.push(address);
    return address;
  }
}
