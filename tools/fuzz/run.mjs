// Usage: run.mjs [--runs COUNT] [--seed FIRST] [--only NAME]. It fuzzes the sources, so it needs no build.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
await build({
  entryPoints: [`${here}src/main.ts`],
  outfile: `${here}dist/main.js`,
  bundle: true,
  format: "esm",
  platform: "node",
  tsconfig: `${here}../../tsconfig.json`,
  // The bundled CommonJS packages ask for Node's own modules.
  banner: { js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);' },
});
await import(new URL("dist/main.js", import.meta.url).href);
