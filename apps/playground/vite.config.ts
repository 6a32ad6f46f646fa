import { defineConfig } from "vite";
import { sourceAliases } from "../../tools/workspace/aliases.mjs";

export default defineConfig({
  base: "./",
  // The engine comes from its sources, so that an edit to it needs no build. An app of your own needs no alias.
  resolve: { alias: sourceAliases },
  build: {
    // Rapier's module holds its WebAssembly, and cannot be split.
    chunkSizeWarningLimit: 7000,
    reportCompressedSize: false,
    // Draco's decoder asks for this only when it runs in Node.
    rolldownOptions: { external: ["node:fs"] },
  },
});
