import { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** The least that shows of the plane of play to either side of the focus, and above and below it, in metres. */
const HALF_WIDTH = 3.9;
const HALF_HEIGHT = 3.4;
/** From the focus to the camera. */
const OFFSET = new Vector3(0, 2.3, -13.5);
/** Seconds of motion by which the camera looks ahead. */
const LEAD = 0.55;
/** The share of a jump's height by which the camera rises. It is small, so that the landing stays in sight. */
const RISE = 0.3;

/** Looks at the plane of play from the side, on a screen of any shape. */
export class SideCamera {
  /** The point that it frames. */
  readonly focus: Vector3;
  readonly #camera: TargetCamera;
  #lead = 0;
  /** The height at which the subject last stood, or its own if it has fallen below that. */
  #footing: number;

  constructor(scene: Scene, focus: Vector3) {
    this.focus = focus;
    this.#footing = focus.y;
    this.#camera = new TargetCamera("camera", focus.add(OFFSET), scene);
    this.#camera.setTarget(focus);
    this.#camera.minZ = 2;
    this.#camera.maxZ = 200;
  }

  /** Frames the focus. Returns how many metres show to either side of it. */
  aim(): number {
    const aspect = this.#camera.getEngine().getAspectRatio(this.#camera);
    const halfHeight = Math.max(HALF_HEIGHT, HALF_WIDTH / aspect);
    this.#camera.fov = 2 * Math.atan(halfHeight / OFFSET.length());
    this.focus.addToRef(OFFSET, this.#camera.position);
    // A tall screen spends more of its extra height on what is above.
    this.#camera.position.y += 0.2 * (halfHeight - HALF_HEIGHT);
    return halfHeight * aspect;
  }

  /** Eases after a subject that moves along x at `speed`, and never lets it near the screen's edge. */
  follow(subject: Vector3, speed: number, standing: boolean, dt: number): void {
    const { focus } = this;
    const ease = (rate: number): number => 1 - Math.exp(-rate * dt);
    const within = (value: number, middle: number, most: number): number =>
      Math.max(middle - most, Math.min(middle + most, value));
    this.#lead += ease(2) * (0.8 + LEAD * speed - this.#lead);
    const x = focus.x + ease(4) * (subject.x + this.#lead - focus.x);
    this.#footing = standing ? subject.y : Math.min(this.#footing, subject.y);
    const height = this.#footing + 0.8 + RISE * (subject.y - this.#footing);
    const y = focus.y + ease(height < focus.y - 1 ? 7 : 3) * (height - focus.y);
    focus.set(within(x, subject.x, 0.55 * this.aim()), within(y, subject.y, 0.5 * HALF_HEIGHT), 0);
    this.aim();
  }
}
