/** A binary heap of nodes, least key first, in which a node's key can change. */
export class NodeQueue {
  size = 0;
  readonly #nodes: Int32Array;
  readonly #slots: Int32Array;
  readonly #keys: Float64Array;

  constructor(nodeCount: number) {
    this.#nodes = new Int32Array(nodeCount);
    this.#slots = new Int32Array(nodeCount).fill(-1);
    this.#keys = new Float64Array(nodeCount);
  }

  set(node: number, key: number): void {
    this.#keys[node] = key;
    this.#settle(node, this.#slots[node] < 0 ? this.size++ : this.#slots[node]);
  }

  get first(): number {
    return this.#nodes[0];
  }

  remove(node: number): void {
    const last = this.#nodes[--this.size];
    if (last !== node) this.#settle(last, this.#slots[node]);
    this.#slots[node] = -1;
  }

  #settle(node: number, start: number): void {
    const nodes = this.#nodes;
    const slots = this.#slots;
    const keys = this.#keys;
    for (let slot = start; ; ) {
      let next = (slot - 1) >> 1;
      if (slot === 0 || keys[nodes[next]] < keys[node]) {
        next = 2 * slot + 1;
        if (next + 1 < this.size && keys[nodes[next + 1]] < keys[nodes[next]]) next++;
        if (next >= this.size || keys[nodes[next]] >= keys[node]) {
          nodes[slot] = node;
          slots[node] = slot;
          return;
        }
      }
      nodes[slot] = nodes[next];
      slots[nodes[slot]] = slot;
      slot = next;
    }
  }
}
