import { evaluate, parse, type ValueNode } from "@humanwhocodes/momoa";
import type { core } from "zod";
import { checkJsonSize, formatPath } from "../input/json.ts";
import { limits } from "../input/limits.ts";
import { messageOf, quote, ReadError } from "../input/read-error.ts";
import { checkFileSize, type FileData, type ReadOptions, type Source, textSource } from "../input/source.ts";
import { checkReferences, type Path, type Report } from "./references.ts";
import { SceneError, type SceneIssue } from "./scene-error.ts";
import { type Scene, sceneSchema } from "./schema.ts";

export interface SceneOptions extends ReadOptions {
  /** Names that the scene may use without defining them, such as the keys of `materials`. Default: none. */
  readonly builtInMaterials?: readonly string[];
}

/** A scene names files, which a guess at a code page would get wrong, so it must be Unicode. */
function decodeUnicode({ name, bytes }: Source): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const lines = new TextDecoder().decode(bytes).split(/\r\n?|\n/);
    const line = 1 + lines.findIndex((text) => text.includes("\ufffd"));
    throw new ReadError({ file: name, line }, "expected UTF-8, found text in another encoding. Save it as UTF-8.");
  }
}

function parseTree(source: Source): ValueNode {
  checkFileSize(source.name, source.bytes.length, limits.sceneBytes);
  if (source.bytes.length === 0) throw new ReadError({ file: source.name }, "it is empty.");
  checkJsonSize(source);
  const text = decodeUnicode(source);
  try {
    return parse(text.replaceAll("\x1a", " "), { mode: "jsonc", allowTrailingCommas: true }).body;
  } catch (error) {
    const problem = messageOf(error)
      .slice(0, 200)
      .replace(/ \(\d+:\d+\)$/, "")
      .replace(/\p{Cc}/gu, "?");
    throw new ReadError({ file: source.name, line: (error as { line?: number }).line }, `expected JSON. ${problem}`);
  }
}

/** The children of each array and object by key. A key that stands twice would hide a value, so it is reported. */
type Index = Map<ValueNode, Map<PropertyKey, ValueNode>>;

function indexTree(node: ValueNode, path: Path, index: Index, issues: SceneIssue[]): void {
  if (node.type !== "Array" && node.type !== "Object") return;
  const children = new Map<PropertyKey, ValueNode>();
  index.set(node, children);
  for (const [i, child] of (node.type === "Array" ? node.elements : node.members).entries()) {
    const key = child.type === "Member" ? (evaluate(child.name) as string) : i;
    const line = child.loc.start.line;
    if (children.has(key)) issues.push({ path: formatPath([...path, key]), line, message: "it is given twice." });
    if (key === "__proto__")
      issues.push({ path: formatPath([...path, key]), line, message: "this name cannot be used." });
    children.set(key, child.value);
    indexTree(child.value, [...path, key], index, issues);
  }
}

function reportIssues(issues: readonly core.$ZodIssue[], prefix: Path, report: Report): void {
  for (const issue of issues) {
    const path = [...prefix, ...issue.path];
    // Of a name and an object, explain only the one that the value was meant to be.
    const meant =
      issue.code === "invalid_union" &&
      issue.errors.find(([first]) => first.path.length > 0 || first.code !== "invalid_type");
    if (meant) reportIssues(meant, path, report);
    else if (issue.code === "unrecognized_keys")
      for (const key of issue.keys) report([...path, key], `there is no such field as ${quote(key)}.`);
    else if (issue.code === "invalid_union" && issue.errors.length > 0) report(path, "expected a name or an object.");
    else if (issue.code === "invalid_union" && "options" in issue && issue.options)
      report(path, `expected one of ${issue.options.filter(Boolean).join(", ")}.`);
    else
      report(
        path,
        `${issue.message.replace(/^Invalid input: /, "").replace(/(.*), received undefined/, "it is missing ($1)")}.`,
      );
  }
}

/**
 * Reads a scene file, which is JSON that may have comments. It is checked against the schema, and then for what its
 * names refer to. Each check throws one {@link SceneError} with all that it finds.
 */
export function readScene(data: FileData, options: SceneOptions = {}): Scene {
  const source = textSource(data, options.name ?? "The scene file");
  const tree = parseTree(source);
  const issues: SceneIssue[] = [];
  const index: Index = new Map();
  indexTree(tree, [], index, issues);
  const report: Report = (path, message) => {
    let node = tree;
    for (const key of path) {
      const child = index.get(node)?.get(key);
      if (!child) break;
      node = child;
    }
    issues.push({ path: formatPath(path), line: node.loc.start.line, message });
  };

  const version = index.get(tree)?.get("version");
  if (version?.type === "Number" && version.value > 1) {
    report(["version"], `this release reads version 1, and the file is of version ${version.value}. Update Pliant.`);
    throw new SceneError(source.name, issues);
  }
  const { data: scene, error } = sceneSchema.safeParse(evaluate(tree));
  if (error) reportIssues(error.issues, [], report);
  else checkReferences(scene, options.builtInMaterials ?? [], report);
  if (scene && issues.length === 0) return scene;
  throw new SceneError(
    source.name,
    issues.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)),
  );
}
