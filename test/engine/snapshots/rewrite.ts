// Opens a snapshot and seals it again, as another release or a careless tool would have written it.
import { pack, unpack } from "../../../packages/ecs/src/snapshot/container.ts";

export function rewritten(bytes, change) {
  const content = unpack(bytes);
  change(content);
  return pack(content);
}

/** With a solver's warm state that this release knows nothing of. */
export const fromAnotherRelease = (bytes) =>
  rewritten(bytes, (content) => {
    const { rapier } = content.plugins;
    for (const part of rapier ? [content, rapier] : [content]) {
      part.solver = "another";
      for (const item of ["bodies", "attachments", "pairs", "colliders"].flatMap((name) => part[name] ?? []))
        item.warm = { other: [-1] };
    }
  });
