import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { type Entity, getBounds, getCenterOfMass, raycast, type SoftWorld } from "@pliant/ecs";
import { INK } from "./palette.ts";
import { assemble, ball, part, range } from "./shapes.ts";
import type { Studio } from "./studio.ts";

export interface Expression {
  /** Where it looks, each from -1 to 1. */
  readonly gaze: readonly [number, number];
  /** How far the eyes are open: 1 is as usual. */
  readonly eyes: number;
  /** How far the mouth is open, from 0 for a smile to 1. */
  readonly gasp: number;
}

/** A face that stays upright while its jelly rolls. Rays find the deformed surface for each feature to sit on. */
export class Face {
  readonly #world: SoftWorld;
  readonly #body: Entity;
  readonly #size: number;
  readonly #root: TransformNode;
  readonly #eyes: Mesh[];
  readonly #smile: Mesh;
  readonly #gasp: Mesh;
  readonly #gaze = Vector3.Zero();
  #time: number;

  /** @param size 1 suits a jelly a metre wide. */
  constructor({ scene, unlit }: Studio, world: SoftWorld, body: Entity, size: number) {
    this.#world = world;
    this.#body = body;
    this.#size = size;
    // No two jellies blink together.
    this.#time = 1 + 0.7 * body;
    this.#root = new TransformNode("face", scene);
    this.#eyes = [-1, 1].map((side) =>
      assemble("eye", unlit, [
        part(ball([0.15, 0.2, 0.06]), INK),
        part(ball([0.06, 0.07, 0.03]), "#ffffff", [-0.02, 0.04, -0.03]),
        part(ball([0.13, 0.07, 0.02]), "#ff9db4", [0.09 * side, -0.14, 0.01]),
      ]),
    );
    const curve = range(13).map((i) => (i - 6) / 5.5);
    this.#smile = assemble(
      "smile",
      unlit,
      curve.map((angle) => part(ball(0.035, 2), INK, [0.08 * Math.sin(angle), 0.05 - 0.08 * Math.cos(angle), 0])),
    );
    this.#gasp = assemble("gasp", unlit, [
      part(ball([0.15, 0.17, 0.05]), INK, [0, -0.02, 0]),
      part(ball([0.09, 0.06, 0.03]), "#ff6f91", [0, -0.065, -0.02]),
    ]);
    for (const feature of [...this.#eyes, this.#smile, this.#gasp]) feature.parent = this.#root;
  }

  setEnabled(enabled: boolean): void {
    this.#root.setEnabled(enabled);
  }

  /** @param center Where the body's centre of mass is drawn, which lies between two steps. */
  update(center: Vector3, { gaze, eyes, gasp }: Expression, dt: number): void {
    const [world, body, size] = [this.#world, this.#body, this.#size];
    const ease = 1 - Math.exp(-14 * dt);
    this.#time += dt;
    Vector3.LerpToRef(this.#gaze, new Vector3(...gaze, 0), ease, this.#gaze);
    this.#root.position.copyFrom(center);
    const { min, max } = getBounds(world, body);
    const [x, y, z] = getCenterOfMass(world, body);
    const across = Math.min(1.2 * size, max[0] - min[0]);
    const up = Math.min(1.2 * size, max[1] - min[1]);
    const middle = (min[1] + max[1]) / 2 - y;

    const place = (feature: Mesh, u: number, v: number): void => {
      const [dx, dy] = [across * (u + 0.12 * this.#gaze.x), middle + up * (v + 0.06 * this.#gaze.y)];
      const hit = raycast(world, [x + dx, y + dy, min[2] - 1], [0, 0, 1], { filter: (other) => other === body });
      feature.position.set(dx, dy, (hit?.point[2] ?? min[2]) - z - 0.075 * size);
    };
    const open = this.#time % 3.7 < 0.12 ? 0.1 : Math.min(eyes, (1.5 * up) / size);
    for (const [i, eye] of this.#eyes.entries()) {
      place(eye, i ? 0.16 : -0.16, 0.13);
      eye.scaling.set(size, eye.scaling.y + 2 * Math.min(0.5, ease) * (size * open - eye.scaling.y), size);
    }
    place(this.#smile, 0, -0.03);
    this.#smile.scaling.setAll(gasp > 0 ? 0 : size);
    this.#gasp.position.copyFrom(this.#smile.position);
    this.#gasp.scaling.setAll(size * gasp);
  }
}
