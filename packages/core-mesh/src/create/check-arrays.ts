import type { VolumeMesh } from "../mesh.ts";

/** Checks that `values` is a flat array of whole items, each of `size` numbers. */
export function checkFlat(values: ArrayLike<number>, size: number, name: string): void {
  if (typeof values !== "object" || typeof values?.length !== "number" || typeof values[0] === "object") {
    throw new TypeError(
      `${name} must be a flat array of numbers. Pass a plain or typed array, and flatten nested ones.`,
    );
  }
  if (values.length % size !== 0) {
    throw new RangeError(
      `${name} has ${values.length} numbers, which is not a multiple of ${size}. Give ${size} for each item.`,
    );
  }
}

export function checkCoordinates(positions: ArrayLike<number>): void {
  checkFlat(positions, 3, "positions");
  for (let i = 0; i < positions.length; i++) {
    if (!Number.isFinite(positions[i])) {
      throw new RangeError(
        `Node ${Math.floor(i / 3)} has ${"xyz"[i % 3]} = ${positions[i]}. Every coordinate must be a finite number.`,
      );
    }
  }
}

/** Checks coordinates that stand in for a mesh's own. */
export function checkExternalPositions(mesh: VolumeMesh, positions: ArrayLike<number>): void {
  if (positions?.length !== 3 * mesh.nodeCount) {
    throw new RangeError(
      `positions has ${positions?.length} numbers, but the mesh's ${mesh.nodeCount} nodes need ${3 * mesh.nodeCount}.`,
    );
  }
}

export function checkPoint(point: ArrayLike<number>): void {
  if (point?.length !== 3 || !Number.isFinite(point[0]) || !Number.isFinite(point[1]) || !Number.isFinite(point[2])) {
    throw new RangeError(`A point must be three finite numbers [x, y, z], got ${point}.`);
  }
}

function isIndex(index: number, count: number): boolean {
  return Number.isInteger(index) && index >= 0 && index < count;
}

function indexError(owner: string, item: string, index: number, count: number): RangeError {
  const cure = count > 0 ? `Use whole numbers from 0 to ${count - 1}.` : "Add some first.";
  return new RangeError(`${owner} refers to ${item} ${index}, but the mesh has ${count} ${item}s. ${cure}`);
}

/** Copies indices of `count` items. `owner` names, for an error, what holds the index at a place in the array. */
export function copyIndices(
  indices: ArrayLike<number>,
  count: number,
  item: string,
  owner: (place: number) => string,
): Uint32Array {
  const copy = new Uint32Array(indices.length);
  for (let i = 0; i < copy.length; i++) {
    if (!isIndex(indices[i], count)) throw indexError(owner(i), item, indices[i], count);
    copy[i] = indices[i];
  }
  return copy;
}

export function checkIndex(owner: string, item: string, index: number, count: number): void {
  if (!isIndex(index, count)) throw indexError(owner, item, index, count);
}
