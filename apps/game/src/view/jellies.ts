// The looks of the player and the other jellies.

import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import { drawSoft } from "@pliant/babylon";
import { type Entity, getCenterOfMass } from "@pliant/ecs";
import type { Jelly } from "../levels/level.ts";
import { MOULD_TAPER } from "../rules/soft-pieces.ts";
import type { Game } from "../rules/state.ts";
import { RADIUS } from "../rules/tuning.ts";
import { type Expression, Face } from "./face.ts";
import type { Animate } from "./markers.ts";
import { FLAVOURS, PLAYER } from "./palette.ts";
import { assemble, ball, part, range, seededRandom, skin, type Triple } from "./shapes.ts";
import { type Studio, tintJelly } from "./studio.ts";

/** Beyond this many metres from the player, a jelly is out of sight and its face rests. */
const NOTICE = 16;

/** A fluted pudding about the middle of its base. */
function mouldShape({ width, height }: Jelly): VertexData {
  const round = 0.22;
  // Each is a distance in from the side as a share of the radius, and a height.
  const profile = [
    ...[0.999, 0.75, 0.5, 0.3].map((inset) => [inset, height]),
    ...range(4).map((i) => [0.16 * (1 - Math.sin(0.5 * i)), height - round * (1 - Math.cos(0.5 * i))]),
    ...range(8).map((i) => [0, ((height - round) * (7 - i)) / 8]),
  ];
  return skin(
    profile.map(([inset, y]) =>
      range(72).map((column): Triple => {
        const turn = (Math.PI * column) / 36;
        const flute = 1 + 0.035 * (1 - inset) ** 3 * (Math.cos(12 * turn) - 0.6);
        const radius = (width / 2) * (1 + ((MOULD_TAPER - 1) * y) / height) * (1 - inset) * flute;
        return [radius * Math.cos(turn), y, radius * Math.sin(turn)];
      }),
    ),
  );
}

/** Draws a body that has yet to move with a shape about its centre of mass, and with bubbles that show it turning. */
function dress(studio: Studio, game: Game, body: Entity, material: StandardMaterial, shape: VertexData): Mesh {
  const mesh = assemble("jelly", material, [shape]);
  const random = seededRandom(body);
  const inside = mesh.getBoundingInfo().boundingBox.extendSize.scale(0.78);
  const bubbles = range(14).map(() => {
    const at = new Vector3(random() - 0.5, random() - 0.5, random() - 0.5).normalize().multiply(inside);
    return part(ball(inside.x * (0.08 + 0.12 * random()), 3), "#ffffff", at.asArray());
  });
  assemble("bubbles", studio.unlit, bubbles).parent = mesh;
  mesh.position.fromArray(getCenterOfMass(game, body));
  studio.shade(mesh).receiveShadows = false;
  drawSoft(game, body, mesh);
  return mesh;
}

export function addJelly(studio: Studio, game: Game, body: Entity, jelly: Jelly): Animate {
  const { kind, at, width, height, flavour } = jelly;
  const rise = getCenterOfMass(game, body)[1] - at[1];
  const shape = kind === "drop" ? ball(0.97 * width, 12) : mouldShape(jelly).transform(Matrix.Translation(0, -rise, 0));
  const mesh = dress(studio, game, body, studio.jelly(FLAVOURS[flavour]), shape);
  const face = new Face(studio, game, body, kind === "drop" ? width : Math.min(0.6 * width, 1.3 * height));
  return (dt) => {
    const toPlayer = new Vector3(...game.player.position).subtract(mesh.position);
    const near = toPlayer.length() < NOTICE;
    face.setEnabled(near);
    if (!near) return;
    const trodden = game.player.ground === body;
    const { x, y } = toPlayer.normalize();
    face.update(mesh.position, { gaze: [x, y], eyes: trodden ? 0.25 : 1, gasp: trodden ? 0.9 : 0 }, dt);
  };
}

function playerExpression({ player, intent, finishTime }: Game): Expression {
  const [, vy] = player.velocity;
  const gaze = [intent.move, Math.max(-1, Math.min(1, vy / 6))] as const;
  if (finishTime !== undefined) return { gaze, eyes: 1.15, gasp: 0 };
  if (player.soft) return { gaze, eyes: 0.6, gasp: 0 };
  if (vy < -10) return { gaze, eyes: 1.3, gasp: 1.3 };
  return { gaze, eyes: 1, gasp: player.sinceJump < 0.45 ? 0.8 : 0 };
}

/** Returns the mesh too, for the camera to follow. */
export function addPlayer(studio: Studio, game: Game): { mesh: Mesh; animate: Animate } {
  const { player } = game;
  const material = studio.jelly(PLAYER.firm);
  const mesh = dress(studio, game, player.body, material, ball(1.98 * RADIUS, 18));
  const face = new Face(studio, game, player.body, 2 * RADIUS);
  const color = Color3.FromHexString(PLAYER.firm);
  const animate: Animate = (dt) => {
    const wanted = Color3.FromHexString(player.soft ? PLAYER.soft : PLAYER.firm);
    Color3.LerpToRef(color, wanted, 1 - Math.exp(-10 * dt), color);
    tintJelly(material, color);
    mesh.setEnabled(player.returnsIn === 0);
    face.setEnabled(player.returnsIn === 0);
    face.update(mesh.position, playerExpression(game), dt);
  };
  return { mesh, animate };
}
