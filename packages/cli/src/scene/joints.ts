import {
  type AttachOptions,
  addTarget,
  attach,
  type Entity,
  getBounds,
  type NodeSelection,
  pin,
  type SoftWorld,
  selectNodes,
} from "@pliant/ecs";
import { readBou } from "@pliant/io";
import type { Scene } from "@pliant/io/scene";
import type { BuildContext } from "./build-context.ts";

type NodesSpec = Scene["pins"][number]["nodes"];

/** The entities of the bodies and colliders that have a name and could be made. */
export interface Named {
  readonly bodies: ReadonlyMap<string, Entity>;
  readonly colliders: ReadonlyMap<string, Entity>;
}

/** A box that ends on a face of the mesh must hold that face's nodes, whichever way they were rounded. */
const SLACK = 1e-9;

async function chooseNodes(world: SoftWorld, body: Entity, spec: NodesSpec, context: BuildContext): Promise<number[]> {
  const { set, file, indices, box, sphere } = spec;
  const widen = (corner: readonly number[], sign: number): number[] =>
    corner.map((value) => value + sign * SLACK * (1 + Math.abs(value)));
  const conditions: (NodeSelection | undefined)[] = [
    set,
    indices,
    file === undefined ? undefined : readBou(await context.read(file), { name: file }),
    box && { min: widen(box.min, -1), max: widen(box.max, 1) },
    sphere && { center: sphere.center, radius: sphere.radius * (1 + SLACK) },
  ];
  const chosen = conditions.flatMap((condition) =>
    condition === undefined ? [] : [new Set(selectNodes(world, body, condition))],
  );
  const nodes = selectNodes(world, body, (_x, _y, _z, node) => chosen.every((one) => one.has(node)));
  // Vega's models come with an empty list for a free body.
  if (nodes.length > 0 || (file !== undefined && chosen.length === 1)) return nodes;
  const { min, max } = getBounds(world, body);
  const show = (corner: number[]): string => corner.map((value) => Number(value.toFixed(6))).join(", ");
  throw new RangeError(`it selects no node. The body lies between (${show(min)}) and (${show(max)}).`);
}

/** Holds nodes to a frame whose origin starts at their centre and is then put on `point`. */
function attachToPoint(
  world: SoftWorld,
  body: Entity,
  options: AttachOptions & { nodes: number[] },
  point: readonly number[],
): void {
  const { Position, Pose } = world.components;
  const { nodes } = options;
  const position = point.map(
    (_, axis) => nodes.reduce((sum, node) => sum + Position[body][3 * node + axis], 0) / nodes.length,
  );
  const target = addTarget(world, { position });
  attach(world, body, target, options);
  Pose[target].set(point);
}

/** Adds the pins and the attachments of a scene. Those of a body or a collider that could not be made are passed over. */
export async function addJoints(world: SoftWorld, scene: Scene, named: Named, context: BuildContext): Promise<void> {
  for (const [i, { body: name, nodes }] of scene.pins.entries()) {
    const body = named.bodies.get(name);
    if (body === undefined) continue;
    await context.attempt(`pins[${i}].nodes`, async () =>
      pin(world, body, await chooseNodes(world, body, nodes, context)),
    );
  }
  for (const [i, { body: name, nodes: spec, to, stiffness, damping }] of scene.attachments.entries()) {
    const body = named.bodies.get(name);
    if (body === undefined) continue;
    const nodes = await context.attempt(`attachments[${i}].nodes`, () => chooseNodes(world, body, spec, context));
    if (!nodes) continue;
    const target = to.body === undefined ? named.colliders.get(to.collider ?? "") : named.bodies.get(to.body);
    await context.attempt(`attachments[${i}]`, () => {
      if (to.point) attachToPoint(world, body, { nodes, stiffness, damping }, to.point);
      else if (target !== undefined) attach(world, body, target, { nodes, stiffness, damping });
    });
  }
}
