import RAPIER from "@dimforge/rapier3d-compat";
import { createTetMesh } from "@pliant/core-mesh";
import * as ecs from "@pliant/ecs";
import { backwardEuler } from "@pliant/integrators";
import { boxHexMesh, boxMesh } from "@pliant/meshing";
import { rapierPlugin } from "@pliant/rapier";

await RAPIER.init();

export const OPTIONS = { integrators: { euler: backwardEuler() } };

/** Runs `work` in a world with Rapier, and frees both. */
export async function inWorld<Result>(work: (world: ecs.SoftWorld, rigid: RAPIER.World) => Result): Promise<Result> {
  const rigid = new RAPIER.World({ x: 0, y: -9.81, z: 0 });
  const world = await ecs.createSoftWorld({ plugins: [rapierPlugin(RAPIER, rigid)] });
  const result = work(world, rigid);
  ecs.disposeWorld(world);
  rigid.free();
  return result;
}

const elastic = (young: number): { young: number; poisson: number; density: number } => ({
  young,
  poisson: 0.3,
  density: 1000,
});
const cube = (x: number, y: number): Parameters<typeof boxMesh>[0] => ({
  size: [0.2, 0.2, 0.2],
  cells: [1, 1, 1],
  center: [x, y, 0],
});

/** One of each thing that a snapshot holds, as small as it can be. Without a rigid world, only what needs none. */
export function fillWorld(world: ecs.SoftWorld, rigid?: RAPIER.World): void {
  const base = ecs.addSoftBody(world, {
    mesh: boxMesh(cube(0, 0.1)),
    material: elastic(1e6),
    pinned: (_, y) => y < 0.01,
  });
  ecs.addSoftBody(world, {
    mesh: boxMesh({ ...cube(0, 0.251), size: [0.1, 0.1, 0.1] }),
    material: elastic(1e6),
    friction: 0.8,
  });
  const { positions, elements } = boxMesh(cube(1, 1));
  const regions = [{ name: "core", elements: [0, 1], material: elastic(4e5) }];
  const mesh = createTetMesh(positions, elements, { regions, nodeSets: { corner: [7] }, elementSets: { first: [0] } });
  const hanging = ecs.addSoftBody(world, {
    mesh,
    material: elastic(1e5),
    selfCollision: true,
    canSleep: false,
    drag: 2,
  });
  const { euler: integrator } = OPTIONS.integrators;
  const tied = ecs.addSoftBody(world, { mesh: boxHexMesh(cube(1, 0.6)), material: elastic(2e5), integrator, drag: 2 });
  const hook = ecs.addTarget(world, { position: [1, 1.1, 0] });
  ecs.attach(world, hanging, hook, { nodes: (_, y) => y > 1.05 });
  ecs.attach(world, tied, hanging, { point: [1, 0.7, 0], stiffness: 5e3, damping: 100 });
  const held = ecs.addSoftBody(world, { mesh: boxMesh(cube(2, 1)), material: elastic(1e5), groups: 0x10001 });
  const hand = ecs.grab(world, held, [2, 1, 0], { radius: 1 });
  if (rigid) {
    rigid.createCollider(RAPIER.ColliderDesc.cuboid(1, 0.5, 1).setTranslation(4, -0.5, 0));
    rigid.createCollider(RAPIER.ColliderDesc.polyline(Float32Array.of(6, 0, 0, 7, 0, 0)));
    ecs.addSoftBody(world, { mesh: boxMesh(cube(4, 0.1)), material: elastic(1e6), canSleep: false });
    ecs.addRigidBody(world, { shape: { kind: "box", size: [0.1, 0.1, 0.1] }, mass: 1, position: [4, 0.251, 0] });
  }
  for (let frame = 0; frame < 120; frame++) {
    if (frame === 117) ecs.setMaterial(world, hanging, elastic(4e4), "core");
    ecs.step(world, 1 / 60);
  }
  ecs.setBodySettings(
    world,
    ecs.addSoftBody(world, { mesh: world.components.SoftBody[base].mesh, material: elastic(1e5) }),
    { enabled: false },
  );
  ecs.drag(world, hand, [2, 1.1, 0]);
  world.components.Force[held][0] = 3;
  world.components.Velocity[held][2] = 0.25;
}
