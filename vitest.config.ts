import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { sourceAliases } from "./tools/workspace/aliases.mjs";

const packages = fileURLToPath(new URL("packages", import.meta.url));
const checked = "packages/kernels/test/checked";

// Tests import sources, so that an edit needs no build. With TEST_BUILT they import the built packages, which Node loads
// by itself: their inner loops then do not go through vitest's slow imports. Browser tests serve the production builds.
const builtAliases = [
  { find: /^@pliant\/([\w-]+)$/, replacement: `${packages}/$1/dist/index.js` },
  { find: /^@pliant\/([\w-]+)\/([\w-]+)$/, replacement: `${packages}/$1/dist/$2.js` },
];

/** Only a hang should reach it, however slow the machine. */
const TIMEOUT = 600_000;

const project = (name: string, test: object = {}) => ({
  resolve: { alias: process.env.TEST_BUILT ? builtAliases : sourceAliases },
  test: {
    name,
    include: [`test/${name}/**/*.test.ts`],
    server: { deps: { external: [/\/packages\/[\w-]+\/dist\//] } },
    testTimeout: TIMEOUT,
    hookTimeout: TIMEOUT,
    ...test,
  },
});

export default defineConfig({
  test: {
    // Its default leaves a core idle, which on a small machine is half of them.
    maxWorkers: "100%",
    projects: [
      project("unit", {
        include: ["{packages,apps,tools,test}/**/*.test.ts"],
        exclude: ["**/node_modules/**", "test/{reference,samples,browser}/**", `${checked}/**`],
      }),
      // The engine's tests again, on kernels that check each load and store.
      project("checked", {
        include: [`${checked}/*.test.ts`, "test/engine/**/*.test.ts"],
        setupFiles: [`${checked}/setup.ts`],
      }),
      project("reference"),
      project("samples"),
      // A Chromium that draws in software takes every core, so these run last and one at a time.
      project("browser", { fileParallelism: false, sequence: { groupOrder: 1 } }),
    ],
  },
});
