import { checkSaved, type Entity, type Plugin, type Vector } from "@pliant/ecs";
import { addComponent, query, removeComponent } from "bitecs";

/** A component of the plugin's own: how hard the wind grips each entity, in newtons for each m/s. */
export const Sail: number[] = [];

/** Pushes each body that has a `Sail` towards the air's velocity, which is in m/s and may be changed at any time. */
export function windPlugin(air: Vector): Plugin {
  return {
    name: "wind",
    components: { Sail },
    systems: {
      forces(world) {
        const { Force, Velocity } = world.components;
        for (const body of query(world, [Sail, Force, Velocity])) {
          const [force, velocity] = [Force[body], Velocity[body]];
          const gripOfNode = (3 * Sail[body]) / force.length;
          for (let i = 0; i < force.length; i++) force[i] += gripOfNode * (air[i % 3] - velocity[i]);
        }
      },
    },
    // These two put the sails into snapshots.
    save: (world) => Array.from(query(world, [Sail]), (body) => ({ body, grip: Sail[body] })),
    restore(world, saved, entities) {
      const sails = checkSaved<{ body: Entity; grip: number }[]>(
        saved ?? [],
        [{ body: Number, grip: Number }],
        "sails",
      );
      if (!sails.every(({ body }) => entities.has(body))) throw new RangeError("A sail belongs to no entity.");
      return {
        apply() {
          for (const body of [...query(world, [Sail])]) removeComponent(world, body, Sail);
          for (const { body, grip } of sails) {
            addComponent(world, body, Sail);
            Sail[body] = grip;
          }
        },
      };
    },
  };
}
