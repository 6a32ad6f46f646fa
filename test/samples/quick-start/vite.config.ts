import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";
import { findSamples } from "../../../tools/release/code-samples.mjs";
import { sourceAliases } from "../../../tools/workspace/aliases.mjs";

const main = fileURLToPath(new URL("main.ts", import.meta.url));
const [quickStart] = findSamples("docs/babylon.md");

export default defineConfig({
  base: "./",
  resolve: { alias: sourceAliases },
  build: { reportCompressedSize: false },
  plugins: [
    {
      name: "quick-start",
      enforce: "pre",
      transform: { filter: { id: main }, handler: (code) => `${quickStart.code}\n${code}` },
    },
  ],
});
