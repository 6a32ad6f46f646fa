import * as z from "zod";

const positive = z.number().positive();
const vector = z.tuple([z.number(), z.number(), z.number()]);
const positives = z.tuple([positive, positive, positive]);
const name = z.string().min(1).max(200);
const path = z.string().min(1).describe("A path from the scene file's folder.");
const count = z.int().min(1).max(1_000_000);
const tets = count.optional().describe("About how many tets to make.");
const friction = z.number().min(0).optional().describe("Coulomb's coefficient. The average of two that touch applies.");

const materialBase = {
  density: positive.describe("In kg/m³."),
  damping: z.number().min(0).optional().describe("Viscosity as a relaxation time in s. 0 is none."),
};
const material = z
  .discriminatedUnion("law", [
    z.strictObject({
      law: z.enum(["stable-neo-hookean", "corotational", "stvk", "neo-hookean", "linear"]).optional(),
      young: positive.describe("Young's modulus in Pa."),
      poisson: z.number().gt(-1).lt(0.5).describe("Poisson's ratio."),
      ...materialBase,
    }),
    z.strictObject({
      law: z.literal("mooney-rivlin"),
      mu01: z.number(),
      mu10: z.number(),
      v1: positive,
      ...materialBase,
    }),
    z.strictObject({
      law: z.literal("orthotropic"),
      youngs: positives.describe("E1, E2 and E3 in Pa."),
      poissons: vector.describe("ν12, ν23 and ν31."),
      shears: positives.describe("G12, G23 and G31 in Pa."),
      axes: z
        .array(z.number())
        .length(9)
        .optional()
        .describe("A rotation whose rows are the axes, before the body is turned."),
      ...materialBase,
    }),
  ])
  .meta({ id: "material" });
const materialUse = z
  .union([name, material])
  .describe("A material, or the name of one: the scene's own or a built-in one such as jelly.");

const sizing = {
  scale: positive.optional().describe("Multiplies the file's coordinates: 0.001 for millimetres."),
  size: positive.optional().describe("Scales the model so that its longest side is this many metres."),
};
const mesh = z.discriminatedUnion("shape", [
  z.strictObject({ shape: z.literal("file").optional(), file: path, tets, ...sizing }),
  z.strictObject({
    shape: z.literal("box"),
    size: positives.describe("Full edge lengths in m."),
    cells: z.tuple([count, count, count]).optional().describe("Cells along x, y and z, of six tets each."),
  }),
  z.strictObject({ shape: z.literal("ball"), radius: positive, tets }),
  z.strictObject({
    shape: z.enum(["cylinder", "capsule"]),
    radius: positive,
    height: positive.describe("Along y, from end to end."),
    tets,
  }),
  z.strictObject({ shape: z.literal("torus"), radius: positive, tubeRadius: positive, tets }),
]);

const placement = {
  position: vector.default([0, 0, 0]).describe("In m."),
  rotation: vector.default([0, 0, 0]).describe("Degrees about the world's x, then y, then z axis."),
  velocity: vector.optional().describe("In m/s."),
  angularVelocity: vector.optional().describe("In rad/s, about the centre."),
};

const body = z.strictObject({
  name,
  mesh,
  material: materialUse.optional().describe("For the whole body, in place of any that its file gives."),
  regions: z
    .record(name, materialUse)
    .optional()
    .describe("Materials by the name of a region or an element set of the mesh."),
  ...placement,
  friction,
  selfCollision: z.boolean().optional(),
  canSleep: z.boolean().optional(),
  integrator: z
    .enum(["real-time", "backward-euler", "newmark", "central-differences", "symplectic-euler", "verlet"])
    .default("real-time"),
});

const nodes = z
  .strictObject({
    set: name.optional().describe("A node set, a region or an element set of the mesh."),
    file: path.optional().describe("A .bou file."),
    indices: z.array(z.int().min(0)).optional().describe("From 0."),
    box: z.strictObject({ min: vector, max: vector }).optional(),
    sphere: z.strictObject({ center: vector, radius: positive }).optional(),
  })
  .meta({
    id: "nodes",
    description: "The nodes that meet every condition given. Places are in world space at the start.",
  });

const attachment = z.strictObject({
  body: name,
  nodes,
  to: z
    .strictObject({
      point: vector.optional().describe("Where the centre of the nodes is held."),
      collider: name.optional(),
      body: name.optional(),
    })
    .describe("One of a point, a collider and another body."),
  stiffness: positive.optional().describe("Of a spring, in N/m for all nodes together. Without it the joint is rigid."),
  damping: z.number().min(0).optional().describe("Of the spring, in N s/m."),
});

const colliderBase = {
  name: name.optional(),
  ...placement,
  friction,
  mass: positive
    .optional()
    .describe("In kg. With a mass it moves freely. Without, it keeps its velocity or stands still."),
};
const collider = z.discriminatedUnion("shape", [
  z.strictObject({
    shape: z.literal("plane").describe("Solid below y = 0, before it is turned and moved."),
    ...colliderBase,
  }),
  z.strictObject({ shape: z.literal("box"), size: positives.describe("Full edge lengths in m."), ...colliderBase }),
  z.strictObject({ shape: z.literal("ball"), radius: positive, ...colliderBase }),
  z.strictObject({
    shape: z.enum(["cylinder", "capsule"]),
    radius: positive,
    height: positive.describe("Along y, from end to end."),
    ...colliderBase,
  }),
  z.strictObject({ shape: z.enum(["mesh", "hull"]), file: path, ...sizing, ...colliderBase }),
]);

export const sceneSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(1),
    description: z.string().optional(),
    gravity: vector.default([0, -9.81, 0]).describe("In m/s²."),
    duration: positive.default(2).describe("In s."),
    stepsPerSecond: z.number().min(1).max(1e6).default(60),
    materials: z.record(name, material).default({}),
    bodies: z.array(body).min(1).max(10_000),
    pins: z.array(z.strictObject({ body: name, nodes })).default([]),
    attachments: z.array(attachment).default([]),
    colliders: z.array(collider).default([]),
    outputs: z
      .strictObject({
        framesPerSecond: z.number().min(0).default(30).describe("Of the series for ParaView. 0 writes none."),
        fields: z
          .array(z.enum(["displacement", "velocity", "stress", "vonMises"]))
          .default(["displacement", "stress", "vonMises"]),
        energies: z.boolean().default(true).describe("Writes a CSV file with a row for each step."),
      })
      .prefault({}),
  })
  .meta({ title: "Pliant scene" });

/** A checked scene file with its defaults filled in. Units are SI. */
export type Scene = z.output<typeof sceneSchema>;

/** The JSON Schema that editors check a scene file against. */
export function sceneJsonSchema(): object {
  return z.toJSONSchema(sceneSchema, { io: "input", target: "draft-7" });
}
