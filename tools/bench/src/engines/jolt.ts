import { lameParameters } from "@pliant/fem-materials";
// Of Jolt's builds, only those with threads use SIMD. It runs here on one thread, as the others do.
import startJolt from "jolt-physics/wasm-compat-multithread";
import { cornersOf, lumpedMasses, pointOf, signedVolume } from "../scenes/geometry.ts";
import { DT, GRAVITY, type SceneBody } from "../scenes/scene.ts";
import type { Engine } from "./engine.ts";

type Jolt = Awaited<ReturnType<typeof startJolt>>;
type Instance<Name extends "JoltInterface" | "SoftBodySharedSettings"> = InstanceType<Jolt[Name]>;

export const JOLT_DEFAULT_ITERATIONS = 5;
const LAYER = 0;

let started: Promise<Jolt> | undefined;

function createSystem(jolt: Jolt): Instance<"JoltInterface"> {
  const pairs = new jolt.ObjectLayerPairFilterTable(1);
  pairs.EnableCollision(LAYER, LAYER);
  const layers = new jolt.BroadPhaseLayerInterfaceTable(1, 1);
  layers.MapObjectToBroadPhaseLayer(LAYER, new jolt.BroadPhaseLayer(0));
  const settings = new jolt.JoltSettings();
  settings.mMaxWorkerThreads = 0;
  settings.mObjectLayerPairFilter = pairs;
  settings.mBroadPhaseLayerInterface = layers;
  settings.mObjectVsBroadPhaseLayerFilter = new jolt.ObjectVsBroadPhaseLayerFilterTable(layers, 1, pairs, 1);
  const system = new jolt.JoltInterface(settings);
  system.GetPhysicsSystem().SetGravity(new jolt.Vec3(0, -GRAVITY, 0));
  return system;
}

/**
 * Jolt has no continuum material: it has a spring on each edge and one on each tet's volume. Springs that point evenly
 * in all directions, with k L² = 15 μ V for the volume V that each stands for, make a solid with λ = μ. The volume
 * springs add the rest of λ: their energy ½ (λ - μ) ΔV² / V is written in 6 ΔV, so their compliance is 36 V / (λ - μ).
 */
function describe(jolt: Jolt, { mesh, material, pinned }: SceneBody): Instance<"SoftBodySharedSettings"> {
  const { lambda, mu } = lameParameters(material);
  const shared = new jolt.SoftBodySharedSettings();
  const masses = lumpedMasses(mesh, material.density);
  for (const node of pinned) masses[node] = Infinity;
  const vertex = new jolt.SoftBodySharedSettingsVertex();
  for (const [node, mass] of masses.entries()) {
    [vertex.mPosition.x, vertex.mPosition.y, vertex.mPosition.z] = pointOf(mesh.positions, node);
    vertex.mInvMass = 1 / mass;
    shared.mVertices.push_back(vertex);
  }
  jolt.destroy(vertex);

  const edgeVolumes = new Map<number, number>();
  for (const [tet, corners] of cornersOf(mesh).entries()) {
    const [nodes, volume] = [mesh.tets.subarray(4 * tet, 4 * tet + 4), signedVolume(corners)];
    const compliance = (36 * volume) / (lambda - mu);
    const spring = new jolt.SoftBodySharedSettingsVolume(nodes[0], nodes[1], nodes[2], nodes[3], compliance);
    shared.mVolumeConstraints.push_back(spring);
    jolt.destroy(spring);
    for (const a of nodes) {
      for (const key of Array.from(
        nodes.filter((b) => a < b),
        (b) => a * masses.length + b,
      ))
        edgeVolumes.set(key, (edgeVolumes.get(key) ?? 0) + volume / 6);
    }
  }
  for (const [key, volume] of edgeVolumes) {
    const [a, b] = [Math.floor(key / masses.length), key % masses.length];
    const length = Math.hypot(...pointOf(mesh.positions, a).map((x, axis) => x - mesh.positions[3 * b + axis]));
    const spring = new jolt.SoftBodySharedSettingsEdge(a, b, length ** 2 / (15 * mu * volume));
    shared.mEdgeConstraints.push_back(spring);
    jolt.destroy(spring);
  }
  shared.CalculateEdgeLengths();
  shared.CalculateVolumeConstraintVolumes();
  shared.Optimize();
  return shared;
}

/** Jolt's soft bodies, with `iterations` substeps to a step. */
export function jolt(iterations = JOLT_DEFAULT_ITERATIONS): Engine {
  return {
    name: "Jolt",
    setting: `${iterations} iterations`,
    lacks: ({ bodies }) => (bodies.length > 1 ? "its soft bodies do not collide with each other" : undefined),
    async create({ bodies: [body], walls }) {
      if (walls.length > 0) throw new Error("The benchmark gives Jolt no walls, since no scene of one body has any.");
      started ??= startJolt();
      const jolt = await started;
      const system = createSystem(jolt);
      const [origin, unturned] = [new jolt.RVec3(0, 0, 0), new jolt.Quat(0, 0, 0, 1)];
      const settings = new jolt.SoftBodyCreationSettings(describe(jolt, body), origin, unturned, LAYER);
      settings.mNumIterations = iterations;
      settings.mAllowSleeping = false;
      // The body's frame stays at the origin, so that its vertices are in world space.
      settings.mUpdatePosition = false;
      const bodies = system.GetPhysicsSystem().GetBodyInterface();
      const made = bodies.CreateSoftBody(settings);
      bodies.AddBody(made.GetID(), jolt.EActivation_Activate);
      jolt.destroy(settings);
      const motion = jolt.castObject(made.GetMotionProperties(), jolt.SoftBodyMotionProperties);
      const positions = new Float64Array(body.mesh.positions.length);
      return {
        step: () => system.Step(DT, 1),
        positionsOf() {
          for (let node = 0; node < positions.length / 3; node++) {
            const position = motion.GetVertex(node).mPosition;
            positions.set([position.GetX(), position.GetY(), position.GetZ()], 3 * node);
          }
          return positions;
        },
        dispose: () => jolt.destroy(system),
      };
    },
  };
}
