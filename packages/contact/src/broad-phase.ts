import type { Collider, Part, RigidCollider } from "./collider.ts";
import type { SoftCollider } from "./soft-collider.ts";

function boxesMeet(a: Float64Array, b: Float64Array): boolean {
  return a[0] <= b[3] && b[0] <= a[3] && a[1] <= b[4] && b[1] <= a[4] && a[2] <= b[5] && b[2] <= a[5];
}

function groupsMeet(a: Collider, b: Collider): boolean {
  return ((a.groups >>> 16) & b.groups & 0xffff) !== 0 && ((b.groups >>> 16) & a.groups & 0xffff) !== 0;
}

/** Sort and sweep, along the axis on which the soft bodies spread most. */
export class BroadPhase {
  readonly #sorted: SoftCollider[] = [];
  readonly #all = new Float64Array(6);
  #axis = 0;
  #widest = 0;

  add(body: SoftCollider): void {
    this.#sorted.push(body);
  }

  remove(body: SoftCollider): void {
    this.#sorted.splice(this.#sorted.indexOf(body), 1);
  }

  /** Calls `meet` for each soft body and other part whose bounds and groups meet. The lower rank comes first. */
  search(colliders: readonly RigidCollider[], meet: (body: SoftCollider, other: Part) => void): void {
    this.#sort();
    const sorted = this.#sorted;
    const axis = this.#axis;
    for (let i = 0; i < sorted.length; i++) {
      const body = sorted[i];
      if (!body.enabled) continue;
      const { bounds } = body.part;
      if (body.selfCollision) meet(body, body.part);
      for (let j = i + 1; j < sorted.length && sorted[j].part.bounds[axis] <= bounds[3 + axis]; j++) {
        const other = sorted[j];
        if (!boxesMeet(bounds, other.part.bounds) || !other.enabled || !groupsMeet(body, other)) continue;
        if (body.id < other.id) meet(body, other.part);
        else meet(other, body.part);
      }
    }
    for (let c = 0; c < colliders.length; c++) {
      const { parts, enabled } = colliders[c];
      for (let p = 0; enabled && p < parts.length; p++) {
        const { bounds } = parts[p];
        if (!boxesMeet(bounds, this.#all)) continue;
        for (let i = this.#firstFrom(bounds[axis] - this.#widest); i < sorted.length; i++) {
          const body = sorted[i];
          if (body.part.bounds[axis] > bounds[3 + axis]) break;
          if (boxesMeet(bounds, body.part.bounds) && body.enabled && groupsMeet(body, colliders[c]))
            meet(body, parts[p]);
        }
      }
    }
  }

  #sort(): void {
    const sorted = this.#sorted;
    const all = this.#all.fill(Infinity, 0, 3).fill(-Infinity, 3);
    for (let i = 0; i < sorted.length; i++) {
      const { bounds } = sorted[i].part;
      for (let axis = 0; axis < 3; axis++) {
        all[axis] = Math.min(all[axis], bounds[axis]);
        all[3 + axis] = Math.max(all[3 + axis], bounds[3 + axis]);
      }
    }
    for (let axis = 0; axis < 3; axis++) {
      if (all[3 + axis] - all[axis] > 1.5 * (all[3 + this.#axis] - all[this.#axis])) this.#axis = axis;
    }
    // By insertion, since the order changes little from step to step.
    const axis = this.#axis;
    let widest = 0;
    for (let i = 0; i < sorted.length; i++) {
      const body = sorted[i];
      const { bounds } = body.part;
      let place = i;
      for (; place > 0 && sorted[place - 1].part.bounds[axis] > bounds[axis]; place--)
        sorted[place] = sorted[place - 1];
      sorted[place] = body;
      widest = Math.max(widest, bounds[3 + axis] - bounds[axis]);
    }
    this.#widest = widest;
  }

  #firstFrom(low: number): number {
    let start = 0;
    for (let end = this.#sorted.length; start < end; ) {
      const middle = (start + end) >> 1;
      if (this.#sorted[middle].part.bounds[this.#axis] < low) start = middle + 1;
      else end = middle;
    }
    return start;
  }
}
