import type * as Rapier from "@dimforge/rapier3d-compat";
import { boundarySurface, type VolumeMesh } from "@pliant/core-mesh";
import type { Scene } from "@pliant/io/scene";
import type { RapierModule as RapierPluginModule } from "@pliant/rapier";
import { scaled, scaleFactor } from "../model/extent.ts";
import type { BuildContext } from "./build-context.ts";
import { quaternionOf } from "./rotation.ts";

type ColliderSpec = Scene["colliders"][number];

/** The module of `@dimforge/rapier3d-compat`, after its `init()`. */
export type RapierModule = RapierPluginModule &
  Pick<typeof Rapier, "World" | "ColliderDesc" | "RigidBodyDesc" | "HalfSpace">;

export function toXyz([x, y, z]: readonly number[] = [0, 0, 0]): Rapier.Vector {
  return { x, y, z };
}

async function describeShape(
  { ColliderDesc, HalfSpace }: RapierModule,
  spec: ColliderSpec,
  context: BuildContext,
): Promise<Rapier.ColliderDesc> {
  if (spec.shape === "plane") return new ColliderDesc(new HalfSpace(toXyz([0, 1, 0])));
  if (spec.shape === "box") return ColliderDesc.cuboid(spec.size[0] / 2, spec.size[1] / 2, spec.size[2] / 2);
  if (spec.shape === "ball") return ColliderDesc.ball(spec.radius);
  if (!("file" in spec)) {
    const { height, radius } = spec;
    return spec.shape === "capsule"
      ? ColliderDesc.capsule(height / 2 - radius, radius)
      : ColliderDesc.cylinder(height / 2, radius);
  }
  const model = await context.model(spec.file);
  const surface = model.surface ?? boundarySurface(model.mesh as VolumeMesh);
  const points = new Float32Array(scaled(surface, scaleFactor(surface.positions, spec)).positions);
  const shape =
    spec.shape === "mesh" ? ColliderDesc.trimesh(points, surface.triangles) : ColliderDesc.convexHull(points);
  if (!shape) throw new RangeError(`${spec.file} is flat, so it has no hull.`);
  return shape;
}

/** Every collider gets a body of its own, so that anything can be attached to it. */
export async function addCollider(
  rapier: RapierModule,
  rigidWorld: Rapier.World,
  spec: ColliderSpec,
  context: BuildContext,
): Promise<Rapier.Collider> {
  const { mass, velocity, angularVelocity, friction } = spec;
  const shape = await describeShape(rapier, spec, context);
  if (friction !== undefined) shape.setFriction(friction);
  if (mass !== undefined) shape.setMass(mass);
  const motion = mass !== undefined ? "dynamic" : velocity || angularVelocity ? "kinematicVelocityBased" : "fixed";
  const [x, y, z, w] = quaternionOf(spec.rotation);
  const body = rapier.RigidBodyDesc[motion]()
    .setTranslation(...spec.position)
    .setRotation({ x, y, z, w })
    .setLinvel(...(velocity ?? [0, 0, 0]))
    .setAngvel(toXyz(angularVelocity));
  try {
    return rigidWorld.createCollider(shape, rigidWorld.createRigidBody(body));
  } catch (cause) {
    throw new RangeError("Rapier cannot make this shape. A hull needs points that are not all in one plane.", {
      cause,
    });
  }
}
