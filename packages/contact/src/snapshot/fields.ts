// Copies the plain state of the solver's objects, whatever fields they have.

/** An object's own numbers, booleans, strings and arrays of float64, by name. */
export type Fields = Readonly<Record<string, unknown>>;

/** These say what an object is, or count the steps of one world, and mean nothing in another. */
const NOT_STATE = new Set(["id", "entity", "rank", "yields", "stamp", "island", "seen", "visited"]);

const isState = ([name, value]: [string, unknown]): boolean =>
  !NOT_STATE.has(name) && (value instanceof Float64Array || /number|boolean|string/.test(typeof value));

/** The result shares its arrays with the object. */
export function saveFields(object: object): Fields {
  return Object.fromEntries(Object.entries(object).filter(isState));
}

/** Takes only values that have the type and the length of those that they replace. */
export function loadFields(object: object, fields: Fields): void {
  for (const [name, own] of Object.entries(object).filter(isState)) {
    const value = fields[name];
    if (own instanceof Float64Array) {
      if (value instanceof Float64Array && value.length === own.length) own.set(value);
    } else if (typeof value === typeof own) Reflect.set(object, name, value);
  }
}
