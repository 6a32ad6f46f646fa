import { describe, expect, test } from "vitest";
import { infoOf } from "../../packages/cli/test/harness.ts";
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
});
