/** A list that grows outside the JavaScript heap. */
export class NumberList {
  length = 0;
  /** Valid up to `length`, and replaced when the list grows. */
  values: Float64Array;

  constructor(capacity = 8) {
    this.values = new Float64Array(Math.max(1, capacity));
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      const grown = new Float64Array(2 * this.length);
      grown.set(this.values);
      this.values = grown;
    }
    this.values[this.length++] = value;
  }

  view(): Float64Array {
    return this.values.subarray(0, this.length);
  }
}

/** The list for `key`, which is made on first use. */
export function listFor<Key>(lists: Map<Key, NumberList>, key: Key): NumberList {
  let list = lists.get(key);
  if (!list) {
    list = new NumberList();
    lists.set(key, list);
  }
  return list;
}
