import { BoundSurface, NodeFrame, StencilTerm } from "./records";

/** F = Σⱼ (xⱼ - x) gⱼᵀ at each node x, over its neighbours xⱼ and their stencil vectors gⱼ. */
export function updateGradients(surface: BoundSurface): void {
  let address = surface.terms;
  for (let i: u32 = 0; i < surface.gradientCount; i++) {
    const frame = changetype<NodeFrame>(surface.frames + i * offsetof<NodeFrame>());
    const end = address + load<u32>(surface.termCounts + i * sizeof<u32>()) * offsetof<StencilTerm>();
    const position = frame.position;
    let alongX = f32x4.splat(0);
    let alongY = alongX;
    let alongZ = alongX;
    for (; address < end; address += offsetof<StencilTerm>()) {
      const term = changetype<StencilTerm>(address);
      const edge = f32x4.sub(term.neighbour.position, position);
      alongX = f32x4.add(alongX, f32x4.mul(edge, f32x4.splat(term.x)));
      alongY = f32x4.add(alongY, f32x4.mul(edge, f32x4.splat(term.y)));
      alongZ = f32x4.add(alongZ, f32x4.mul(edge, f32x4.splat(term.z)));
    }
    frame.alongX = alongX;
    frame.alongY = alongY;
    frame.alongZ = alongZ;
  }
}
