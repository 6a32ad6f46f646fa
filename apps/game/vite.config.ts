import { defineConfig } from "vite";
import { sourceAliases } from "../../tools/workspace/aliases.mjs";

export default defineConfig({
  base: "./",
  // The engine comes from its sources, so that an edit to it needs no build. A game of your own needs no alias.
  resolve: { alias: sourceAliases },
  // Rapier's module holds its WebAssembly, and cannot be split.
  build: { chunkSizeWarningLimit: 6000, reportCompressedSize: false },
});
