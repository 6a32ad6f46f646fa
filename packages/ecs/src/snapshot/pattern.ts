/**
 * The form of saved data. `Number` is a finite number, `Object` any object, and `Boolean`, `String` or a typed array's
 * class a value of that type. `[pattern]` is an array of such. An object gives a pattern for each key, and a key that
 * ends in `?` may be missing.
 */
export type SavedPattern =
  { readonly name: string } | readonly [SavedPattern] | { readonly [key: string]: SavedPattern };

/** For a plugin's `restore`: returns `value` if it has the pattern's form, and otherwise throws, starting at `place`. */
export function checkSaved<Saved>(value: unknown, pattern: SavedPattern, place: string): Saved {
  const type = typeof pattern === "function" ? (pattern as ObjectConstructor) : Array.isArray(pattern) ? Array : Object;
  const isNumber = (pattern as unknown) === Number;
  if (isNumber ? !Number.isFinite(value) : !(value != null && Object(value) instanceof type && isKind(value, type)))
    throw new TypeError(`${place} must be ${isNumber ? "a finite number" : `of type ${type.name}`}.`);
  if (Array.isArray(pattern)) {
    for (const [index, item] of (value as unknown[]).entries()) checkSaved(item, pattern[0], `${place}[${index}]`);
  } else if (typeof pattern === "object") {
    for (const [key, inner] of Object.entries(pattern)) {
      const name = key.replace("?", "");
      const field = (value as Record<string, unknown>)[name];
      if (name === key || field !== undefined) checkSaved(field, inner, `${place}.${name}`);
    }
  }
  return value as Saved;
}

const isKind = (value: unknown, type: unknown): boolean => type !== Object || typeof value === "object";

/** Throws unless a part of a snapshot is as it must be. */
export function demand(holds: unknown, problem: string): asserts holds {
  if (!holds) throw new RangeError(problem);
}

/** Whether two pieces of saved data hold the same. A missing key is one that is undefined. */
export function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (!ArrayBuffer.isView(a))
    return Object.keys({ ...a, ...b }).every((key) => same(Reflect.get(a, key), Reflect.get(b, key)));
  const [first, second] = [a, b] as Float64Array[];
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return false;
  return first.length === second.length;
}
