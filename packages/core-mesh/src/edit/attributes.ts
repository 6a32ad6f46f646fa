/** One value of type `Value` on every node, tet, face or edge of an editable mesh. */
export interface Attribute<Item, Value> {
  /** The value that was set on an item, or else the attribute's default. */
  get(item: Item): Value;
  set(item: Item, value: Value): void;
  /** Drops all values and stops following the mesh. */
  dispose(): void;
}

type Key = number | string;

/** All the values that hang on one kind of item, kept in step as items go and are renumbered. */
export class AttributeTable {
  readonly #columns = new Set<Map<Key, unknown>>();

  get isEmpty(): boolean {
    return this.#columns.size === 0;
  }

  /** `keyOf` throws for an item that the mesh lacks. */
  addAttribute<Item, Value>(initial: Value, keyOf: (item: Item) => Key): Attribute<Item, Value> {
    const values = new Map<Key, Value>();
    this.#columns.add(values);
    const liveKey = (item: Item): Key => {
      if (!this.#columns.has(values)) throw new Error("This attribute was disposed. Add a new one to the mesh.");
      return keyOf(item);
    };
    return {
      get(item) {
        const key = liveKey(item);
        return values.has(key) ? (values.get(key) as Value) : initial;
      },
      set(item, value) {
        values.set(liveKey(item), value);
      },
      dispose: () => {
        this.#columns.delete(values);
        values.clear();
      },
    };
  }

  /** Follows a set of indices, and returns a function that lists its present members in ascending order. */
  addSet(members: Uint32Array): () => Uint32Array {
    const column = new Map<number, true>(Array.from(members, (member) => [member, true]));
    this.#columns.add(column);
    return () => Uint32Array.from(column.keys()).sort();
  }

  erase(key: Key): void {
    for (const column of this.#columns) column.delete(key);
  }

  /** Hands the values of one item to a key that has none. */
  move(from: Key, to: Key): void {
    for (const column of this.#columns) {
      if (!column.has(from)) continue;
      column.set(to, column.get(from));
      column.delete(from);
    }
  }
}
