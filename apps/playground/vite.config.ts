import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

const packages = fileURLToPath(new URL("../../packages", import.meta.url));

export default defineConfig({
  base: "./",
  resolve: {
    // The engine comes from its sources, so that an edit to it needs no build. An app of your own needs no alias.
    alias: [
      { find: /^@pliant\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@pliant\/([\w-]+)\/([\w-]+)$/, replacement: `${packages}/$1/src/$2.ts` },
    ],
  },
  build: {
    // Rapier's module holds its WebAssembly, and cannot be split.
    chunkSizeWarningLimit: 7000,
    reportCompressedSize: false,
    // Draco's decoder asks for this only when it runs in Node.
    rolldownOptions: { external: ["node:fs"] },
  },
});
