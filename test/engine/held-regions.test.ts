import { addTarget, attach, getBounds } from "@pliant/ecs";
import { boxMesh } from "@pliant/meshing";
import { expect, test } from "vitest";
import { expectWithin, largest } from "./measure.ts";
import { createScene, elastic } from "./scene.ts";

/** A bar of 1 m whose first `share` is held, by pins or by ties to a still target. Returns its lowest point by step. */
async function hold(how, share, cells, material, seconds) {
  const { world, add, run, Velocity } = await createScene();
  const nodes = (x) => x < share;
  const mesh = boxMesh({ size: [1, 0.15, 0.15], center: [0.5, 0.075, 0], cells });
  const body = add(mesh, material, { canSleep: false, ...(how === "pins" && { pinned: nodes }) });
  if (how === "ties") attach(world, body, addTarget(world), { nodes });
  const speeds = [];
  const sags = run(seconds, () => {
    speeds.push(largest(Velocity[body]));
    return -getBounds(world, body).min[1];
  });
  return { sags, speeds };
}

test.each([
  [0.8, 1e5, 0.005],
  [0.5, 1e5, 0.1],
  [0.5, 1e6, 0.005],
])(
  "a bar with %s of its nodes tied, at E = %s Pa and a damping of %s s, comes to rest as a pinned one does",
  async (share, young, damping) => {
    const material = elastic(young, { poisson: 0.45, damping });
    const tied = await hold("ties", share, [30, 3, 3], material, 6);
    const pinned = await hold("pins", share, [30, 3, 3], material, 6);
    expect(largest(tied.speeds)).toBeLessThan(1.3 * largest(pinned.speeds));
    expect(largest(tied.speeds.slice(-60))).toBeLessThan(largest(pinned.speeds.slice(-60)) + 0.002);
    expectWithin(tied.sags.at(-1), pinned.sags.at(-1), 0.03);
  },
);

test("an undamped bar that is tied by its end keeps swinging as a pinned one does", async () => {
  const material = elastic(3e6, { damping: 0 });
  const swing = async (how) => {
    const last = (await hold(how, 0.01, [20, 3, 3], material, 3)).sags.slice(-60);
    return Math.max(...last) - Math.min(...last);
  };
  expectWithin(await swing("ties"), await swing("pins"), 0.15);
});
