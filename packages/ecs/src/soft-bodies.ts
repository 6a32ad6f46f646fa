// The built-in plugin: it takes the users' writes, runs the contact solver, and reports.
import { type TouchChange, wake } from "@pliant/contact";
import { observe, onRemove, removeEntity } from "bitecs";
import type { Entity } from "./components.ts";
import { type Engine, engineOf } from "./engine.ts";
import type { Plugin } from "./plugin.ts";
import type { SoftWorld } from "./world.ts";

function detachAll(world: SoftWorld, entity: Entity): void {
  for (const link of engineOf(world).links.filter(({ body, target }) => body === entity || target === entity)) {
    if (link.entity !== entity) removeEntity(world, link.entity);
  }
}

function setup(world: SoftWorld): void {
  const engine = engineOf(world);
  const { Position, Velocity, Force, SoftBody, Pose, Rigid, Attachment } = world.components;
  const onLeave = (component: object, cleanUp: (entity: Entity) => void): void => {
    engine.unsubscribers.push(observe(world, onRemove(component), cleanUp));
  };
  onLeave(SoftBody, (entity) => {
    detachAll(world, entity);
    engine.bodies[entity]?.dispose();
    engine.bodies[entity] = undefined;
    for (const component of [Position, Velocity, Force, SoftBody]) delete component[entity];
  });
  onLeave(Pose, (entity) => {
    detachAll(world, entity);
    delete Pose[entity];
  });
  onLeave(Rigid, (entity) => delete Rigid[entity]);
  onLeave(Attachment, (entity) => {
    const index = engine.links.findIndex((link) => link.entity === entity);
    if (index >= 0) engine.links.splice(index, 1)[0].dispose();
    delete Attachment[entity];
  });
}

/** Whether gravity has changed by more than half of itself. */
function isUpset(before: Float64Array, now: Float64Array): boolean {
  let excess = 0;
  for (let axis = 0; axis < 3; axis++)
    excess += 4 * (now[axis] - before[axis]) * (now[axis] - before[axis]) - before[axis] * before[axis];
  return excess > 0;
}

function takeInput(world: SoftWorld, dt: number): void {
  const engine = engineOf(world);
  const { solver, links, gravity } = engine;
  const tilted = gravity[0] !== world.gravity[0] || gravity[1] !== world.gravity[1] || gravity[2] !== world.gravity[2];
  const upset = tilted && isUpset(gravity, world.gravity);
  for (let i = 0; i < solver.bodies.length; i++) {
    const body = engine.bodies[solver.bodies[i].id];
    body?.takeInput(world.components);
    // The history holds the push that bore the old weight.
    if (upset) body?.solid.forgetHistory();
    if (tilted) wake(solver.bodies[i]);
  }
  for (let i = 0; i < links.length; i++) links[i].checkTarget();
  for (let i = 0; i < links.length; i++) links[i].followTarget();
  gravity.set(world.gravity);
  engine.dt = dt;
}

const byParties = (a: TouchChange, b: TouchChange): number => a.body.id - b.body.id || a.other.id - b.other.id;

function reportTouches({ solver, events, bodies }: Engine): void {
  if (solver.touches.length === 0) return;
  // The order in which pairs were found depends on the world's past, which a snapshot does not hold.
  for (const { body, other, touching } of solver.touches.items.slice(0, solver.touches.length).sort(byParties)) {
    const type = other.sensor
      ? touching
        ? "sensor-enter"
        : "sensor-exit"
      : touching
        ? "contact-begin"
        : "contact-end";
    events.push({ type, body: body.id, other: other.id });
    if (other.id !== body.id && bodies[other.id]?.collider === other)
      events.push({ type, body: other.id, other: body.id });
  }
  solver.touches.length = 0;
}

/** No user's system runs between the search for contacts and the solve, so any of them may add and remove bodies. */
function solve(world: SoftWorld, dt: number): void {
  const engine = engineOf(world);
  const { solver } = engine;
  takeInput(world, dt);
  try {
    solver.collide(dt);
    for (let i = 0; i < engine.beforeSolve.length; i++) engine.beforeSolve[i]();
    solver.solve();
  } catch (error) {
    const explained = engine.threads.explain(error);
    for (const { id } of solver.stepping.items.slice(0, solver.stepping.length)) engine.bodies[id]?.abandonStep();
    throw explained;
  }
  for (let i = 0; i < solver.stepping.length; i++) {
    const { id } = solver.stepping.items[i];
    const reason = engine.bodies[id]?.finish(engine.dt);
    if (reason) engine.events.push({ type: "failure", body: id, reason });
  }
  solver.settle();
  reportTouches(engine);
}

export const softBodies: Plugin = { name: "soft-bodies", setup, systems: { solve } };
