import type * as Rapier from "@dimforge/rapier3d-compat";
import type { RigidDescription, RigidShape } from "@pliant/ecs";
import { asRotation, type RapierModule } from "./rapier.ts";

function describeShape({ ColliderDesc }: RapierModule, shape: RigidShape): Rapier.ColliderDesc {
  const size = (name: string, value: number): number => {
    if (value > 0 && value < Infinity) return value;
    throw new RangeError(`The ${name} of a rigid ${shape.kind} must be a positive number of metres, got ${value}.`);
  };
  const points = (positions: ArrayLike<number>): Float32Array => {
    const values = Float32Array.from(positions ?? []);
    if (values.length >= 9 && values.length % 3 === 0 && values.every(Number.isFinite)) return values;
    throw new RangeError(`The positions of a rigid ${shape.kind} must be finite x, y, z for three vertices or more.`);
  };
  switch (shape?.kind) {
    case "box":
      return ColliderDesc.cuboid(
        size("width", shape.size?.[0]) / 2,
        size("height", shape.size[1]) / 2,
        size("depth", shape.size[2]) / 2,
      );
    case "ball":
      return ColliderDesc.ball(size("radius", shape.radius));
    case "capsule": {
      const [height, radius] = [size("height", shape.height), size("radius", shape.radius)];
      if (height >= 2 * radius) return ColliderDesc.capsule(height / 2 - radius, radius);
      throw new RangeError(
        `The height of a rigid capsule includes its caps, so it must be at least ${2 * radius}, got ${height}.`,
      );
    }
    case "cylinder":
      return ColliderDesc.cylinder(size("height", shape.height) / 2, size("radius", shape.radius));
    case "hull": {
      const hull = ColliderDesc.convexHull(points(shape.positions));
      const raw = hull?.shape.intoRaw();
      raw?.free();
      if (hull && raw) return hull;
      throw new RangeError("The points of a rigid hull enclose no volume. Use a mesh for a flat shape.");
    }
    case "mesh": {
      const positions = points(shape.positions);
      const triangles = Array.from(shape.triangles ?? []);
      const { length } = triangles;
      const valid = triangles.every(
        (vertex) => Number.isInteger(vertex) && vertex >= 0 && 3 * vertex < positions.length,
      );
      if (valid && length > 0 && length % 3 === 0) return ColliderDesc.trimesh(positions, Uint32Array.from(triangles));
      throw new RangeError(
        `The triangles of a rigid mesh must be three indices each, below ${positions.length / 3}, and there must be one.`,
      );
    }
    default:
      throw new RangeError(
        `A rigid shape's kind must be box, ball, capsule, cylinder, hull or mesh, got ${JSON.stringify(shape)}.`,
      );
  }
}

/** Makes the body and the collider that a `Rigid` component describes. */
export function createDescribed(
  rapier: RapierModule,
  world: Rapier.World,
  description: RigidDescription,
  pose: Float64Array,
): Rapier.RigidBody {
  const {
    mass,
    motion = mass ? "dynamic" : "fixed",
    friction = 0.5,
    sensor = false,
    groups = 0xffffffff,
  } = description;
  const kinds = { fixed: "fixed", kinematic: "kinematicPositionBased", dynamic: "dynamic" } as const;
  if (!Object.hasOwn(kinds, motion)) throw new RangeError(`motion must be fixed, kinematic or dynamic, got ${motion}.`);
  const collider = describeShape(rapier, description.shape)
    .setFriction(friction)
    .setSensor(sensor)
    .setCollisionGroups(groups);
  const placed = rapier.RigidBodyDesc[kinds[motion]]()
    .setTranslation(pose[0], pose[1], pose[2])
    .setRotation({ ...asRotation(pose) });
  const body = world.createRigidBody(placed);
  world.createCollider(mass ? collider.setMass(mass) : collider.setDensity(1000), body);
  return body;
}
