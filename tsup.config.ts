import { readFileSync } from "node:fs";
import { defineConfig } from "tsup";

// Every package builds with this file: each `./dist/x.js` that its manifest offers comes from `src/x.ts`.
const { exports, bin } = JSON.parse(readFileSync("package.json", "utf8"));
const offered = JSON.stringify([exports, bin]).matchAll(/dist\/([\w/-]+)\.js"/g);

export default defineConfig({
  entry: Object.fromEntries([...offered].map(([, name]) => [name, `src/${name}.ts`])),
  format: "esm",
  target: "es2023",
  // The declarations are written by tools/workspace/declarations.mjs, perhaps at the same time.
  clean: ["!**/*.d.ts"],
  silent: true,
  removeNodeProtocol: false,
});
