import { ReadError } from "../input/read-error.ts";

export interface SceneIssue {
  /** Such as `bodies[0].mesh.radius`. Empty for the scene as a whole. */
  readonly path: string;
  /** From 1. */
  readonly line?: number;
  readonly message: string;
}

const MOST_SHOWN = 100;

function describe({ path, line, message }: SceneIssue): string {
  return `\n  ${path || "the scene"}${line === undefined ? "" : ` (line ${line})`}: ${message}`;
}

/** All that is wrong with a scene, at once. */
export class SceneError extends ReadError {
  override readonly name: string = "SceneError";
  readonly issues: readonly SceneIssue[];

  constructor(file: string, issues: readonly SceneIssue[]) {
    const more = issues.length > MOST_SHOWN ? `\n  and ${issues.length - MOST_SHOWN} more` : "";
    const count = issues.length === 1 ? "1 problem" : `${issues.length} problems`;
    super({ file }, `${count}.${issues.slice(0, MOST_SHOWN).map(describe).join("")}${more}`);
    this.issues = issues;
  }
}
