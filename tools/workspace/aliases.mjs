import { fileURLToPath } from "node:url";

const packages = fileURLToPath(new URL("../../packages", import.meta.url));

/** For Vite and vitest: takes `@pliant/*` from the sources, so that an edit needs no build. */
export const sourceAliases = [
  { find: /^@pliant\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
  { find: /^@pliant\/([\w-]+)\/([\w-]+)$/, replacement: `${packages}/$1/src/$2.ts` },
];
