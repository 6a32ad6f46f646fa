import type { VolumeMesh } from "@pliant/core-mesh";

/** A bitECS entity. */
export type Entity = number;

/** `x, y, z` in a plain or typed array. */
export type Vector = ArrayLike<number>;

/** `x, y, z, w` in a plain or typed array. */
export type Quaternion = ArrayLike<number>;

/** A rigid shape about its own origin, in metres. A capsule or a cylinder runs along y. */
export type RigidShape =
  | { readonly kind: "box"; readonly size: Vector }
  | { readonly kind: "ball"; readonly radius: number }
  /** `height` is from end to end, so a capsule's includes its caps. */
  | { readonly kind: "capsule" | "cylinder"; readonly radius: number; readonly height: number }
  | { readonly kind: "hull"; readonly positions: ArrayLike<number> }
  | { readonly kind: "mesh"; readonly positions: ArrayLike<number>; readonly triangles: ArrayLike<number> };

/** A rigid body, for a rigid engine's plugin to make. */
export interface RigidDescription {
  readonly shape: RigidShape;
  /**
   * A fixed body is put wherever its `Pose` says, a kinematic one moves there in the next step and drags what it
   * touches, and a dynamic one moves by itself. Default: "dynamic" with a mass, and "fixed" without.
   */
  readonly motion?: "fixed" | "kinematic" | "dynamic";
  /** In kg. Default for a dynamic body: that of water. */
  readonly mass?: number;
  /** Default: 0.5. */
  readonly friction?: number;
  /** Reports what enters it, and does not push. Default: false. */
  readonly sensor?: boolean;
  /** `membership << 16 | filter`. Default: all groups in both. */
  readonly groups?: number;
}

/** Each is a bitECS component, indexed by entity. */
export interface SoftComponents {
  /** A soft body's nodes in world space, in metres: `x0, y0, z0, x1, …`. A write between steps takes effect. */
  readonly Position: Float64Array[];
  /** In m/s, laid out like `Position`. */
  readonly Velocity: Float64Array[];
  /** The user's load in newtons for the next step, which clears it. */
  readonly Force: Float64Array[];
  /** The mesh that a soft body was made from. */
  readonly SoftBody: { readonly mesh: VolumeMesh }[];
  /** A rigid frame: its position `x, y, z` and then its quaternion `x, y, z, w`. */
  readonly Pose: Float64Array[];
  readonly Rigid: RigidDescription[];
  /** What an attachment joins. */
  readonly Attachment: { readonly body: Entity; readonly target: Entity }[];
}

/** What happened in a step. An entity that ended a contact by being removed is named all the same. */
export type SoftEvent =
  | {
      readonly type: "contact-begin" | "contact-end" | "sensor-enter" | "sensor-exit";
      readonly body: Entity;
      /** Another soft body, a rigid collider, or the body itself. Two soft bodies get an event each. */
      readonly other: Entity;
    }
  | {
      /** The body's step had no finite result, so it stands where it was, at rest. */
      readonly type: "failure";
      readonly body: Entity;
      readonly reason: string;
    };
