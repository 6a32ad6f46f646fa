/** Immutable data that lives for as long as anything holds it. */
export class Shared<Value extends { dispose(): void }> {
  readonly #holders = new Map<Value, number>();

  find(matches: (value: Value) => boolean): Value | undefined {
    for (const value of this.#holders.keys()) if (matches(value)) return value;
    return undefined;
  }

  hold(value: Value): Value {
    this.#holders.set(value, (this.#holders.get(value) ?? 0) + 1);
    return value;
  }

  release(value: Value): void {
    const holders = (this.#holders.get(value) ?? 0) - 1;
    if (holders > 0) this.#holders.set(value, holders);
    else if (this.#holders.delete(value)) value.dispose();
  }
}

export function sameNumbers(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
