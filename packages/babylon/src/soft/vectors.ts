// Babylon's vectors, as `@pliant/ecs` takes them.
import type { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AttachOptions, NodeSelection, Placement } from "@pliant/ecs";

/** Nodes, chosen as in `@pliant/ecs` or with Babylon's vectors. Places are in world space. */
export type SoftMeshSelection =
  | NodeSelection
  | { readonly min: Vector3; readonly max: Vector3 }
  | { readonly center: Vector3; readonly radius: number };

/** Of a body's centre of mass, in world space. */
export interface SoftMeshPlacement {
  readonly position?: Vector3;
  /** From the rest shape, which lies along the axes of the body's node. */
  readonly rotation?: Quaternion;
}

/** Give either `nodes` or `point`. They are held where they now are in the target's frame. */
export interface SoftMeshAttachOptions extends Omit<AttachOptions, "nodes" | "point"> {
  readonly nodes?: SoftMeshSelection;
  /** In world space. */
  readonly point?: Vector3;
}

/** Anything else passes through, for `@pliant/ecs` to check. */
export function plain(value: { asArray(): number[] } | ArrayLike<number>): ArrayLike<number> {
  return typeof value === "object" && value && "asArray" in value ? value.asArray() : value;
}

export function plainPlacement(placement: SoftMeshPlacement, defaults: Placement = {}): Placement {
  if (typeof placement !== "object" || !placement || "asArray" in placement || "length" in placement)
    throw new TypeError("A placement is an object such as { position: new Vector3(0, 1, 0) }.");
  const { position = defaults.position, rotation = defaults.rotation } = placement;
  return { position: position && plain(position), rotation: rotation && plain(rotation) };
}

export function plainSelection(selection: SoftMeshSelection): NodeSelection {
  if (typeof selection !== "object" || !selection) return selection;
  if ("min" in selection) return { min: plain(selection.min), max: plain(selection.max) };
  if ("center" in selection) return { center: plain(selection.center), radius: selection.radius };
  return selection;
}
