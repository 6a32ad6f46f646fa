import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Cue, Game } from "../rules/state.ts";
import { CHERRY, CREAM, PLAYER, SPRINKLES } from "./palette.ts";
import { assemble, ball, range } from "./shapes.ts";
import type { Studio } from "./studio.ts";

const POOL = 160;
/** In m/s². */
const FALL = 11;

interface Spray {
  readonly at: readonly number[];
  readonly colors: readonly string[];
  readonly count: number;
  /** In m/s. */
  readonly speed: number;
  /** In metres. */
  readonly size: number;
}

function sprayFor(cue: Cue, { player }: Game): Spray | undefined {
  const [x, y] = player.position;
  switch (cue.type) {
    case "land":
      return cue.speed > 6 ? { at: [x, y - 0.35], colors: [CREAM], count: 7, speed: 2.6, size: 0.13 } : undefined;
    case "burst":
      return { at: [x, y], colors: [PLAYER.firm, PLAYER.soft], count: 36, speed: 6, size: 0.3 };
    case "return":
      return { at: [x, y], colors: [CREAM], count: 12, speed: 3, size: 0.14 };
    case "cherry":
      return { at: cue.at, colors: [CHERRY, "#ffd23f", CREAM], count: 16, speed: 4, size: 0.14 };
    case "checkpoint":
      return { at: [cue.at[0], cue.at[1] + 1.6], colors: ["#ffd23f", "#ff9d1f"], count: 14, speed: 3, size: 0.11 };
    case "finish":
      return { at: [x + 1, y + 2], colors: SPRINKLES, count: 110, speed: 7, size: 0.18 };
    default:
      return undefined;
  }
}

/** Droplets and sprinkles, all drawn as instances of one ball. */
export class Confetti {
  readonly #mesh: Mesh;
  readonly #bits = range(POOL).map(() => ({ position: Vector3.Zero(), velocity: Vector3.Zero(), size: 0, life: 0 }));
  readonly #matrices = new Float32Array(16 * POOL);
  readonly #colors = new Float32Array(4 * POOL);
  #next = 0;

  constructor(studio: Studio) {
    this.#mesh = assemble("confetti", studio.glossy.clone("confetti"), [ball(1, 3)]);
    this.#mesh.alwaysSelectAsActiveMesh = true;
    this.#mesh.thinInstanceSetBuffer("matrix", this.#matrices, 16, false);
    this.#mesh.thinInstanceSetBuffer("color", this.#colors, 4, false);
  }

  react(cue: Cue, game: Game): void {
    const spray = sprayFor(cue, game);
    if (!spray) return;
    for (const i of range(spray.count)) {
      const index = this.#next++ % POOL;
      const bit = this.#bits[index];
      bit.position.set(spray.at[0], spray.at[1], 0);
      bit.velocity = Vector3.Random(-1, 1).normalize().addInPlaceFromFloats(0, 0.7, 0);
      bit.velocity.scaleInPlace(spray.speed * (0.4 + 0.6 * Math.random()));
      bit.size = spray.size * (0.6 + 0.6 * Math.random());
      bit.life = 0.2 * spray.speed;
      Color4.FromHexString(spray.colors[i % spray.colors.length]).toArray(this.#colors, 4 * index);
    }
    this.#mesh.thinInstanceBufferUpdated("color");
  }

  update(dt: number): void {
    const matrix = new Matrix();
    for (const [index, bit] of this.#bits.entries()) {
      bit.life -= dt;
      if (bit.life > 0) {
        bit.velocity.y -= FALL * dt;
        bit.velocity.scaleAndAddToRef(dt, bit.position);
      }
      const size = bit.size * Math.max(0, Math.min(1, 3 * bit.life));
      Matrix.ScalingToRef(size, size, size, matrix).setTranslation(bit.position);
      matrix.copyToArray(this.#matrices, 16 * index);
    }
    this.#mesh.thinInstanceBufferUpdated("matrix");
  }
}
