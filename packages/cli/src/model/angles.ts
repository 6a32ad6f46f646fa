import { elementQuality, type VolumeMesh } from "@pliant/core-mesh";

/** The least and the greatest angle between two faces of an element, in degrees. */
export function dihedralRange(mesh: VolumeMesh): { minDihedral: number; maxDihedral: number } {
  const degrees = 180 / Math.PI;
  return {
    minDihedral: degrees * elementQuality(mesh, "min-dihedral").reduce((a, b) => Math.min(a, b), Math.PI),
    maxDihedral: degrees * elementQuality(mesh, "max-dihedral").reduce((a, b) => Math.max(a, b), 0),
  };
}
