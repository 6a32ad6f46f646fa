import { List } from "./list.ts";
import type { Coupling } from "./pair.ts";
import type { Party } from "./party.ts";
import { SoftCollider } from "./soft-collider.ts";

/** Parties that push one another, and so are solved together and sleep together. */
export class Island {
  readonly bodies = new List<SoftCollider>();
  /** The soft bodies, and the rigid ones that yield. */
  readonly parties = new List<Party>();
  readonly couplings = new List<Coupling>();
}

function rootOf(party: Party): Party {
  let current = party;
  while (current.root !== current) current = current.root = current.root.root;
  return current;
}

export class Islands extends List<Island> {
  #stamp = 0;
  readonly #members = new List<Party>();

  /** Sorts the bodies and couplings into islands. An island keeps their order. */
  find(bodies: List<SoftCollider>, couplings: List<Coupling>): void {
    const members = this.#members;
    this.#stamp++;
    this.length = members.length = 0;
    for (let i = 0; i < bodies.length; i++) this.#enrol(bodies.items[i]);
    for (let i = 0; i < couplings.length; i++) {
      const { first, second } = couplings.items[i];
      if (first.yields) this.#enrol(first);
      if (second.yields) this.#enrol(second);
      if (first.yields && second.yields) rootOf(second).root = rootOf(first);
    }
    for (let i = 0; i < members.length; i++) {
      const party = members.items[i];
      const island = this.#islandOf(party);
      island.parties.push(party);
      if (party instanceof SoftCollider) island.bodies.push(party);
    }
    for (let i = 0; i < couplings.length; i++) {
      const { first, second } = couplings.items[i];
      if (first.yields || second.yields)
        this.#islandOf(first.yields ? first : second).couplings.push(couplings.items[i]);
    }
  }

  #enrol(party: Party): void {
    if (party.stamp === this.#stamp) return;
    party.stamp = this.#stamp;
    party.root = party;
    party.island = -1;
    this.#members.push(party);
  }

  #islandOf(party: Party): Island {
    const root = rootOf(party);
    if (root.island < 0) {
      root.island = this.length;
      const island = this.items[this.length] ?? new Island();
      island.bodies.length = island.parties.length = island.couplings.length = 0;
      this.push(island);
    }
    return this.items[root.island];
  }
}
