import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

// Tests import sources, so that an edit needs no build. Browser tests serve the production builds.
const alias = [
  { find: /^@pliant\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
  { find: /^@pliant\/([\w-]+)\/([\w-]+)$/, replacement: `${packages}/$1/src/$2.ts` },
];

const project = (name: string, include: string[], exclude: string[] = []) => ({
  resolve: { alias },
  test: { name, include, exclude: ["**/node_modules/**", ...exclude], testTimeout: 120_000, hookTimeout: 120_000 },
});

export default defineConfig({
  test: {
    projects: [
      project("unit", ["{packages,apps,tools,test}/**/*.test.ts"], ["test/reference/**", "test/browser/**"]),
      project("reference", ["test/reference/**/*.test.ts"]),
      project("browser", ["test/browser/**/*.test.ts"]),
    ],
  },
});
