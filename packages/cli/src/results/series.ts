import { basename, dirname, join } from "node:path";
import { getStress, getVonMisesStress, type SoftWorld } from "@pliant/ecs";
import { type PvdEntry, writePvd, writeVtu } from "@pliant/io";
import type { Scene } from "@pliant/io/scene";
import type { WriteFile } from "../files/staging.ts";
import type { SceneBody } from "../scene/scene-world.ts";

type Field = Scene["outputs"]["fields"][number];

/** One VTU file for each body and frame, in a folder beside the `.pvd` file that lists them. */
export class Series {
  private readonly entries: PvdEntry[] = [];
  private readonly world: SoftWorld;
  private readonly bodies: readonly SceneBody[];
  private readonly starts: Float64Array[];
  private readonly fields: readonly Field[];
  private readonly stem: string;
  private readonly write: WriteFile;

  /** Displacements count from where the bodies are now. */
  constructor(
    world: SoftWorld,
    bodies: readonly SceneBody[],
    fields: readonly Field[],
    stem: string,
    write: WriteFile,
  ) {
    this.world = world;
    this.bodies = bodies;
    this.starts = bodies.map(({ entity }) => world.components.Position[entity].slice());
    this.fields = fields;
    this.stem = stem;
    this.write = write;
  }

  async record(time: number): Promise<void> {
    const { world } = this;
    const frame = `${this.entries.length / this.bodies.length}`.padStart(4, "0");
    const chosen = (all: Partial<Record<Field, () => Float64Array>>): Record<string, Float32Array> =>
      Object.fromEntries(this.fields.flatMap((field) => (all[field] ? [[field, new Float32Array(all[field]())]] : [])));
    for (const [i, { name, entity, mesh }] of this.bodies.entries()) {
      const positions = world.components.Position[entity];
      const nodeFields = chosen({
        displacement: () => positions.map((value, at) => value - this.starts[i][at]),
        velocity: () => world.components.Velocity[entity],
      });
      const elementFields = chosen({
        stress: () => getStress(world, entity),
        vonMises: () => getVonMisesStress(world, entity),
      });
      // The number keeps apart names that differ only in what a file's name cannot hold.
      const file = `${basename(this.stem)}-frames/${i}-${name.replace(/[^\w-]/g, "_").slice(0, 40)}-${frame}.vtu`;
      await this.write(join(dirname(this.stem), file), writeVtu(mesh, { positions, nodeFields, elementFields }));
      this.entries.push({ time, name, file });
    }
  }

  index(): string {
    return writePvd(this.entries);
  }
}
