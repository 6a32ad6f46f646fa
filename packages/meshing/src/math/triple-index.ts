/** Numbers triples of 32-bit integers from 0, in the order that they are first added. */
export class TripleIndex {
  count = 0;
  /** The triples, three values to an index. Adding may replace the array. */
  triples: Int32Array;
  /** An open-addressed table of indices plus one. */
  private slots: Int32Array;

  constructor(expected = 256) {
    const capacity = 1 << (32 - Math.clz32(expected));
    this.triples = new Int32Array(3 * capacity);
    this.slots = new Int32Array(2 * capacity);
  }

  /** The index of a triple, or -1. */
  find(i: number, j: number, k: number): number {
    return this.slots[this.slotOf(i, j, k)] - 1;
  }

  /** The index of a triple, which is the old `count` if it is new. */
  add(i: number, j: number, k: number): number {
    if (3 * this.count === this.triples.length) this.grow();
    const slot = this.slotOf(i, j, k);
    if (this.slots[slot] === 0) {
      this.triples[3 * this.count] = i;
      this.triples[3 * this.count + 1] = j;
      this.triples[3 * this.count + 2] = k;
      this.slots[slot] = ++this.count;
    }
    return this.slots[slot] - 1;
  }

  private slotOf(i: number, j: number, k: number): number {
    const { slots, triples } = this;
    const mask = slots.length - 1;
    let hash = Math.imul(Math.imul(Math.imul(i, 0x9e3779b1) ^ j, 0x85ebca6b) ^ k, 0xc2b2ae35);
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * (slots[slot] - 1);
      if (at < 0 || (triples[at] === i && triples[at + 1] === j && triples[at + 2] === k)) return slot;
    }
  }

  private grow(): void {
    const old = this.triples;
    this.triples = new Int32Array(2 * old.length);
    this.triples.set(old);
    this.slots = new Int32Array(2 * this.slots.length);
    for (let index = 0; index < this.count; index++) {
      this.slots[this.slotOf(old[3 * index], old[3 * index + 1], old[3 * index + 2])] = index + 1;
    }
  }
}
