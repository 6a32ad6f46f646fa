import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { listPackages } from "../../tools/workspace/packages.mjs";

const BASE = ["core-mesh", "linalg", "kernels"];
const [BITECS, RAPIER, BABYLON] = ["bitecs", "@dimforge/rapier3d-compat", "@babylonjs/core"];
const HOSTS = [BITECS, RAPIER, BABYLON];

/** What each package may import. It may also import whatever those may. */
const MAY_IMPORT = {
  "core-mesh": [],
  linalg: [],
  kernels: [],
  quadrature: ["linalg"],
  "fem-materials": [...BASE, "quadrature"],
  integrators: ["fem-materials"],
  contact: BASE,
  "mesh-coupling": ["core-mesh", "kernels"],
  meshing: ["core-mesh"],
  io: ["core-mesh"],
  ecs: ["integrators", "contact", "mesh-coupling", BITECS],
  rapier: ["ecs", RAPIER],
  babylon: ["ecs", "meshing", BABYLON],
  cli: ["rapier", "meshing", "io"],
};

const allowedFor = (name) => (MAY_IMPORT[name] ?? []).flatMap((other) => [other, ...allowedFor(other)]);
const packageOf = (specifier) => specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
const isGoverned = (name) => /^@(pliant|dimforge|babylonjs)\//.test(name) || HOSTS.includes(name);
const importsOf = (file) => ts.preProcessFile(readFileSync(file, "utf8")).importedFiles.map(({ fileName }) => fileName);

/** The modules of other packages that a file imports, itself or through its relative imports. */
function reachedFrom(entry) {
  const [files, modules] = [new Set([entry]), new Set()];
  for (const file of files) {
    for (const specifier of importsOf(file)) {
      if (specifier.startsWith(".")) files.add(resolve(dirname(file), specifier));
      else modules.add(specifier);
    }
  }
  return [...modules];
}

const packages = listPackages();

test("every package has its place in the order", () => {
  expect(packages.map(({ name }) => name).sort()).toEqual(Object.keys(MAY_IMPORT).sort());
});

describe.each(packages)("$name", ({ name, folder, manifest, entries }) => {
  const imports = readdirSync(join(folder, "src"), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => join(folder, "src", file))
    .flatMap((file) => importsOf(file).map((specifier) => ({ file, specifier })));
  const outward = imports.filter(({ specifier }) => !specifier.startsWith(".") && !isBuiltin(specifier));
  const { dependencies = {}, peerDependencies = {} } = manifest;
  const declared = Object.keys({ ...dependencies, ...peerDependencies });
  const isForbidden = (other) => isGoverned(other) && !allowedFor(name).includes(other.replace("@pliant/", ""));

  test("its sources import only the layers below it", () => {
    expect(outward.filter(({ specifier }) => isForbidden(packageOf(specifier)))).toEqual([]);
  });

  test("its manifest names only the layers below it", () => {
    expect(declared.filter(isForbidden)).toEqual([]);
  });

  test("it declares all that it imports", () => {
    expect(outward.filter(({ specifier }) => !declared.includes(packageOf(specifier)))).toEqual([]);
  });

  test("it imports all that it depends on", () => {
    // The command installs the peers that its dependencies ask for.
    const used = [...outward.map(({ specifier }) => packageOf(specifier)), ...HOSTS];
    expect(Object.keys(dependencies).filter((other) => !used.includes(other))).toEqual([]);
  });

  test("no relative import leaves it", () => {
    const leaves = ({ file, specifier }) => relative(folder, resolve(dirname(file), specifier)).startsWith(`..${sep}`);
    expect(imports.filter((found) => found.specifier.startsWith(".") && leaves(found))).toEqual([]);
  });

  test("bitECS, Rapier and Babylon are the user's own copies, except in the command", () => {
    const own = Object.keys(dependencies).filter((other) => HOSTS.includes(other));
    expect(own.sort()).toEqual(name === "cli" ? [RAPIER, BITECS] : []);
  });

  const portable = entries.filter(({ specifier }) => !["@pliant/cli", "@pliant/io/node"].includes(specifier));
  test.each(portable)("$specifier imports nothing of Node's", ({ source }) => {
    expect(reachedFrom(source).filter((module) => isBuiltin(module) || module === "@pliant/io/node")).toEqual([]);
  });
});
