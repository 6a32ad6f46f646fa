import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { bundleOptions } from "../../bundle.mjs";
import type { Figure, Suite } from "../suite.ts";

/** Every export of the packages, and all that they import but their peer dependencies. */
async function download(packages: readonly string[], atMost?: number): Promise<Figure> {
  const entry = packages.map((name) => `export * as ${name} from "@pliant/${name}";`).join("");
  const { outputFiles } = await build({
    ...bundleOptions(entry, "browser"),
    external: ["bitecs", "@dimforge/*", "@babylonjs/*", "node:*"],
    minify: true,
    write: false,
  });
  const [{ contents }] = outputFiles;
  const detail = `${(contents.length / 1000).toFixed(0)} kB minified`;
  return { name: `kB gzipped: ${packages.join(", ")}`, value: gzipSync(contents).length / 1000, atMost, detail };
}

export const run: Suite = async () => [
  await download(["ecs", "rapier"], 100),
  await download(["ecs", "rapier", "babylon"]),
];
