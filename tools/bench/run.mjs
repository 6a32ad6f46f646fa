// Usage: run.mjs [SUITE ...]. With no name, it runs every suite.
import { readdirSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const known = readdirSync(`${here}src/suites`).map((file) => file.replace(/\.ts$/, ""));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : known;

for (const name of chosen) {
  if (!known.includes(name)) throw new Error(`There is no suite "${name}". Choose from: ${known.join(", ")}.`);
  const outfile = `${here}dist/${name}.js`;
  await build({
    entryPoints: [`${here}src/suites/${name}.ts`],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    tsconfig: `${here}../../tsconfig.json`,
    external: ["@dimforge/*", "jolt-physics", "@babylonjs/*", "esbuild"],
  });
  const { run } = await import(pathToFileURL(outfile));
  for (const { name: figure, value, atLeast = -Infinity, atMost = Infinity, detail } of await run()) {
    const target = atLeast > -Infinity ? `>= ${atLeast}` : atMost < Infinity ? `<= ${atMost}` : "";
    const verdict = !target ? "" : value >= atLeast && value <= atMost ? "met" : "MISSED";
    console.log(
      `${figure.padEnd(56)}${value.toPrecision(3).padStart(9)} ${target.padEnd(8)}${verdict.padEnd(7)}${detail}`,
    );
  }
}
