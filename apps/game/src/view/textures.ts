// The game's two textures, both computed.
import { Constants } from "@babylonjs/core/Engines/constants.js";
import { DynamicTexture } from "@babylonjs/core/Materials/Textures/dynamicTexture.js";
import { RawCubeTexture } from "@babylonjs/core/Materials/Textures/rawCubeTexture.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { CREAM, type Theme } from "./palette.ts";
import { range, seededRandom } from "./shapes.ts";

/** Layers of crumb, cream and jam. It repeats both ways. */
export function spongeTexture(scene: Scene, theme: Theme): DynamicTexture {
  const size = 256;
  const texture = new DynamicTexture("sponge", size, scene, true);
  const pen = texture.getContext();
  const random = seededRandom(1);
  const dot = (color: string, x: number, y: number, radius: number): void => {
    pen.fillStyle = color;
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fill();
  };
  pen.fillStyle = theme.sponge;
  pen.fillRect(0, 0, size, size);
  for (const i of range(420))
    dot(i % 2 ? "#5a280018" : "#ffffff24", size * random(), size * random(), 1 + 2 * random());
  for (const x of range(9)) dot(CREAM, 32 * x, 150, 21);
  for (const x of range(size + 1)) dot(theme.filling, x, 133 + 2 * Math.sin((6 * Math.PI * x) / size), 8);
  texture.update();
  texture.wrapU = texture.wrapV = Constants.TEXTURE_WRAP_ADDRESSMODE;
  return texture;
}

/** What gloss reflects: a dark room with a large window and a small one. */
export function windowTexture(scene: Scene): RawCubeTexture {
  const size = 64;
  const windows = [
    { towards: new Vector3(-0.55, 0.8, -0.35).normalize(), edge: 0.88, light: 1 },
    { towards: new Vector3(0.9, 0.15, 0.1).normalize(), edge: 0.93, light: 0.45 },
  ];
  const faces: ((u: number, v: number) => Vector3)[] = [
    (u, v) => new Vector3(1, -v, -u),
    (u, v) => new Vector3(-1, -v, u),
    (u, v) => new Vector3(u, 1, v),
    (u, v) => new Vector3(u, -1, -v),
    (u, v) => new Vector3(u, -v, 1),
    (u, v) => new Vector3(-u, -v, -1),
  ];
  const spread = (pixel: number): number => (2 * pixel + 1) / size - 1;
  const pixels = faces.map((directionOf) => {
    const face = new Uint8Array(4 * size * size);
    for (const pixel of range(size * size)) {
      const direction = directionOf(spread(pixel % size), spread(Math.floor(pixel / size))).normalize();
      const lights = windows.map(
        ({ towards, edge, light }) => light * Math.min(1, 30 * (direction.dot(towards) - edge)),
      );
      face.fill(255 * Math.max(0, 0.12 * direction.y, ...lights), 4 * pixel, 4 * pixel + 4);
    }
    return face;
  });
  return new RawCubeTexture(scene, pixels, size);
}
