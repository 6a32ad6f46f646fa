import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./commands.mjs";

/**
 * @typedef {object} Manifest
 * @property {string} name
 * @property {string} version
 * @property {Record<string, string | { types: string, default: string }>} exports
 * @property {Record<string, string>} [bin]
 * @property {Record<string, string>} [dependencies]
 * @property {Record<string, string>} [peerDependencies]
 * @property {Record<string, string>} [devDependencies]
 *
 * @typedef {object} Entry A module that a package offers.
 * @property {string} specifier Such as `@pliant/io/node`.
 * @property {string} source The path of its TypeScript.
 * @property {string} types The path of its built declarations.
 *
 * @typedef {{ name: string, folder: string, manifest: Manifest, entries: Entry[] }} Package
 */

/**
 * @param {string} folder
 * @returns {Manifest}
 */
export function readManifest(folder) {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/**
 * The published packages. A `name` has no scope.
 * @returns {Package[]}
 */
export function listPackages() {
  const folders = readdirSync(join(ROOT, "packages"), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.map(({ name }) => {
    const folder = join(ROOT, "packages", name);
    const manifest = readManifest(folder);
    const entries = Object.entries(manifest.exports).flatMap(([path, target]) => {
      if (typeof target === "string") return [];
      const source = join(folder, target.default.replace(/dist\/(.*)\.js$/, "src/$1.ts"));
      return [{ specifier: manifest.name + path.slice(1), source, types: join(folder, target.types) }];
    });
    return { name, folder, manifest, entries };
  });
}
