import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { listTargets } from "../src/targets.ts";
import { runTrial } from "../src/trial.ts";

const targets = listTargets(fileURLToPath(new URL("../../../packages/io/test/fixtures", import.meta.url)));

test.each(targets)("each mutation of $name gives a sound result or a clear error", async (target) => {
  await target.read(target.sample);
  const outcomes = [];
  for (let seed = 0; seed < 60; seed++) outcomes.push({ seed, ...(await runTrial(target, seed)) });
  expect(outcomes.filter(({ kind }) => kind === "fault")).toEqual([]);
  expect(outcomes.some(({ kind }) => kind === "refused")).toBe(true);
});

test("an error that is not a reader's own counts as a fault", async () => {
  expect(await runTrial({ name: "broken", sample: Buffer.from("1 2 3"), read: (bytes) => bytes.x.y }, 0)).toMatchObject(
    { kind: "fault" },
  );
});
