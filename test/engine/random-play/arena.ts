// A walled floor, and the things that a player does in it.
import {
  addRigidBody,
  addTarget,
  applyImpulse,
  attach,
  drag,
  getBounds,
  getCenterOfMass,
  getMass,
  grab,
  pin,
  release,
  resetToRest,
  setBodySettings,
  setMaterial,
  teleport,
  unpin,
} from "@pliant/ecs";
import { ballMesh, boxHexMesh } from "@pliant/meshing";
import { query, removeEntity } from "bitecs";
import { plus, times } from "../measure.ts";
import { block, ColliderDesc, elastic, RAPIER, xyz, xyzw } from "../scene.ts";

const MOST_BODIES = 5;
const MOST_OBSTACLES = 4;
const MESHES = [
  block(0.3, 2),
  block([0.6, 0.15, 0.2], [4, 1, 1]),
  ballMesh({ radius: 0.18, tets: 48 }),
  block(0.25, 2, [0, 0, 0], boxHexMesh),
];
const LAWS = ["stable-neo-hookean", "stable-neo-hookean", "corotational", "neo-hookean"];

/** `act` does one thing at random and names it, `advance` moves hands and the press, and `calm` takes them away. */
export function createArena(scene, draw) {
  const { world, rigid, SoftBody, Attachment, Pose } = scene;
  rigid.createCollider(new ColliderDesc(new RAPIER.HalfSpace(xyz([0, 1, 0]))));
  for (const side of [-2, 2]) {
    scene.slab([1, 20, 3], [side, 19, 0]);
    scene.slab([3, 20, 1], [0, 19, side]);
  }
  const obstacles = [];
  const bodies = () => [...query(world, [SoftBody])];
  const links = () => [...query(world, [Attachment])];
  const material = () =>
    elastic(draw.magnitude(3e4, 1e8), {
      poisson: draw.between(0, 0.47),
      density: draw.magnitude(200, 2000),
      law: draw.pick(LAWS),
    });
  const place = () => ({ position: draw.vector(0.6).with(1, draw.between(0.4, 1.6)), rotation: draw.rotation() });
  const size = () => draw.between(0.1, 0.3);
  const shapes = [
    () => ColliderDesc.ball(size()),
    () => ColliderDesc.cuboid(size(), size(), size()),
    () => ColliderDesc.capsule(size(), size() / 2),
    () => ColliderDesc.cone(size(), size()),
    () => ColliderDesc.convexHull(Float32Array.from({ length: 24 }, () => draw.between(-0.3, 0.3))),
    () => ColliderDesc.triangle(...[0, 1, 2].map(() => xyz(draw.vector(0.5)))),
  ];
  const frames = [];
  let press = null;

  const actions = {
    add() {
      if (bodies().length >= MOST_BODIES) removeEntity(world, draw.pick(bodies()));
      teleport(
        world,
        scene.add(draw.pick(MESHES), material(), { friction: draw.next(), selfCollision: draw.next() < 0.2 }),
        place(),
      );
    },
    remove: (body) => removeEntity(world, body),
    teleport: (body) => teleport(world, body, place()),
    reset: (body) => resetToRest(world, body, place()),
    kick: (body) => applyImpulse(world, body, times(draw.vector(3), getMass(world, body))),
    material: (body) => setMaterial(world, body, material()),
    settings: (body) => setBodySettings(world, body, { friction: draw.next(), canSleep: draw.next() < 0.7 }),
    grab: (body) => grab(world, body, getCenterOfMass(world, body)),
    release: () => links().length > 0 && release(world, draw.pick(links())),
    pin: (body) => pin(world, body, [0]),
    unpin: (body) => unpin(world, body),
    attach(body) {
      const others = bodies().filter((other) => other !== body);
      const target =
        others.length > 0 && draw.next() < 0.5 ? draw.pick(others) : frames[frames.push(addTarget(world)) - 1];
      attach(world, body, target, {
        point: getCenterOfMass(world, body),
        stiffness: draw.next() < 0.5 ? 2000 : undefined,
        maxForce: 200 * getMass(world, body),
      });
    },
    obstacle() {
      if (obstacles.length >= MOST_OBSTACLES) rigid.removeRigidBody(obstacles.shift());
      const { position, rotation } = place();
      const shape = draw.pick(shapes);
      const obstacle = scene.rigidBody(
        shape === shapes.at(-1) ? "fixed" : draw.pick(["fixed", "dynamic"]),
        position,
        shape().setDensity(300),
      );
      obstacle.setRotation(xyzw(rotation), true);
      obstacles.push(obstacle);
    },
    crush(body) {
      const { min, max } = getBounds(world, body);
      if (press || min[1] > 0.01) return;
      const position = getCenterOfMass(world, body).with(1, max[1] + 0.15);
      const entity = addRigidBody(world, {
        shape: { kind: "box", size: [0.8, 0.2, 0.8] },
        motion: "kinematic",
        position,
      });
      press = { entity, top: position[1], stroke: 0.05 + 0.4 * max[1], phase: 0 };
    },
  };
  const liftPress = () => {
    if (press) removeEntity(world, press.entity);
    press = null;
  };

  return {
    bodies,
    obstacles,
    act() {
      const name = bodies().length < 2 ? "add" : draw.pick(Object.keys(actions));
      actions[name](draw.pick(bodies()));
      return name;
    },
    advance() {
      for (const hand of links().filter((link) => Pose[link]))
        drag(world, hand, plus(Pose[hand].subarray(0, 3), draw.vector(0.02)));
      if (!press) return;
      press.phase += Math.PI / 60;
      Pose[press.entity][1] = press.top - press.stroke * Math.sin(press.phase);
      if (press.phase > Math.PI) liftPress();
    },
    calm() {
      liftPress();
      for (const entity of [...links(), ...frames.splice(0)]) removeEntity(world, entity);
      for (const body of bodies()) unpin(world, body);
    },
  };
}
