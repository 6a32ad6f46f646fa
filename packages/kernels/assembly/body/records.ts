import { Mover } from "../resolve/mover";

/** How many pairs of steps and gradient changes L-BFGS remembers. */
export const MEMORY: i32 = 4;

/** The rigid motions that a body's pins leave it. @shared */
export enum Freedom {
  Fixed = 0,
  Hinge = 1,
  Ball = 2,
  Free = 3,
}

/**
 * What bodies of one shape, material, set of pins and time step share. Node arrays are in solver order.
 * @shared
 */
@unmanaged
export class Model {
  nodeCount: i32;
  /** Rest positions, as vectors and as three float64 each. */
  rest: usize;
  exactRest: usize;
  /** The user's index of each node. */
  userNodes: usize;
  /** Node i has the terms `stencilStarts[i]` up to `stencilStarts[i + 1]`: a weight, and a node in the fourth lane. */
  stencilStarts: usize;
  stencil: usize;
  batchCount: i32;
  batches: usize;
  /** The chunks by colour: those from `colourStarts[i]` up to `colourStarts[i + 1]` share no node. */
  colourCount: i32;
  colourStarts: usize;
  chunks: usize;
  masses: usize;
  totalMass: f32;
  /** The distance of the farthest node from the centre, and the mean length of an edge. */
  radius: f32;
  edgeLength: f32;
  /** The rest matrix, for `applyInverse`. */
  system: usize;
  /** A first guess at each node's own compliance, which is 0 where it is pinned. */
  compliance: usize;
  /** Its mean, and that of a node whose neighbours are held. */
  meanCompliance: f32;
  heldCompliance: f32;
  /** The softest modes, laid out as in `Mover`, and whether they are worth their cost in contact. */
  modes: usize;
  modal: i32;
  /** How many times softer than the nodes' own compliances the softest motion is that the modes leave out. */
  softest: f32;
  freedom: i32;
  /** The rest point at the origin of the frame: the centre of mass, or a pin. */
  pivot: v128;
  hinge: v128;
  /** The inverse inertia at rest. */
  inertiaX: v128;
  inertiaY: v128;
  inertiaZ: v128;
}

/**
 * A body's state. A node is at origin + rotation (rest - pivot + displacement), and rigid motion goes into the frame,
 * so displacements stay small. Velocities and moves are in world axes, relative to the frame's own.
 * @shared
 */
@unmanaged
export class Body {
  model: Model;
  mover: Mover;

  // What one step hands to the next, beside the mover's origin.
  velocityX: f64;
  velocityY: f64;
  velocityZ: f64;
  rotation: v128;
  /** The last step's change of angular momentum by contact. */
  spinChange: v128;
  /** The last step's length, or 0 where there is no history. */
  lastDt: f32;
  /** Whether the last step was backward Euler, left no solution, ended in contact, or met contact as a rigid body. */
  wasEuler: i32;
  unconverged: i32;
  supported: i32;
  hard: i32;
  /** Whether its island rested on anything that does not yield. */
  grounded: i32;
  /** Whether it ended in contact and changed the shape very little. */
  quiet: i32;
  /** After how many iterations the next step is likely to settle, or 0 where that is unknown. */
  expected: i32;
  /** For how many seconds it has moved only faintly on the ground. */
  faint: f32;
  /** Whether its ties' forces were too far behind its motion for BDF2. */
  lagging: i32;
  displacement: usize;
  velocity: usize;
  /** BDF2's history: the last step's mean velocity less its final one, and its change of velocity less the loads'. */
  lag: usize;
  change: usize;

  // The step's input.
  dt: f32;
  gravity: v128;
  /** Multiplies the model's moduli, while a change of material is eased in. */
  stiffness: f32;
  /** The share of the compression guard that acts. A tangled body goes without, so that its knots can slip. */
  guard: f32;
  /** The fourth root of that share, which grows evenly. */
  ease: f32;
  /** Multiplies the inverse of the rest matrix: below 1 where strain has made the body stiffer. */
  trust: f32;
  /** The user's forces, or 0. */
  loads: usize;
  /** Set where another integrator has moved the nodes to `goal` and only contact is left to solve. */
  driven: i32;

  // Within a step.
  euler: i32;
  /** Set where contact has changed its push on the body by much. */
  jolted: i32;
  /** Set for an impact so hard that the body would swivel past it. Contact then keeps the lever arms of the start. */
  violent: i32;
  /** k, where a step's acceleration a moves a node by k² a. */
  lever: f32;
  /** The share of `change` that carries into this step. */
  carry: f32;
  /** Where each node would move under no internal force, and the velocity that it would have. */
  goal: usize;
  coasting: usize;
  displacementBefore: usize;
  strainBefore: usize;
  /** Set while the force pass records that strain. */
  recording: i32;
  /** The totals of each chunk. */
  totals: usize;
  /** The frame: how it has turned and shifted in this step, and its rotation before and now. */
  turned: v128;
  shift: v128;
  rotationBefore: v128;
  /** The inverse inertia in the frame's axes. */
  inertiaX: v128;
  inertiaY: v128;
  inertiaZ: v128;
  /** The angular momentum that a body in free flight ends with, and what it had before contact acted. */
  spinTarget: v128;
  spinCoasting: v128;
  /** The proposed update: rigid in world axes, elastic in the frame's. */
  stepShift: v128;
  stepTurn: v128;
  direction: usize;
  /** How far each node has moved in this step, before the proposed update. */
  moved: usize;
  gradient: usize;
  residual: usize;
  work: usize;
  /** Three columns for each node, in use where `rotated` is set. */
  rotations: usize;
  rotated: i32;
  /** L-BFGS: `MEMORY` pairs of arrays, 1 / (s · y) for each, and how many pairs this step has made. */
  history: usize;
  curvatures: v128;
  pairCount: i32;
  /** Seven matrices, and the rest system's own scratch. */
  scratch: usize;
  systemScratch: usize;
  /** direction · residual, now and at its largest in this step. */
  decrement: f32;
  largestDecrement: f32;
  /** The squares of the longest entry of `direction`, and of the longest move. */
  stride: f32;
  farthest: f32;
  /** The forces that contact has added since the proposal, in the frame's axes. */
  pending: usize;
  /** Their work on the nodes' own compliance and on the rigid motion, and the square of their largest elastic response. */
  localWork: f32;
  rigidWork: f32;
  response: f32;
  /** Set where the proposed update has been cut short, as the last of a step in contact is. */
  relaxed: i32;
  /** Set where the last round changed the proposal, and where it went back to the forces before. */
  changed: i32;
  rewound: i32;
  /** Set where the last round only took up new contact forces. */
  responded: i32;
  /** The largest |∇u|² of any tet. */
  distortion: f32;
  /** The least J - 1 of any tet. */
  leastVolume: f32;

  // The step's report.
  iterations: i32;
  failed: i32;
  /** The speed of the fastest node. */
  speed: f32;
  elasticEnergy: f64;
  viscousEnergy: f64;
}
