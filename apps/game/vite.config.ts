import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

const packages = fileURLToPath(new URL("../../packages", import.meta.url));

export default defineConfig({
  base: "./",
  // The engine comes from its sources, so that an edit to it needs no build. A game of your own needs no alias.
  resolve: { alias: [{ find: /^@pliant\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` }] },
  // Rapier's module holds its WebAssembly, and cannot be split.
  build: { chunkSizeWarningLimit: 6000, reportCompressedSize: false },
});
