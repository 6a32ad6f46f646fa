import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { SoftWorld } from "@pliant/ecs";
import type { Settings } from "./settings.ts";

/** What the camera starts on, in metres. */
export interface Framing {
  readonly center: readonly [number, number, number];
  readonly width: number;
  readonly height: number;
  /** Radians to the side and above. Default: a three-quarter view. */
  readonly angles?: readonly [number, number];
}

/** Text that floats at a place in the scene. */
export interface Label {
  readonly place: Vector3;
  readonly text: string | (() => string);
}

export interface BuildRequest {
  readonly scene: Scene;
  readonly settings: Settings;
  readonly signal: AbortSignal;
  readonly onProgress: (fraction: number) => void;
}

export interface Built {
  readonly world: SoftWorld;
  readonly framing: Framing;
  /** The height of the floor to draw. Without one, there is none. */
  readonly floor?: number;
  readonly labels?: readonly Label[];
  readonly warnings?: readonly string[];
}

/** Something to play: an example, or what was dropped. */
export interface Subject {
  /** An example's name in the page's address. */
  readonly id?: string;
  readonly title: string;
  readonly about: string;
  readonly source: { readonly name: string; readonly text: string };
  /** Whether a change of material must build it anew. */
  readonly dependsOnMaterial?: boolean;
  /** All that it makes must end with the scene. */
  build(request: BuildRequest): Promise<Built>;
}
