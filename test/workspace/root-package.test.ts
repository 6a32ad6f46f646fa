// Installed from a git URL, the root package stands in for all the others, so its manifest must follow theirs.
import { posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../tools/workspace/commands.mjs";
import { listPackages, readManifest } from "../../tools/workspace/packages.mjs";

const root = readManifest(ROOT);
const packages = listPackages();
const gathered = (name, target) => `./${posix.join("dist", name, target.replace("./dist/", ""))}`;

test("it offers every entry and command of every package", () => {
  const entries = packages.flatMap(({ name, manifest }) =>
    Object.entries(manifest.exports).map(([path, target]) => [
      `./${name}${path.slice(1)}`,
      gathered(name, target.default ?? target),
    ]),
  );
  const commands = packages.flatMap(({ name, manifest }) =>
    Object.entries(manifest.bin ?? {}).map(([command, target]) => [command, gathered(name, target)]),
  );
  expect(root.exports).toEqual(Object.fromEntries(entries));
  expect(root.bin).toEqual(Object.fromEntries(commands));
});

test("it depends on what they depend on, in the same versions", () => {
  const lines = (manifest) =>
    Object.entries({ ...manifest.dependencies, ...manifest.peerDependencies })
      .filter(([name]) => !name.startsWith("@pliant/"))
      .map(([name, range]) => `${name} ${range}`);
  expect(new Set(lines(root))).toEqual(new Set(packages.flatMap(({ manifest }) => lines(manifest))));
});

test("all have one version", () => {
  expect(packages.filter(({ manifest }) => manifest.version !== root.version).map(({ name }) => name)).toEqual([]);
});
