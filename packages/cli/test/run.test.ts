import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import RAPIER from "@dimforge/rapier3d-compat";
import { createSceneWorld, readScene } from "@pliant/cli/scene";
import { getBounds, getCenterOfMass, getMass, step } from "@pliant/ecs";
import { readVtu } from "@pliant/io";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { FIXTURES, listing, pliant, scratch } from "./harness.ts";

const EXAMPLES = fileURLToPath(new URL("../../../examples/scenes", import.meta.url));
const block = { name: "block", mesh: { shape: "box", size: [0.2, 0.2, 0.2], cells: [2, 2, 2] }, material: "silicone" };
const sceneOf = (fields) => ({ version: 1, bodies: [block], ...fields });

beforeAll(() => RAPIER.init());

async function simulate(fields, steps, files) {
  const built = await createSceneWorld(RAPIER, readScene(JSON.stringify(sceneOf(fields))), { files });
  onTestFinished(built.dispose);
  for (let i = 0; i < steps; i++) step(built.world, 1 / 60);
  return built;
}

function fieldOf(path, name) {
  const [, data] = new RegExp(`Name="${name}"[^>]*>([^<]*)`).exec(readFileSync(path, "utf8"));
  return new Float32Array(Uint8Array.from(Buffer.from(data, "base64").subarray(4)).buffer);
}

const rowsOf = (path) =>
  readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split(",").map(Number));

test("a falling body's series and energies are those of free fall", async () => {
  const folder = scratch({
    "fall.json": sceneOf({ duration: 0.5, outputs: { framesPerSecond: 4, fields: ["displacement", "velocity"] } }),
  });
  const { code, stdout, stderr } = await pliant("run", `${folder}/fall.json`, "-o", `${folder}/out`);
  expect([code, stdout, stderr]).toEqual([0, expect.stringContaining("fall.pvd"), ""]);
  const frames = [...readFileSync(`${folder}/out/fall.pvd`, "utf8").matchAll(/timestep="(.*?)".*file="(.*?)"/g)];
  expect(frames.map(([, time]) => time)).toEqual(["0", "0.25", "0.5"]);
  const last = `${folder}/out/${frames[2][2]}`;
  expect((await readVtu(readFileSync(last))).mesh.elementCount).toBe(48);
  expect(fieldOf(last, "velocity")[1]).toBeCloseTo(-9.81 * 0.5, 2);
  expect(fieldOf(last, "displacement")[1] / (-9.81 / 8)).toBeCloseTo(1, 1);
  const rows = rowsOf(`${folder}/out/fall.csv`);
  const [time, , kinetic, , gravitational] = rows.at(-1);
  expect([rows.length, time]).toEqual([31, 0.5]);
  expect(kinetic / ((8.8 * (9.81 * 0.5) ** 2) / 2)).toBeCloseTo(1, 2);
  expect(-gravitational / kinetic).toBeCloseTo(1, 1);
});

test("a hex column from a file carries its weight in its stress", async () => {
  const nodes = [0, 1, 2, 3, 4].flatMap((y) =>
    [
      [0, 0],
      [0, 1],
      [1, 1],
      [1, 0],
    ].map(([x, z], i) => `${4 * y + i + 1} ${x} ${y} ${z}\n`),
  );
  const hexes = [0, 1, 2, 3].map((hex) => `${hex + 1} ${[1, 2, 3, 4, 5, 6, 7, 8].map((i) => 4 * hex + i).join(" ")}\n`);
  const folder = scratch({
    "a.veg": `*VERTICES\n20 3\n${nodes.join("")}*ELEMENTS\nCUBIC\n4 8\n${hexes.join("")}*MATERIAL m\nENU, 1000, 1e7, 0\n*REGION\nallElements, m`,
    "a.bou": "1,2,3,4",
    "a.json": sceneOf({
      duration: 1,
      bodies: [{ name: "column", mesh: { file: "a.veg", scale: 0.1 } }],
      pins: [{ body: "column", nodes: { file: "a.bou" } }],
      outputs: { framesPerSecond: 1 },
    }),
  });
  expect((await pliant("run", `${folder}/a.json`, "-o", folder)).stderr).toBe("");
  const frame = `${folder}/a-frames/0-column-0001.vtu`;
  expect((await readVtu(readFileSync(frame))).mesh.kind).toBe("hex");
  const stress = fieldOf(frame, "stress");
  for (const hex of [0, 1, 2, 3]) expect(stress[6 * hex + 1] / (-9810 * (0.35 - 0.1 * hex))).toBeCloseTo(1, 1);
});

test("bodies are turned, then moved, and rest on a collider", async () => {
  const bar = {
    ...block,
    mesh: { shape: "box", size: [0.4, 0.1, 0.2], cells: [2, 1, 1] },
    rotation: [90, 90, 0],
    position: [1, 2, 3],
  };
  const placed = await simulate({ bodies: [bar] }, 0);
  expect(getBounds(placed.world, placed.bodies[0].entity).max).toEqual(
    [1.05, 2.1, 3.2].map((value) => expect.closeTo(value, 9)),
  );
  const { world, bodies } = await simulate(
    { bodies: [{ ...block, position: [0, 0.7, 0] }], colliders: [{ shape: "plane", position: [0, 0.5, 0] }] },
    90,
  );
  expect(getBounds(world, bodies[0].entity).min[1]).toBeCloseTo(0.5, 2);
});

test("a spring to a point stretches by the weight over its stiffness", async () => {
  const attachments = [{ body: "block", nodes: {}, to: { point: [0, 0.05, 0] }, stiffness: 1000, damping: 150 }];
  const { world, bodies } = await simulate({ bodies: [{ ...block, canSleep: false }], attachments }, 150);
  const [{ entity }] = bodies;
  expect(getCenterOfMass(world, entity)[1]).toBeCloseTo(0.05 - (9.81 * getMass(world, entity)) / 1000, 2);
});

test("a moving collider carries what is attached to it, and that carries another body", async () => {
  const face = (y) => ({ box: { min: [-1, y, -1], max: [1, y, 1] } });
  const { world, bodies } = await simulate(
    {
      bodies: [block, { ...block, name: "below", position: [0, -0.2, 0] }],
      colliders: [{ name: "lift", shape: "ball", radius: 0.1, position: [0, 1, 0], velocity: [0, 0.5, 0] }],
      attachments: [
        { body: "block", nodes: face(0.1), to: { collider: "lift" } },
        { body: "below", nodes: face(-0.1), to: { body: "block" } },
      ],
    },
    60,
  );
  expect(bodies.map(({ entity }) => getCenterOfMass(world, entity)[1])).toEqual(
    [0.5, 0.3].map((y) => expect.closeTo(y, 2)),
  );
  expect(bodies[0].mesh).toBe(bodies[1].mesh);
});

test("a body's material replaces its file's, and a region's replaces that", async () => {
  const files = { "a.inp": readFileSync(`${FIXTURES}/assembly.inp`) };
  const massWith = async (fields) => {
    const { world, bodies } = await simulate({ bodies: [{ name: "a", mesh: { file: "a.inp" }, ...fields }] }, 0, files);
    return Math.round(getMass(world, bodies[0].entity));
  };
  expect(await massWith({})).toBe(2200);
  expect(await massWith({ material: "foam" })).toBe(100);
  expect(await massWith({ material: "foam", regions: { "Brick-1.Set-1": "jelly" } })).toBe(1050);
});

test("what only the files can tell comes at once, each with its path", async () => {
  const mesh = readFileSync(`${FIXTURES}/cubes/gmsh-41.msh`, "utf8");
  const outside = scratch({ "a.msh": mesh });
  const folder = scratch({
    "a.msh": mesh,
    "a.json": sceneOf({
      bodies: [
        block,
        { name: "b", mesh: { file: "absent.obj" }, material: "jelly" },
        { name: "c", mesh: { file: "a.msh" } },
        { name: "d", mesh: { file: "a.msh" }, material: "jelly", regions: { middle: "foam" } },
        { name: "e", mesh: { file: `${outside}/a.msh` }, material: "jelly" },
      ],
      pins: [
        { body: "block", nodes: { set: "top" } },
        { body: "block", nodes: { sphere: { center: [5, 0, 0], radius: 1 } } },
      ],
    }),
  });
  const { code, stderr } = await pliant("run", `${folder}/a.json`, "--check");
  expect([code, ...stderr.trim().split("\n").slice(1)]).toEqual([
    1,
    ...[
      /bodies\[1\].mesh: absent.obj: there is no such file/,
      /bodies\[2\].material: Element 0 has no material/,
      /bodies\[3\].regions\["middle"\]: .* It has: left é, right/,
      /bodies\[4\].mesh: .* outside the model's folder/,
      /pins\[0\].nodes: .* no set or region named "top"/,
      /pins\[1\].nodes: it selects no node. The body lies between \(-0.1, -0.1, -0.1\)/,
    ].map((pattern) => expect.stringMatching(pattern)),
  ]);
});

test("names stay text in the CSV file, in the series and in paths", async () => {
  const folder = scratch({ "a.json": sceneOf({ duration: 0.01, bodies: [{ ...block, name: '=1+2,"<x>/../y' }] }) });
  await pliant("run", `${folder}/a.json`, "-o", folder);
  expect(readFileSync(`${folder}/a.csv`, "utf8")).toContain(`\n0,"'=1+2,""<x>/../y",0,`);
  expect(readFileSync(`${folder}/a.pvd`, "utf8")).toContain(
    'name="=1+2,&#34;&#60;x&#62;/../y" file="a-frames/0-_1_2___x_____y-0000.vtu"',
  );
});

test("an interrupted run leaves the results of the last one whole", async () => {
  const folder = scratch({ "a.json": sceneOf({ duration: 0.1 }) });
  await pliant("run", `${folder}/a.json`, "-o", folder);
  const snapshot = () => [
    listing(folder),
    readFileSync(`${folder}/a.csv`, "utf8"),
    readFileSync(`${folder}/a-frames/0-block-0001.vtu`, "utf8"),
  ];
  const before = snapshot();
  for (const output of [folder, `${folder}/new/deeper`]) {
    const stop = new AbortController();
    const options = { isTTY: true, signal: stop.signal, onWrite: (text) => text.includes("50%") && stop.abort() };
    expect((await pliant("run", `${folder}/a.json`, "--duration", "1", "-o", output, options)).code).toBe(130);
    expect(snapshot()).toEqual(before);
  }
});

const examples = readdirSync(EXAMPLES).filter((name) => name.endsWith(".json"));

test.each(
  [`${FIXTURES}/version-1.scene.json`, ...examples.map((name) => `${EXAMPLES}/${name}`)].map((path) => [
    path.replace(/.*\//, ""),
    path,
  ]),
)("%s runs", async (name, path) => {
  const folder = scratch();
  const { code, stderr } = await pliant("run", path, "--duration", "0.1", "-o", folder);
  expect([code, stderr]).toEqual([0, expect.not.stringContaining("error")]);
  const totals = rowsOf(`${folder}/${name.replace(/json$/, "csv")}`).map((row) => row[5]);
  expect(totals.length).toBeGreaterThan(6);
  expect(totals.filter((total) => !Number.isFinite(total))).toEqual([]);
});
