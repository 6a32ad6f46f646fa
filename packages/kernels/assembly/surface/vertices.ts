import { Blend, BoundSurface } from "./records";
import { Vector } from "./vector";

/**
 * Blends positions and gradients F from the nodes to each vertex. A tangent t becomes F t, and a normal n becomes
 * cof(F) n (Nanson's formula), so no triangle is visited.
 */
export function moveVertices(surface: BoundSurface): void {
  const zero = f32x4.splat(0);
  const origin = surface.origin;
  const handedness = f32x4.splat(surface.handedness);
  const stride = surface.blendsPerVertex * offsetof<Blend>();
  const restNormals = surface.restNormals;
  const restTangents = surface.restTangents;
  const positions = surface.positions;
  const normals = surface.normals;
  const count = surface.vertexCount;
  let lowest = f32x4.splat(Infinity);
  let highest = f32x4.splat(-Infinity);
  let address = surface.blends;

  for (let vertex: u32 = 0; vertex < count; vertex++) {
    let position = zero;
    let alongX = zero;
    let alongY = zero;
    let alongZ = zero;
    const end = address + stride;
    do {
      const blend = changetype<Blend>(address);
      const a = blend.first;
      const b = blend.second;
      const c = blend.third;
      const d = blend.fourth;
      const weights = blend.weights;
      position = f32x4.add(position, Vector.mix4(a.position, b.position, c.position, d.position, weights));
      // Extrapolating F outside an element would magnify its noise. Its scale is lost in normalising anyway.
      const shares = f32x4.pmax(weights, zero);
      alongX = f32x4.add(alongX, Vector.mix4(a.alongX, b.alongX, c.alongX, d.alongX, shares));
      alongY = f32x4.add(alongY, Vector.mix4(a.alongY, b.alongY, c.alongY, d.alongY, shares));
      alongZ = f32x4.add(alongZ, Vector.mix4(a.alongZ, b.alongZ, c.alongZ, d.alongZ, shares));
      address += offsetof<Blend>();
    } while (address < end);

    position = f32x4.add(position, origin);
    lowest = f32x4.pmin(lowest, position);
    highest = f32x4.pmax(highest, position);
    // Each store runs one lane over, which the next vertex overwrites.
    const triple = vertex * 3 * sizeof<f32>();
    v128.store(positions + triple, position);
    const restNormal = v128.load(restNormals + triple);
    const normal = Vector.cofactorTimes(alongX, alongY, alongZ, f32x4.mul(restNormal, handedness));
    v128.store(normals + triple, Vector.direction(normal, restNormal));

    if (restTangents !== 0) {
      const quad = vertex * sizeof<v128>();
      const restTangent = v128.load(restTangents + quad);
      const tangent = Vector.direction(Vector.mix3(alongX, alongY, alongZ, restTangent), restTangent);
      v128.store(surface.tangents + quad, v128.shuffle<f32>(tangent, f32x4.mul(restTangent, handedness), 0, 1, 2, 7));
    }
  }
  surface.lowest = lowest;
  surface.highest = highest;
}
