import type { Collider } from "./collider.ts";
import { List } from "./list.ts";
import type { ContactPair } from "./pair.ts";

/** A soft body has begun or ceased to touch another collider. */
export interface TouchChange {
  readonly body: Pick<Collider, "id">;
  readonly other: Pick<Collider, "id" | "sensor">;
  readonly touching: boolean;
}

/** A pair that touches goes on doing so while it is within this many skins, whatever its forces do. */
const LINGER = 3;

function lingers(pair: ContactPair): boolean {
  const reach = LINGER * pair.body.part.record.skin;
  for (let index = 0; index < pair.record.count; index++) if (pair.contact(index).gap < reach) return true;
  return false;
}

/** Notes when colliders begin and cease to touch, however many of their parts do. */
export class Touches extends List<TouchChange> {
  update(pair: ContactPair): void {
    this.set(pair, pair.record.touching !== 0 || (pair.touching && lingers(pair)));
  }

  set(pair: ContactPair, touching: boolean): void {
    if (touching === pair.touching) return;
    const { body } = pair;
    const { owner } = pair.other;
    pair.touching = false;
    if (!body.pairs.some((sibling) => sibling.touching && sibling.other.owner === owner))
      this.push({ body, other: owner, touching });
    pair.touching = touching;
  }
}
