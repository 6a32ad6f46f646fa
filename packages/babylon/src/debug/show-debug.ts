import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { VolumeMesh } from "@pliant/core-mesh";
import { type Entity, getVonMisesStress, type SoftWorld } from "@pliant/ecs";
import { dismiss, type Follower, type Stage, stageOf } from "../frame/stage.ts";
import { checkSoftBody, shownBodyOf } from "../soft/shown-body.ts";
import { boundsOf, diagonalOf } from "../surface/vertices.ts";
import { type ElementStyle, elementLayer } from "./elements.ts";
import type { Layer, Rgb } from "./layer.ts";
import { boundaryLayer, contactLayer, pinLayer, wireframeLayer } from "./lines.ts";
import { StressScale } from "./stress-scale.ts";

/** Each view is off unless it is given. */
export interface DebugOptions {
  /** Each tet or hex as a solid, with a colour for each region. */
  readonly elements?: boolean;
  /** The elements, coloured by von Mises stress. */
  readonly stress?: boolean;
  /** Every edge. */
  readonly wireframe?: boolean;
  /** The edges of the faces that collide. */
  readonly boundary?: boolean;
  readonly pins?: boolean;
  /** Each contact and its force. */
  readonly contacts?: boolean;
  /** The share by which elements shrink towards their centres. Default: 0.2 with `elements`, and else 0. */
  readonly shrink?: number;
  /** In world space. Elements on the side that its normal points to are left out. It may be changed in place. */
  readonly cut?: Plane;
  /** The stress at the top of the scale, in Pa. Default: a round number that follows the peak. */
  readonly maxStress?: number;
  /** An element of the page to put the stress legend in. */
  readonly legend?: HTMLElement;
}

export interface DebugView {
  /** One for each view of each body, such as for casting shadows. */
  readonly meshes: readonly Mesh[];
  /** The stress at the top of the scale, in Pa. */
  readonly maxStress: number;
  /** Removing the bodies does this too. */
  dispose(): void;
}

const REGION_COLORS: readonly Rgb[] = [
  [0.45, 0.72, 0.98],
  [0.99, 0.72, 0.36],
  [0.5, 0.85, 0.6],
  [0.95, 0.55, 0.65],
  [0.72, 0.6, 0.95],
];

function checkOptions({ shrink = 0, maxStress = 1 }: DebugOptions): void {
  if (!(shrink >= 0 && shrink < 1)) throw new RangeError(`shrink must be from 0 to below 1, got ${shrink}.`);
  if (!(maxStress > 0 && maxStress < Infinity))
    throw new RangeError(`maxStress must be a positive number of pascals, got ${maxStress}.`);
}

/** The colours of a body's elements by region. */
function regionColors({ regions, elementCount }: VolumeMesh): ElementStyle["colors"] {
  const regionOf = new Uint32Array(elementCount);
  for (const [region, { elements }] of regions.entries()) for (const at of elements) regionOf[at] = region + 1;
  return () => (element) => REGION_COLORS[regionOf[element] % REGION_COLORS.length];
}

function followerFor(
  stage: Stage,
  body: Entity,
  options: DebugOptions,
  scale: StressScale,
): Follower & { meshes: Mesh[] } {
  const { world, scene, clock } = stage;
  const shown = shownBodyOf(stage, body);
  const { mesh } = world.components.SoftBody[body];
  const { cut, shrink = options.elements ? 0.2 : 0 } = options;
  const colors = options.stress ? () => scale.colorsOf(body, getVonMisesStress(world, body)) : regionColors(mesh);
  const size = diagonalOf(boundsOf(mesh.positions));
  const shapes = [
    (options.elements || options.stress) && elementLayer(scene, mesh, { shrink, cut, colors }),
    options.wireframe && wireframeLayer(scene, mesh),
    options.boundary && boundaryLayer(scene, mesh),
  ].filter((layer): layer is Layer => Boolean(layer));
  const markers = [
    options.pins && pinLayer(scene, world, body, size),
    options.contacts && contactLayer(scene, world, body, size),
  ].filter((layer): layer is Layer => Boolean(layer));
  const meshes = [...shapes, ...markers].map((layer) => layer.mesh);
  const drawn = { shape: "", steps: -1 };
  return {
    entity: body,
    meshes,
    draw() {
      const shape = `${shown.version} ${scale.top} ${cut?.asArray()}`;
      if (shape !== drawn.shape) for (const layer of shapes) layer.update(shown.nodes);
      if (shape !== drawn.shape || clock.steps !== drawn.steps) for (const layer of markers) layer.update(shown.nodes);
      drawn.shape = shape;
      drawn.steps = clock.steps;
    },
    dispose() {
      scale.forget(body);
      for (const own of meshes) own.dispose(false, true);
    },
  };
}

/**
 * Draws what the solver sees of a soft body, or of several on one scale of stress. Their own meshes stay, so hide them
 * to look inside.
 */
export function showDebug(world: SoftWorld, body: Entity | readonly Entity[], options: DebugOptions): DebugView {
  const stage = stageOf(world);
  const bodies = [body].flat();
  checkOptions(options);
  for (const each of bodies) checkSoftBody(world, each);
  const scale = new StressScale(bodies, options.maxStress, options.stress ? options.legend : undefined);
  const followers = bodies.map((each) => followerFor(stage, each, options, scale));
  for (const follower of followers) {
    stage.followers.add(follower);
    follower.draw?.(stage.clock.blend);
  }
  return {
    meshes: followers.flatMap(({ meshes }) => meshes),
    get maxStress() {
      return scale.top;
    },
    dispose() {
      for (const follower of followers) dismiss(stage, follower);
    },
  };
}
