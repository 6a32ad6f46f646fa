// Names in `world.components`, which a world shares with its user and its plugins.

/** Components whose owner has left its world. They can still be read, and their names are free. */
const retired = new WeakSet<object>();

/** Adds components by name, or none of them if a name is taken. */
export function claimComponents(components: object, added: object, owner: string): void {
  for (const [name, component] of Object.entries(added)) {
    const present = Reflect.get(components, name);
    if (name in components && present !== component && !retired.has(present)) {
      throw new TypeError(
        `${owner} needs world.components.${name}, which is taken. Give the other component another name.`,
      );
    }
  }
  for (const component of Object.values(added)) retired.delete(component);
  Object.assign(components, added);
}

export function retireComponents(components: object): void {
  for (const component of Object.values(components)) retired.add(component);
}

/** Throws if the user's world has a field of its own where a soft world keeps one. */
export function checkField(world: object, name: string): void {
  if (!(name in world) || retired.has(Reflect.get(world, name))) return;
  throw new TypeError(`Pliant needs world.${name}, which is taken. Give your own field another name.`);
}
