// PLAY_STEPS=100000 makes the long run. PLAY_SEED picks the first game, so that one that failed can be run alone.
import { getBounds, getEnergies, getMass } from "@pliant/ecs";
import { expect, test } from "vitest";
import { dot, random, rotate, sum } from "../measure.ts";
import { createScene, DT, G, listOf } from "../scene.ts";
import { createArena } from "./arena.ts";

/** A game is rounds of play, each followed by time for overlaps and changes of material to end, and then a watch. */
const [ROUNDS, PLAY, SETTLE, WATCH] = [2, 320, 120, 60];
const games = Math.ceil(Number(process.env.PLAY_STEPS ?? 3000) / (ROUNDS * (PLAY + SETTLE + WATCH)));
const seeds = Array.from({ length: games }, (_, index) => Number(process.env.PLAY_SEED ?? 1) + index);

function rigidEnergy(body) {
  const { x, y, z, w } = body.rotation();
  const axes = body.principalInertiaLocalFrame();
  const spin = rotate([-axes.x, -axes.y, -axes.z, axes.w], rotate([-x, -y, -z, w], listOf(body.angvel())));
  const velocity = listOf(body.linvel());
  const turning = dot(
    listOf(body.principalInertia()),
    spin.map((rate) => rate * rate),
  );
  return body.mass() * (G * body.worldCom().y + dot(velocity, velocity) / 2) + turning / 2;
}

test.each(seeds)("game %i has no NaN, no body through the floor and no energy from nowhere", async (seed) => {
  const scene = await createScene();
  const { world, run, Position, Velocity } = scene;
  const draw = random(seed);
  const arena = createArena(scene, draw);
  const energy = () => sum(arena.bodies().map(scene.energy)) + sum(arena.obstacles.map(rigidEnergy));
  const history = [];
  let steps = 0;
  const label = (what) => `${what} in step ${steps}, after ${history.slice(-4).join(", ")}`;

  function stepAndCheck() {
    run(DT);
    steps++;
    expect(
      world.events.filter(({ type }) => type === "failure"),
      label("a failure"),
    ).toEqual([]);
    for (const body of arena.bodies()) {
      expect([...Position[body], ...Velocity[body]].every(Number.isFinite), label(`NaN in body ${body}`)).toBe(true);
      expect(getBounds(world, body).min[1], label(`body ${body} in the floor`)).toBeGreaterThan(-0.05);
      // No action throws a body at more than a few m/s.
      expect(
        Math.sqrt((2 * getEnergies(world, body).kinetic) / getMass(world, body)),
        label(`the speed of body ${body}`),
      ).toBeLessThan(50);
    }
  }

  for (let round = 0; round < ROUNDS; round++) {
    for (let n = 0; n < PLAY; n++) {
      if (draw.next() < 0.08) history.push(`${arena.act()} at ${steps}`);
      arena.advance();
      stepAndCheck();
    }
    arena.calm();
    for (let n = 0; n < SETTLE; n++) stepAndCheck();
    // What would lift all bodies by 1 cm is let pass, since contact keeps a skin and closes overlaps.
    const limit = energy() + 0.01 * G * sum(arena.bodies().map((body) => getMass(world, body)));
    for (let n = 0; n < WATCH; n++) {
      stepAndCheck();
      expect(energy(), label("the energy")).toBeLessThanOrEqual(limit);
    }
  }
});
