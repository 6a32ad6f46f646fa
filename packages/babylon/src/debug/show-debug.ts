import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { type Entity, getVonMisesStress, type SoftWorld } from "@pliant/ecs";
import { dismiss, type Follower, stageOf } from "../frame/stage.ts";
import { shownBodyOf } from "../soft/shown-body.ts";
import { boundsOf, diagonalOf } from "../surface/vertices.ts";
import { elementLayer } from "./elements.ts";
import type { Layer, Rgb } from "./layer.ts";
import { boundaryLayer, contactLayer, pinLayer, wireframeLayer } from "./lines.ts";
import { createLegend, nextTop, stressColor } from "./stress-scale.ts";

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
  /** One for each view, such as for casting shadows. */
  readonly meshes: readonly Mesh[];
  /** The stress at the top of the scale, in Pa. */
  readonly maxStress: number;
  /** Removing the body does this too. */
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

/** Draws what the solver sees of a soft body. Its own meshes stay, so hide them to look inside. */
export function showDebug(world: SoftWorld, body: Entity, options: DebugOptions): DebugView {
  const stage = stageOf(world);
  checkOptions(options);
  const shown = shownBodyOf(stage, body);
  const { scene, clock } = stage;
  const { mesh } = world.components.SoftBody[body];
  const { cut, shrink = options.elements ? 0.2 : 0 } = options;
  const legend = options.stress && options.legend ? createLegend(options.legend) : undefined;
  let top = options.maxStress ?? 1;
  legend?.setTop(top);

  const regionOf = new Uint32Array(mesh.elementCount);
  for (const [region, { elements }] of mesh.regions.entries()) for (const at of elements) regionOf[at] = region + 1;
  const colors = (): ((element: number) => Rgb) => {
    if (!options.stress) return (element) => REGION_COLORS[regionOf[element] % REGION_COLORS.length];
    const stress = getVonMisesStress(world, body);
    const next =
      options.maxStress ??
      nextTop(
        top,
        stress.reduce((peak, value) => Math.max(peak, value)),
      );
    if (next !== top) legend?.setTop(next);
    top = next;
    return (element) => stressColor(stress[element] / top);
  };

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
  const follower: Follower = {
    entity: body,
    draw() {
      const shape = `${shown.version} ${cut?.asArray()}`;
      if (shape !== drawn.shape) for (const layer of shapes) layer.update(shown.nodes);
      if (shape !== drawn.shape || clock.steps !== drawn.steps) for (const layer of markers) layer.update(shown.nodes);
      drawn.shape = shape;
      drawn.steps = clock.steps;
    },
    dispose() {
      legend?.remove();
      for (const own of meshes) own.dispose(false, true);
    },
  };
  stage.followers.add(follower);
  follower.draw?.(clock.blend);
  return {
    meshes,
    get maxStress() {
      return top;
    },
    dispose: () => dismiss(stage, follower),
  };
}
