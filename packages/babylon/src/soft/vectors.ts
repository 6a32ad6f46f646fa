// Babylon's vectors, as `@pliant/ecs` takes them.
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AttachOptions, NodeSelection } from "@pliant/ecs";

/** Nodes, chosen as in `@pliant/ecs` or with Babylon's vectors. Places are in world space. */
export type Selection =
  | NodeSelection
  | { readonly min: Vector3; readonly max: Vector3 }
  | { readonly center: Vector3; readonly radius: number };

/** Give either `nodes` or `point`. They are held where they now are in the target's frame. */
export interface NodeAttachOptions extends Omit<AttachOptions, "nodes" | "point"> {
  readonly nodes?: Selection;
  /** In world space. */
  readonly point?: Vector3;
}

/** Anything else passes through, for `@pliant/ecs` to check. */
export function plain(value: { asArray(): number[] } | ArrayLike<number>): ArrayLike<number> {
  return typeof value === "object" && value && "asArray" in value ? value.asArray() : value;
}

export function plainSelection(selection: Selection): NodeSelection {
  if (typeof selection !== "object" || !selection) return selection;
  if ("min" in selection) return { min: plain(selection.min), max: plain(selection.max) };
  if ("center" in selection) return { center: plain(selection.center), radius: selection.radius };
  return selection;
}
