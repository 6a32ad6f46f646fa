import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../workspace/commands.mjs";

export const BENCH = join(ROOT, "tools/bench");

/** @type {import("esbuild").Plugin} The tools' plain scripts find files from where they lie, so they stay there. */
const scriptsInPlace = {
  name: "scripts-in-place",
  setup(build) {
    build.onResolve({ filter: /^\..*\.mjs$/ }, ({ path, resolveDir }) =>
      resolveDir.startsWith(BENCH) && !resolveDir.includes("node_modules")
        ? { path: pathToFileURL(join(resolveDir, path)).href, external: true }
        : undefined,
    );
  },
};

/**
 * esbuild's options for a module that takes `@pliant/*` from the sources.
 * @param {string} contents Its code, with imports relative to tools/bench.
 * @param {"node" | "browser"} platform
 * @returns {import("esbuild").BuildOptions}
 */
export function bundleOptions(contents, platform) {
  const installed = ["@dimforge/*", "@babylonjs/*", "@observablehq/plot", "esbuild", "linkedom", "playwright-core"];
  return {
    stdin: { contents, resolveDir: BENCH, loader: "ts" },
    bundle: true,
    format: "esm",
    platform,
    tsconfig: join(ROOT, "tsconfig.json"),
    external: ["jolt-physics", ...(platform === "node" ? installed : [])],
    plugins: [scriptsInPlace],
  };
}
