import { readFileSync, writeFileSync } from "node:fs";
import { readScene } from "@pliant/io/scene";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { sceneJsonSchema } from "../src/scene/schema.ts";
import { fixture } from "./models.ts";

const SCHEMA = new URL("../scene.schema.json", import.meta.url);
const options = { name: "a.json", builtInMaterials: ["jelly", "rubber"] };
const ball = { name: "ball", mesh: { shape: "ball", radius: 1 }, material: "jelly" };
const sample = fixture("version-1.scene.json").toString();

function issuesOf(scene) {
  try {
    readScene(typeof scene === "string" ? scene : JSON.stringify(scene), options);
  } catch (error) {
    return Object.fromEntries(error.issues.map(({ path, message }) => [path, message]));
  }
  return {};
}

test("the sample of version 1 opens with all that it says", () => {
  expect(readScene(sample, options)).toMatchObject(JSON.parse(sample.replace(/^\/\/.*/, "")));
});

test("what is left out gets its default", () => {
  expect(readScene(JSON.stringify({ version: 1, bodies: [ball] }), options)).toMatchObject({
    gravity: [0, -9.81, 0],
    stepsPerSecond: 60,
    bodies: [{ position: [0, 0, 0], integrator: "real-time" }],
    outputs: { framesPerSecond: 30, energies: true },
  });
});

test("all errors of form come at once, each with its path, and before those of reference", () => {
  const bodies = [
    { ...ball, mesh: { shape: "ball", radus: 1 }, material: { young: 1, poisson: 0.5, density: 1 } },
    { name: "b", mesh: { shape: "cone" }, material: 3, position: [0, 1] },
  ];
  expect(issuesOf({ version: 1, bodies, pins: [{ body: "nobody", nodes: {} }], duration: "2" })).toEqual({
    duration: "expected number, received string.",
    "bodies[0].mesh.radius": "it is missing (expected number).",
    "bodies[0].mesh.radus": 'there is no such field as "radus".',
    "bodies[0].material.poisson": expect.stringContaining("<0.5"),
    "bodies[1].mesh.shape": "expected one of file, box, ball, cylinder, capsule, torus.",
    "bodies[1].material": "expected a name or an object.",
    "bodies[1].position": expect.stringContaining("3 items"),
  });
});

test("all errors of reference come at once", () => {
  const issues = issuesOf({
    version: 1,
    materials: { "no good": { law: "mooney-rivlin", mu01: -2, mu10: 1, v1: 1, density: 1 } },
    bodies: [ball, { ...ball, material: "jello" }],
    pins: [{ body: "nobody", nodes: {} }],
    attachments: [{ body: "ball", nodes: {}, to: { collider: "hook", body: "ball" } }],
  });
  expect(Object.keys(issues).sort()).toEqual([
    "attachments[0].to",
    "attachments[0].to.body",
    "attachments[0].to.collider",
    "bodies[1].material",
    "bodies[1].name",
    'materials["no good"]',
    "pins[0].body",
  ]);
  expect(issues["bodies[1].material"]).toBe('there is no material "jello". Choose from "no good", "jelly", "rubber".');
});

test("a scene in a legacy code page is refused with its line, and one in UTF-16 is read", () => {
  expect(() => readScene(Buffer.from(sample, "latin1"), options)).toThrow(/^a.json, line 5: expected UTF-8/);
  expect(readScene(Buffer.from(`\ufeff${sample}`, "utf16le"), options).description).toBe("Échantillon");
  expect(() => readScene("", options)).toThrow("a.json: it is empty.");
});

test("errors name their lines", () => {
  expect(() => readScene(sample.replace('"gel",', '"goo",'), options)).toThrow(
    "a.json: 1 problem.\n  bodies[0].material (line 25): ",
  );
  expect(() => readScene(sample.replace("0.5,", "0.5"), options)).toThrow(/^a.json, line 8: expected JSON/);
  expect(issuesOf(sample.replace('"duration"', '"gravity": 1, "duration"')).gravity).toBeDefined();
  expect(issuesOf({ version: 2, cloth: [] })).toEqual({ version: expect.stringContaining("Update Pliant") });
});

// After a change to the schema, run this test with UPDATE_SCHEMA=1 and format the file.
test("the shipped JSON Schema is current, and judges as the reader does", () => {
  if (process.env.UPDATE_SCHEMA) writeFileSync(SCHEMA, JSON.stringify(sceneJsonSchema(), undefined, 2));
  const shipped = JSON.parse(readFileSync(SCHEMA, "utf8"));
  expect(shipped).toEqual(sceneJsonSchema());
  const isValid = new Ajv({ strict: false }).compile(shipped);
  expect(isValid(JSON.parse(sample.replace(/^\/\/.*/, "")))).toBe(true);
  expect(isValid({ version: 1, bodies: [ball] })).toBe(true);
  for (const wrong of [{ colour: "red" }, { position: [0, 1] }, { mesh: { shape: "ball" } }]) {
    expect(isValid({ version: 1, bodies: [{ ...ball, ...wrong }] })).toBe(false);
  }
});
