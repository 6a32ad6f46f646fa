/** An array that keeps its room when it is emptied, so that a warm step allocates nothing. */
export class List<Item> {
  readonly items: Item[] = [];
  length = 0;

  push(item: Item): void {
    this.items[this.length++] = item;
  }
}
