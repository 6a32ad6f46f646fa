import { readFileSync } from "node:fs";
import RAPIER from "@dimforge/rapier3d-compat";
import { createSceneWorld, parseScene } from "@pliant/cli/scene";
import { getBounds, getEnergies, getMass, step } from "@pliant/ecs";
import { describe, expect, test } from "vitest";
import { infoOf, pliant, scratch } from "../../packages/cli/test/harness.ts";
import { MESHES, samplesOfKind } from "./expected.ts";
import { hasShared } from "./shared.ts";

describe.skipIf(!hasShared)("the pliant command on the sample files", () => {
  test.each(samplesOfKind("volume"))(
    "info --json describes %s",
    async (file, { nodes, cornerNodes, tets, hexes, regions, volume }) => {
      const facts = await infoOf(`${MESHES}/${file}`);
      expect(facts).toMatchObject({ nodes, cornerNodes, tets, hexes, regions });
      expect(facts.volume / volume).toBeCloseTo(1, 6);
      expect(facts.minDihedral).toBeGreaterThan(0);
    },
  );

  test.each(samplesOfKind("surface"))(
    "%s is meshed to 3000 sound tets, which drop on a floor and settle",
    async (file, expected) => {
      const output = `${scratch()}/body.pliant`;
      expect((await pliant("mesh", `${MESHES}/${file}`, "--tets", "3000", "-o", output)).code).toBe(0);
      const { tets, minDihedral, volume, bounds } = await infoOf(output);
      expect(Math.abs(tets / 3000 - 1)).toBeLessThan(0.3);
      expect(minDihedral).toBeGreaterThanOrEqual(8);
      const enclosed = expected.enclosedVolume ?? expected.afterTolerantWeld?.enclosedVolume;
      if (enclosed && expected.shells === 1) expect(Math.abs(volume / enclosed - 1)).toBeLessThan(0.15);

      const scale = 1 / Math.max(...bounds.max.map((value, axis) => value - bounds.min[axis]));
      const body = {
        name: "body",
        mesh: { file: "body.pliant", scale },
        material: "flesh",
        position: [0, 0.2 - scale * bounds.min[1], 0],
      };
      const scene = parseScene(JSON.stringify({ version: 1, bodies: [body], colliders: [{ shape: "plane" }] }));
      await RAPIER.init();
      const { world, bodies, dispose } = await createSceneWorld(RAPIER, scene, {
        files: { "body.pliant": readFileSync(output) },
      });
      const [{ entity }] = bodies;
      const speed = () => Math.sqrt((2 * getEnergies(world, entity).kinetic) / getMass(world, entity));
      // At rest: slower than 1 cm/s for half a second, within 15 s.
      let calm = 0;
      for (let i = 0; i < 900 && calm < 30; i++) {
        step(world, 1 / 60);
        calm = speed() < 0.01 ? calm + 1 : 0;
      }
      const lowest = getBounds(world, entity).min[1];
      dispose();
      expect([calm, lowest]).toEqual([30, expect.closeTo(0, 2)]);
    },
  );
});
