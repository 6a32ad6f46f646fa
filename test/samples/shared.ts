import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Third-party samples lie beside the checkout, never in it. Tests that need them skip where they are absent. */
export const SHARED = fileURLToPath(new URL("../../../shared", import.meta.url));
export const hasShared = existsSync(`${SHARED}/meshes`);
