import { getEnergies, type SoftWorld } from "@pliant/ecs";
import type { SceneBody } from "../scene/scene-world.ts";

/** Quotes a field. A spreadsheet would run one that starts like a formula, so that gets an apostrophe first. */
function csvText(text: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /^[\p{L}_][\p{L}\p{N}_ ]*$/u.test(inert) ? inert : `"${inert.replaceAll('"', '""')}"`;
}

/** A CSV table with the energies of each soft body at each time, in joules. */
export class EnergyLog {
  private readonly rows = ["time,body,kinetic,elastic,gravitational,total\n"];
  private readonly world: SoftWorld;
  private readonly bodies: readonly SceneBody[];

  constructor(world: SoftWorld, bodies: readonly SceneBody[]) {
    this.world = world;
    this.bodies = bodies;
  }

  record(time: number): void {
    for (const { name, entity } of this.bodies) {
      const { kinetic, elastic, gravitational } = getEnergies(this.world, entity);
      this.rows.push(
        `${[time, csvText(name), kinetic, elastic, gravitational, kinetic + elastic + gravitational].join(",")}\n`,
      );
    }
  }

  text(): string {
    return this.rows.join("");
  }
}
