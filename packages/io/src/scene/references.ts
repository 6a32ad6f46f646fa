import { checkMaterial, type Material } from "@pliant/core-mesh";
import { messageOf, quote } from "../input/read-error.ts";
import type { Scene } from "./schema.ts";

export type Path = readonly PropertyKey[];
export type Report = (path: Path, message: string) => void;

function checkName(report: Report, path: Path, kind: string, name: string, known: ReadonlySet<string>): void {
  if (known.has(name)) return;
  const choices: string[] = [];
  for (const choice of known) if (choices.push(quote(choice)) === 20) break;
  report(
    path,
    `there is no ${kind} ${quote(name)}. ${choices.length > 0 ? `Choose from ${choices.join(", ")}.` : "The scene names none."}`,
  );
}

function uniqueNames(report: Report, list: "bodies" | "colliders", items: readonly { name?: string }[]): Set<string> {
  const names = new Set<string>();
  items.forEach(({ name }, i) => {
    if (name === undefined) return;
    if (names.has(name)) report([list, i, "name"], `the name ${quote(name)} is taken.`);
    names.add(name);
  });
  return names;
}

function checkSizes(
  report: Report,
  path: Path,
  shape: Scene["bodies"][number]["mesh"] | Scene["colliders"][number],
): void {
  if ("file" in shape && shape.scale !== undefined && shape.size !== undefined)
    report([...path, "size"], "give scale or size, not both.");
  if (shape.shape === "capsule" && shape.height < 2 * shape.radius) {
    report([...path, "height"], `it includes both caps, so it must be at least ${2 * shape.radius}.`);
  }
}

/** Checks what a schema cannot: that names lead somewhere, and that fields agree with one another. */
export function checkReferences(scene: Scene, builtIn: readonly string[], report: Report): void {
  const materials = new Set([...Object.keys(scene.materials), ...builtIn]);
  const bodies = uniqueNames(report, "bodies", scene.bodies);
  const colliders = uniqueNames(report, "colliders", scene.colliders);
  const checkUse = (path: Path, material: string | Material): void => {
    try {
      if (typeof material === "string") checkName(report, path, "material", material, materials);
      else checkMaterial(material);
    } catch (error) {
      report(path, messageOf(error));
    }
  };

  for (const [name, material] of Object.entries(scene.materials)) checkUse(["materials", name], material);
  scene.bodies.forEach(({ mesh, material, regions = {} }, i) => {
    if (material !== undefined) checkUse(["bodies", i, "material"], material);
    else if (!("file" in mesh)) report(["bodies", i, "material"], "a body that is not from a file needs a material.");
    for (const [name, own] of Object.entries(regions)) checkUse(["bodies", i, "regions", name], own);
    checkSizes(report, ["bodies", i, "mesh"], mesh);
  });
  for (const list of ["pins", "attachments"] as const) {
    scene[list].forEach(({ body, nodes: { box } }, i) => {
      checkName(report, [list, i, "body"], "body", body, bodies);
      if (box?.min.some((value, axis) => value > box.max[axis]))
        report([list, i, "nodes", "box"], "min must not be above max.");
    });
  }
  scene.attachments.forEach(({ body, to, stiffness, damping }, i) => {
    if (damping !== undefined && stiffness === undefined)
      report(["attachments", i, "damping"], "only a spring has it. Give a stiffness too.");
    const path = ["attachments", i, "to"];
    if (Object.keys(to).length !== 1) report(path, "give exactly one of point, collider and body.");
    if (to.collider !== undefined) checkName(report, [...path, "collider"], "collider", to.collider, colliders);
    if (to.body === body) report([...path, "body"], "a body cannot be attached to itself.");
    else if (to.body !== undefined) checkName(report, [...path, "body"], "body", to.body, bodies);
  });
  scene.colliders.forEach((collider, i) => {
    checkSizes(report, ["colliders", i], collider);
    if (collider.shape === "plane" && collider.mass !== undefined)
      report(["colliders", i, "mass"], "a plane has no end, so it cannot have a mass.");
  });
}
