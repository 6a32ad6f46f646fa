import { readFileSync } from "node:fs";
import { hasShared, SHARED } from "./shared.ts";

export const MESHES = `${SHARED}/meshes`;

const files = hasShared ? Object.entries(JSON.parse(readFileSync(`${MESHES}/expected.json`, "utf8")).files) : [];

/** Pairs of a sample's path and what is expected of it. */
export const samplesOfKind = (kind) => files.filter(([, expected]) => expected.kind === kind);
