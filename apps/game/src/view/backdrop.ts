// The sky, the cocoa, and the scenery behind the plane of play.
import type { Material } from "@babylonjs/core/Materials/material.js";
import { Color3, Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import { Scene } from "@babylonjs/core/scene.js";
import type { Level } from "../levels/level.ts";
import { COCOA, CREAM } from "./palette.ts";
import { assemble, ball, part, prism, range, rod, roundedBox, seededRandom, skin, type Triple } from "./shapes.ts";
import type { Studio } from "./studio.ts";

/** Scenery is laid out from this x onwards, far enough for every level. */
const LEFT = -70;
const WIDTH = 220;
/** Metres of scenery to a mesh, so that what is out of sight is not drawn. */
const TILE = 20;
const SKY_DISTANCE = 110;

function addSky({ theme, unlit }: Studio): void {
  const [top, low] = [17, -1];
  const outline = [
    [-400, low],
    [400, low],
    [400, top],
    [-400, top],
  ] as const;
  const [above, below] = [theme.sky, theme.horizon].map((color) => Color4.FromHexString(color).asArray());
  const band = part(prism(outline, 0), theme.sky, [0, 0, SKY_DISTANCE]);
  band.colors = Array.from(band.positions ?? []).flatMap((y, i) => (i % 3 !== 1 ? [] : y > low ? above : below));
  const haze = part(roundedBox([800, 200, 1], 0.1), theme.horizon, [0, low - 99, SKY_DISTANCE + 1]);
  assemble("sky", unlit, [band, haze]);
}

/** A scoop of ice cream with a wavy cap of cream. */
function scoop(color: string, radius: number, height: number, at: Triple): VertexData[] {
  const dome = (scale: number, reach: (turn: number) => number): VertexData =>
    skin(
      range(8).map((row) =>
        range(48).map((column): Triple => {
          const turn = (Math.PI * column) / 24;
          const tilt = ((row + 0.01) / 7) * reach(turn);
          const across = scale * radius * Math.sin(tilt);
          return [across * Math.cos(turn), scale * height * Math.cos(tilt), across * Math.sin(turn)];
        }),
      ),
    );
  const base = dome(1, () => 1.6);
  const cap = dome(1.03, (turn) => 0.72 + 0.06 * Math.sin(6 * turn));
  return [part(base, color, at), part(cap, CREAM, at)];
}

function lollipop(color: string, size: number, [x, y, z]: Triple, height: number): VertexData[] {
  const facing: Triple = [Math.PI / 2, 0, 0];
  return [
    part(rod(0.09 * size, height, 6), CREAM, [x, y + height / 2, z]),
    ...range(5).map((ring) =>
      part(rod(size * (1 - ring / 5), 0.2 + 0.03 * ring, 24), ring % 2 ? CREAM : color, [x, y + height, z], facing),
    ),
  ];
}

function cloud(size: number, [x, y, z]: Triple): VertexData[] {
  return [0.55, 0.85, 1, 0.6].map((puff, i) =>
    part(ball([size * puff, 0.8 * size * puff, 1], 8), "#fffdfc", [x + 0.42 * size * i, y + 0.25 * size * puff, z]),
  );
}

export function addBackdrop(studio: Studio, { cocoa, start }: Level): void {
  const { scene, theme, matte, glossy, unlit } = studio;
  scene.clearColor = Color4.FromHexString(theme.sky);
  scene.fogMode = Scene.FOGMODE_LINEAR;
  scene.fogColor = Color3.FromHexString(theme.horizon);
  scene.fogStart = 18;
  scene.fogEnd = 95;
  addSky(studio);

  const random = seededRandom(theme.sky.charCodeAt(2));
  const pick = (colors: readonly string[]): string => colors[Math.floor(random() * colors.length)];
  const scatter = (name: string, material: Material, spacing: number, make: (x: number) => VertexData[]): void => {
    const count = Math.round(TILE / spacing);
    for (const tile of range(WIDTH / TILE)) {
      const places = range(count).map((i) => LEFT + TILE * (tile + (i + 0.6 * random()) / count));
      assemble(name, material, places.flatMap(make));
    }
  };
  // A level that starts high up has higher hills, or they would be out of sight.
  const tall = 1 + start[1] / 12;
  const hill = (size: number, x: number, z: number): VertexData[] =>
    scoop(pick(theme.hills), size, tall * (2 + size * (0.05 + 0.35 * random())), [x, cocoa, z + 0.5 * size * random()]);
  scatter("hills", matte, 6.5, (x) => hill(4.2, x, 18));
  scatter("far hills", matte, 10, (x) => hill(9, x, 45));
  scatter("lollipops", matte, 10, (x) => {
    const color = pick(["#ff8fb0", "#b79bff", "#ffbe6b"]);
    return lollipop(color, 1.3 + random(), [x, cocoa, 9 + 2 * random()], tall * (3.5 + 3 * random()));
  });
  scatter("clouds", unlit, 20, (x) => cloud(4 + 4 * random(), [1.5 * x, 5 + 16 * random(), 90 + 9 * random()]));
  scatter("marshmallows", glossy, 2.2, (x) => {
    const z = random() < 0.6 ? -2.6 - 7 * random() : 2.6 + 5 * random();
    return [part(roundedBox([0.5, 0.4, 0.5], 0.14), pick([CREAM, "#ffd3e0"]), [x, cocoa, z], [0.3, 3 * random(), 0.2])];
  });
  scatter("bubbles", glossy, 0.9, (x) => [
    part(ball(0.15 + 0.3 * random(), 3), "#a06548", [x, cocoa, 14 * random() - 9]),
  ]);
  assemble("cocoa", glossy, [part(roundedBox([2 * WIDTH, 1, 80], 0.1), COCOA, [LEFT + WIDTH / 2, cocoa - 0.5, 15])]);
}
