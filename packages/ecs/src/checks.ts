import type { Quaternion, Vector } from "./components.ts";

export function checkVector(value: Vector, name: string, length = 3): void {
  let finite = value?.length === length;
  for (let i = 0; finite && i < length; i++) finite = Number.isFinite(value[i]);
  if (finite) return;
  const given = typeof value?.length === "number" ? `[${Array.from(value).join(", ")}]` : JSON.stringify(value);
  throw new RangeError(`${name} must be an array of ${length} finite numbers, got ${given}.`);
}

export function checkQuaternion(value: Quaternion, name: string): void {
  checkVector(value, name, 4);
  if (!(value[0] || value[1] || value[2] || value[3]))
    throw new RangeError(`${name} is all zeros. No rotation is [0, 0, 0, 1].`);
}

/** Whether a `Pose` holds a position and a quaternion that the kernels can work with. */
export function isPose(pose: Float64Array): boolean {
  const turn = pose[3] ** 2 + pose[4] ** 2 + pose[5] ** 2 + pose[6] ** 2;
  return turn > 0 && Math.abs(pose[0]) + Math.abs(pose[1]) + Math.abs(pose[2]) + turn < 1e15;
}

/** Passes a missing value, since options are optional. */
export function checkNumber(
  value: number | undefined,
  name: string,
  range: "any" | "positive" | "not negative" = "not negative",
): void {
  if (
    value === undefined ||
    (Number.isFinite(value) && (range === "any" || value > 0 || (value === 0 && range !== "positive")))
  )
    return;
  throw new RangeError(`${name} must be a finite number${range === "any" ? "" : ` that is ${range}`}, got ${value}.`);
}

/** Passes a missing value. */
export function checkFlag(value: boolean | undefined, name: string): void {
  if (value === undefined || typeof value === "boolean") return;
  throw new TypeError(`${name} must be true or false, got ${JSON.stringify(value)}.`);
}

/** Passes a missing value, and a negative one, which `<<` gives where the top bit is set. */
export function checkGroups(value: number | undefined): void {
  if (value === undefined || value >>> 0 === value || (value | 0) === value) return;
  throw new RangeError(`groups must be a whole number of 32 bits, membership << 16 | filter, got ${value}.`);
}
