import { Heap } from "../../src/heap.ts";
import { assemble } from "./instrument.ts";

/** One byte of the shadow memory says whether this many bytes of the heap are in a live allocation. */
const GRANULE = 16;
const PAGE = 65536;
/** The gap on each side of an allocation is as large as the allocation, within these bytes. */
const [LEAST_GAP, MOST_GAP] = [256, 4096];
/** The addresses below the first allocation in which the thread pool keeps its state. */
const POOL = [64, 1024];
/** How many freed allocations are kept from reuse, so that a stale address is seen to be one. */
const QUARANTINE = 256;

// In WebAssembly, since a call to JavaScript for each load would be many times slower.
const CHECKER = assemble(`(module
  (import "env" "shadow" (memory 1))
  (import "env" "refuse" (func $refuse (param i32 i32)))
  (func (export "check") (param $address i32) (param $bytes i32) (local $at i32)
    (if (i32.eqz (local.get $bytes)) (then (return)))
    (local.set $at (i32.div_u (local.get $address) (i32.const ${GRANULE})))
    (loop $next
      (if (i32.eqz (i32.load8_u (local.get $at))) (then (call $refuse (local.get $address) (local.get $bytes))))
      (local.set $at (i32.add (local.get $at) (i32.const 1)))
      (br_if $next
        (i32.lt_u (i32.mul (local.get $at) (i32.const ${GRANULE})) (i32.add (local.get $address) (local.get $bytes)))))))`);

/** A heap with gaps between its allocations, whose `check` throws at an access that is not within a live one. */
export class CheckedHeap extends Heap {
  #shadow = new WebAssembly.Memory({ initial: 2 ** 32 / GRANULE / PAGE });
  #live = new Uint8Array(this.#shadow.buffer).fill(1, ...POOL.map((address) => address / GRANULE));
  #blocks = new Map();
  #freed = [];

  check = new WebAssembly.Instance(CHECKER, {
    env: { shadow: this.#shadow, refuse: (address, bytes) => this.#refuse(address >>> 0, bytes) },
  }).exports.check;

  allocate(bytes) {
    const size = Math.ceil(bytes / GRANULE) * GRANULE;
    const gap = Math.min(Math.max(size, LEAST_GAP), MOST_GAP);
    const start = this.#uncounted(() => super.allocate(size + 2 * gap));
    const address = start + gap;
    this.#blocks.set(address, { start, address, size });
    this.#live.fill(1, address / GRANULE, (address + size) / GRANULE);
    this.used += size;
    return address;
  }

  free(address) {
    if (address === 0) return;
    const block = this.#blocks.get(address);
    if (!block) throw new RangeError(`Address ${address} is not allocated, so it cannot be freed.`);
    this.#blocks.delete(address);
    this.#live.fill(0, address / GRANULE, (address + block.size) / GRANULE);
    this.used -= block.size;
    if (this.#freed.push(block) > QUARANTINE) this.#uncounted(() => super.free(this.#freed.shift().start));
  }

  /** Keeps gaps and the quarantine out of `used`. */
  #uncounted(change) {
    const { used } = this;
    const result = change();
    this.used = used;
    return result;
  }

  #refuse(at, bytes) {
    const distance = ({ address, size }) => Math.max(address - at, at - address - size, 0);
    const [nearest] = [...this.#blocks.values(), ...this.#freed].sort((a, b) => distance(a) - distance(b));
    const state = this.#freed.includes(nearest) ? "a freed" : "an";
    const place = nearest ? `, at offset ${at - nearest.address} of ${state} allocation of ${nearest.size} bytes` : "";
    throw new RangeError(`A kernel touched ${bytes} bytes at address ${at}${place}.`);
  }
}

/** Starts a module that `instrument` has made, on a checked heap of its own. */
export function startChecked(module) {
  const heap = new CheckedHeap();
  const imports = { env: { memory: heap.memory }, shadow: { check: heap.check } };
  return { heap, functions: new WebAssembly.Instance(module, imports).exports };
}
