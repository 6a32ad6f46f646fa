/** A node's position and the columns of the deformation gradient F there. The last lanes are 0. @shared */
@unmanaged
export class NodeFrame {
  position!: v128;
  alongX!: v128;
  alongY!: v128;
  alongZ!: v128;
}

/** One neighbour's part in a node's gradient. @shared */
@unmanaged
export class StencilTerm {
  x!: f32;
  y!: f32;
  z!: f32;
  neighbour!: NodeFrame;
}

/** Four nodes and their weights. A vertex has one of these in a tet and two in a hex. @shared */
@unmanaged
export class Blend {
  weights!: v128;
  first!: NodeFrame;
  second!: NodeFrame;
  third!: NodeFrame;
  fourth!: NodeFrame;
}

/** A surface that is bound to nodes. @shared */
@unmanaged
export class BoundSurface {
  /** What the frames' positions are measured from. */
  origin!: v128;
  lowest!: v128;
  highest!: v128;
  /** -1 if the output space is a mirror image of the rest space, else 1. */
  handedness!: f32;
  /** The frames that need a gradient come first, and there are this many. */
  gradientCount!: u32;
  frames!: usize;
  /** For each of those frames, the number of its terms as a u32. */
  termCounts!: usize;
  terms!: usize;
  vertexCount!: u32;
  blendsPerVertex!: u32;
  blends!: usize;
  /** Three f32 a vertex and one to spare, as in `positions` and `normals`. */
  restNormals!: usize;
  /** Four f32 a vertex, as in `tangents`, or 0 for none. */
  restTangents!: usize;
  positions!: usize;
  normals!: usize;
  tangents!: usize;
}
