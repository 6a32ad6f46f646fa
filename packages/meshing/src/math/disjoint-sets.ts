/** Groups of the integers below `count` that can be joined. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count).fill(-1);
  }

  /** The member that stands for the group of `item`. */
  find(item: number): number {
    const { parents } = this;
    let root = item;
    while (parents[root] >= 0) root = parents[root];
    for (let at = item; at !== root; ) {
      const next = parents[at];
      parents[at] = root;
      at = next;
    }
    return root;
  }

  /** Returns whether the two were apart. */
  join(a: number, b: number): boolean {
    const first = this.find(a);
    const second = this.find(b);
    if (first !== second) this.parents[Math.max(first, second)] = Math.min(first, second);
    return first !== second;
  }
}
