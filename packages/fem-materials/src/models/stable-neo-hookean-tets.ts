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

    // The shape gradients at a, b and c. That at o is minus their sum.
    const ax = g[12 * tet + 3];
    const ay = g[12 * tet + 4];
    const az = g[12 * tet + 5];
    const bx = g[12 * tet + 6];
    const by = g[12 * tet + 7];
    const bz = g[12 * tet + 8];
    const cx = g[12 * tet + 9];
    const cy = g[12 * tet + 10];
    const cz = g[12 * tet + 11];

    // H, a row at a time.
    let da = u[a] - u[o];
    let db = u[b] - u[o];
    let dc = u[c] - u[o];
    const hxx = da * ax + db * bx + dc * cx;
    const hxy = da * ay + db * by + dc * cy;
    const hxz = da * az + db * bz + dc * cz;
    da = u[a + 1] - u[o + 1];
    db = u[b + 1] - u[o + 1];
    dc = u[c + 1] - u[o + 1];
    const hyx = da * ax + db * bx + dc * cx;
    const hyy = da * ay + db * by + dc * cy;
    const hyz = da * az + db * bz + dc * cz;
    da = u[a + 2] - u[o + 2];
    db = u[b + 2] - u[o + 2];
    dc = u[c + 2] - u[o + 2];
    const hzx = da * ax + db * bx + dc * cx;
    const hzy = da * ay + db * by + dc * cy;
    const hzz = da * az + db * bz + dc * cz;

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

    // The forces V P g, an axis at a time.
    da = pxx * ax + pxy * ay + pxz * az;
    db = pxx * bx + pxy * by + pxz * bz;
    dc = pxx * cx + pxy * cy + pxz * cz;
    force[a] += da;
    force[b] += db;
    force[c] += dc;
    force[o] -= da + db + dc;
    da = pyx * ax + pyy * ay + pyz * az;
    db = pyx * bx + pyy * by + pyz * bz;
    dc = pyx * cx + pyy * cy + pyz * cz;
    force[a + 1] += da;
    force[b + 1] += db;
    force[c + 1] += dc;
    force[o + 1] -= da + db + dc;
    da = pzx * ax + pzy * ay + pzz * az;
    db = pzx * bx + pzy * by + pzz * bz;
    dc = pzx * cx + pzy * cy + pzz * cz;
    force[a + 2] += da;
    force[b + 2] += db;
    force[c + 2] += dc;
    force[o + 2] -= da + db + dc;
  }
  return energy;
}
