import type { Solid } from "../assembly/solid.ts";
import type { LameParameters } from "../materials/lame-parameters.ts";

/**
 * Adds the force of the default law on tets, and returns the energy. The formulas are those of
 * `stable-neo-hookean.ts`. Explicit integrators spend their time here, so every number stays in a local variable.
 */
export function stableNeoHookeanTetForce(
  solid: Solid,
  elements: Uint32Array,
  moduli: readonly LameParameters[],
  u: Float64Array,
  force: Float64Array,
): number {
  const { elements: nodes, shapeGradients: g, volumes } = solid.quadrature;
  const { materialIndices } = solid;
  let energy = 0;
  for (let i = 0; i < elements.length; i++) {
    const tet = elements[i];
    const o = 3 * nodes[4 * tet];
    const a = 3 * nodes[4 * tet + 1];
    const b = 3 * nodes[4 * tet + 2];
    const c = 3 * nodes[4 * tet + 3];
    const ga = 12 * tet + 3;
    const gb = ga + 3;
    const gc = ga + 6;

    // H, a row at a time.
    let da = u[a] - u[o];
    let db = u[b] - u[o];
    let dc = u[c] - u[o];
    const hxx = da * g[ga] + db * g[gb] + dc * g[gc];
    const hxy = da * g[ga + 1] + db * g[gb + 1] + dc * g[gc + 1];
    const hxz = da * g[ga + 2] + db * g[gb + 2] + dc * g[gc + 2];
    da = u[a + 1] - u[o + 1];
    db = u[b + 1] - u[o + 1];
    dc = u[c + 1] - u[o + 1];
    const hyx = da * g[ga] + db * g[gb] + dc * g[gc];
    const hyy = da * g[ga + 1] + db * g[gb + 1] + dc * g[gc + 1];
    const hyz = da * g[ga + 2] + db * g[gb + 2] + dc * g[gc + 2];
    da = u[a + 2] - u[o + 2];
    db = u[b + 2] - u[o + 2];
    dc = u[c + 2] - u[o + 2];
    const hzx = da * g[ga] + db * g[gb] + dc * g[gc];
    const hzy = da * g[ga + 1] + db * g[gb + 1] + dc * g[gc + 1];
    const hzz = da * g[ga + 2] + db * g[gb + 2] + dc * g[gc + 2];

    // The cofactors of H that J needs.
    const kxx = hyy * hzz - hyz * hzy;
    const kxy = hyz * hzx - hyx * hzz;
    const kxz = hyx * hzy - hyy * hzx;
    const kyy = hxx * hzz - hxz * hzx;
    const kzz = hxx * hyy - hxy * hyx;
    const higher = kxx + kyy + kzz + hxx * kxx + hxy * kxy + hxz * kxz;
    const swelling = hxx + hyy + hzz + higher;
    const square =
      hxx * hxx + hxy * hxy + hxz * hxz + hyx * hyx + hyy * hyy + hyz * hyz + hzx * hzx + hzy * hzy + hzz * hzz;

    // V P = μ H + (pressure - μ) c + pressure I, with the volume inside the moduli.
    const material = moduli[materialIndices[tet]];
    const mu = volumes[tet] * material.mu;
    const pressure = (volumes[tet] * material.lambda + mu) * swelling;
    const excess = pressure - mu;
    energy += mu * (square / 2 - higher) + (pressure * swelling) / 2;
    const pxx = mu * hxx + excess * (kxx + hyy + hzz) + pressure;
    const pxy = mu * hxy + excess * (kxy - hyx);
    const pxz = mu * hxz + excess * (kxz - hzx);
    const pyx = mu * hyx + excess * (hxz * hzy - hxy * hzz - hxy);
    const pyy = mu * hyy + excess * (kyy + hxx + hzz) + pressure;
    const pyz = mu * hyz + excess * (hxy * hzx - hxx * hzy - hzy);
    const pzx = mu * hzx + excess * (hxy * hyz - hxz * hyy - hxz);
    const pzy = mu * hzy + excess * (hxz * hyx - hxx * hyz - hyz);
    const pzz = mu * hzz + excess * (kzz + hxx + hyy) + pressure;

    for (let corner = 0, at = 12 * tet; corner < 4; corner++, at += 3) {
      const node = 3 * nodes[4 * tet + corner];
      const x = g[at];
      const y = g[at + 1];
      const z = g[at + 2];
      force[node] += pxx * x + pxy * y + pxz * z;
      force[node + 1] += pyx * x + pyy * y + pyz * z;
      force[node + 2] += pzx * x + pzy * y + pzz * z;
    }
  }
  return energy;
}
