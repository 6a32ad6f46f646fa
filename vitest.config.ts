import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

// Tests import sources, so that an edit needs no build. Browser tests serve the production builds.
const alias = [
  { find: /^@pliant\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
  { find: /^@pliant\/([\w-]+)\/([\w-]+)$/, replacement: `${packages}/$1/src/$2.ts` },
];

const project = (name: string, test: object = {}) => ({
  resolve: { alias },
  test: { name, include: [`test/${name}/**/*.test.ts`], testTimeout: 120_000, hookTimeout: 120_000, ...test },
});

export default defineConfig({
  test: {
    // Its default leaves a core idle, which on a small machine is half of them.
    maxWorkers: "100%",
    projects: [
      project("unit", {
        include: ["{packages,apps,tools,test}/**/*.test.ts"],
        exclude: ["**/node_modules/**", "test/{reference,samples,browser}/**"],
      }),
      project("reference"),
      project("samples"),
      // A Chromium that draws in software takes every core, so these run last and one at a time.
      project("browser", { fileParallelism: false, sequence: { groupOrder: 1 } }),
    ],
  },
});
