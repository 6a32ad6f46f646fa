import { sum } from "../suite.ts";
import { block, meanAlong, nodesWhere } from "./geometry.ts";
import { DT, materialOf, type Scene, type SceneBody } from "./scene.ts";

/** A cantilever of 1 × 0.25 × 0.25 m, in 24 × across³ tets. */
export interface Beam {
  /** Cells across its width. */
  readonly across: number;
  readonly young: number;
  /** Its tip's static deflection in metres, by Newton's method in float64. The suite `references` finds it again. */
  readonly sag: number;
  readonly seconds: number;
}

export const BEAMS = {
  soft: { across: 6, young: 1e6, sag: 0.199578, seconds: 4 },
  rubber: { across: 6, young: 1e7, sag: 0.0203582, seconds: 4 },
  stiff: { across: 6, young: 1e9, sag: 0.000203546, seconds: 4 },
  small: { across: 3, young: 1e7, sag: 0.014683, seconds: 4 },
  large: { across: 12, young: 1e7, sag: 0.0229826, seconds: 2 },
  huge: { across: 24, young: 1e7, sag: 0.0238546, seconds: 2 },
} satisfies Record<string, Beam>;

export function beamBody({ across, young }: Beam): SceneBody & { tip: number[] } {
  const mesh = block([4 * across, across, across], [1, 0.25, 0.25]);
  const [pinned, tip] = [0, 1].map((end) => nodesWhere(mesh, ([x]) => x === end));
  return { mesh, material: materialOf(young), pinned, tip };
}

/** The mean under a Hann window: the centre of a swing that has not died out yet. */
function centreOf(series: readonly number[]): number {
  const weights = series.map((_, i) => Math.sin((Math.PI * (i + 0.5)) / series.length) ** 2);
  return sum(series.map((value, i) => value * weights[i])) / sum(weights);
}

/** The beam falls from its rest shape, and swings about its static deflection. */
export function beamScene(beam: Beam): Scene {
  const body = beamBody(beam);
  const restHeight = meanAlong(1, body.mesh.positions, body.tip);
  return {
    bodies: [body],
    walls: [],
    play(step, positionsOf) {
      const drops = Array.from({ length: Math.round(beam.seconds / DT) }, () => {
        step();
        return restHeight - meanAlong(1, positionsOf(0), body.tip);
      });
      return [{ name: "sag", error: centreOf(drops.slice(drops.length / 4)) / beam.sag - 1, limit: 0.03 }];
    },
  };
}
