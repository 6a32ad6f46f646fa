// A cube falls on a Rapier floor. This runs in Node and in the page.
import RAPIER from "@dimforge/rapier3d-compat";
import { addSoftBody, createSoftWorld, disposeWorld, getBounds, step } from "@pliant/ecs";
import { materials } from "@pliant/fem-materials";
import { boxMesh } from "@pliant/meshing";
import { rapierPlugin } from "@pliant/rapier";

await RAPIER.init();
const rigidWorld = new RAPIER.World({ x: 0, y: -9.81, z: 0 });
rigidWorld.createCollider(RAPIER.ColliderDesc.cuboid(5, 0.5, 5).setTranslation(0, -1, 0));

const world = await createSoftWorld({ plugins: [rapierPlugin(RAPIER, rigidWorld)] });
const mesh = boxMesh({ size: [0.4, 0.4, 0.4], cells: [3, 3, 3] });
const body = addSoftBody(world, { mesh, material: materials.jelly });
for (let frame = 0; frame < 240; frame++) step(world, 1 / 60);

const lowest = getBounds(world, body).min[1];
if (!(Math.abs(lowest + 0.5) < 0.01)) throw new Error(`The cube should lie on the floor at -0.5, but is at ${lowest}.`);
disposeWorld(world);

// @ts-expect-error If the declarations did not resolve, this would pass as `any`.
export const wrongType: string = mesh.elementCount;
