import { FresnelParameters } from "@babylonjs/core/Materials/fresnelParameters.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";

export const COLORS = {
  rose: "#ff4f72",
  amber: "#ffab2e",
  mint: "#2fcf9a",
  sky: "#3fa5ff",
  violet: "#9b72ff",
  cream: "#fff4e2",
  steel: "#69718a",
  ink: "#1d1b2e",
} as const;

export type ColorName = keyof typeof COLORS;

export const BRIGHT: readonly ColorName[] = ["rose", "amber", "mint", "sky", "violet"];

/** Gives a mesh a glossy coat, with a glow at its rim as if light came through. */
export function paint(mesh: Mesh, name: ColorName): Mesh {
  const scene = mesh.getScene();
  mesh.material = scene.getMaterialByName(name);
  if (mesh.material) return mesh;
  const color = Color3.FromHexString(COLORS[name]);
  const material = new StandardMaterial(name, scene);
  material.diffuseColor = color.scale(0.82);
  material.specularColor = Color3.White().scale(name === "steel" ? 0.15 : 0.75);
  material.specularPower = 90;
  material.emissiveColor = Color3.White();
  material.emissiveFresnelParameters = new FresnelParameters({
    leftColor: Color3.Lerp(color, Color3.White(), 0.35).scale(name === "ink" ? 0.2 : 0.42),
    rightColor: color.scale(0.1),
    power: 0.7,
  });
  mesh.material = material;
  return mesh;
}
