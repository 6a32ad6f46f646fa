import { limits } from "./limits.ts";
import type { Scanner } from "./scanner.ts";

/** Numbers a file's nodes or elements from 0, whatever numbers the file gives them. */
export class TagIndex {
  count = 0;
  private first = 0;
  /** Made only once the tags stop counting up by one. */
  private scattered?: Map<number, number>;
  private readonly item: string;

  constructor(item: "node" | "element") {
    this.item = item;
  }

  add(tag: number, scanner: Scanner): void {
    const limit = this.item === "node" ? limits.nodes : limits.cells;
    if (this.count >= limit) scanner.fail(`there are more ${this.item}s than the limit of ${limit}.`);
    if (this.count === 0) this.first = tag;
    if (!this.scattered && tag !== this.first + this.count) {
      this.scattered = new Map();
      for (let i = 0; i < this.count; i++) this.scattered.set(this.first + i, i);
    }
    if (this.scattered?.has(tag)) scanner.fail(`${this.item} ${tag} is defined twice.`);
    this.scattered?.set(tag, this.count);
    this.count++;
  }

  /** The index of `tag`, or -1. */
  find(tag: number): number {
    if (this.scattered) return this.scattered.get(tag) ?? -1;
    return tag >= this.first && tag < this.first + this.count ? tag - this.first : -1;
  }

  indexOf(tag: number, scanner: Scanner): number {
    const index = this.find(tag);
    return index >= 0 ? index : scanner.fail(`there is no ${this.item} ${tag} among the ${this.count} defined.`);
  }
}
