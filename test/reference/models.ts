import { createHexMesh, createTetMesh } from "@pliant/core-mesh";
import * as fem from "@pliant/fem-materials";

export const LAWS = { stvk: fem.stvkLaw, neoHookean: fem.neoHookeanLaw, mooneyRivlin: fem.mooneyRivlinLaw };

/** The files give one record both kinds of numbers, and the law says which kind counts. */
export function materialOf({ E, nu, mu01, mu10, v1, density = 1 }, law?) {
  return law === "mooneyRivlin"
    ? { law: "mooney-rivlin", mu01, mu10, v1, density }
    : { young: E, poisson: nu, density };
}

export function meshOf({ elementType, vertices, elements, materials, elementMaterial }, law?) {
  const regions = materials.map((material, index) => ({
    name: `material ${index}`,
    material: materialOf(material, law),
    elements: elementMaterial.flatMap((own, element) => (own === index ? [element] : [])),
  }));
  return (elementType === "tet" ? createTetMesh : createHexMesh)(vertices, elements, { regions });
}

/** The force model that a Vega case's `parameters` describe. */
export function modelOf(mesh, parameters) {
  const { model, warp, rotationCorners, material, inversionThreshold, compressionResistance, enforceSPD } = parameters;
  switch (model) {
    case "linear":
      return fem.createLinearModel(mesh);
    case "corotational":
      return fem.createCorotationalModel(mesh, undefined, {
        warp: ["none", "approximate", "exact"][warp],
        rotationCorners,
        conservative: false,
      });
    case "stvk":
      return fem.createStvkModel(mesh);
    case "isotropic":
      return fem.createIsotropicModel(mesh, undefined, {
        law: LAWS[material],
        inversionThreshold: inversionThreshold ?? -Infinity,
        compressionResistance,
        positiveDefinite: enforceSPD,
      });
    case "massSpring":
      return fem.createMassSpringModel(mesh, undefined, { stiffness: parameters.springStiffness });
    default:
      throw new Error(`Unknown model "${model}".`);
  }
}
