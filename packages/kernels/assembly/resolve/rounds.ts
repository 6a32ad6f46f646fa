// Solves one island: its contacts against a model of each body, and updates of the bodies, in turn.
import { Body } from "../body/records";
import { intAt, least } from "../math/vector";
import { forEach } from "../threads/pool";
import { Task } from "../threads/tasks";
import { moverAt, scaleCoordinates } from "./coarse";
import { Island } from "./island";
import { resolveIsland } from "./newton";
import { spreadForces } from "./spread";

/** Each round costs the whole island, so once some bodies have settled, the tolerances of the rest grow up to this. */
const MOST_LENIENCY: f32 = 8;

export function solveIsland(island: Island): void {
  island.settled = 0;
  spreadForces(island);
  for (let round = 0; ; round++) {
    const balanced = resolveIsland(island);
    if (round === island.mostRounds) return;
    island.last = island.final && round + 1 === island.mostRounds ? 1 : 0;
    forEach(Task.Iterate, island.bodies, island.bodyCount, changetype<usize>(island), 2);
    let changed = 0;
    let rewound = !balanced;
    for (let index = 0; index < island.bodyCount; index++) {
      const body = changetype<Body>(intAt(island.bodies, index));
      changed += body.changed;
      rewound = rewound || body.rewound !== 0;
      body.rewound = 0;
    }
    if (!changed) island.settled = 1;
    if (!changed || (!island.final && round + 1 === island.mostRounds)) return;
    if (10 * changed <= 9 * island.bodyCount) island.leniency = least(3 * island.leniency, MOST_LENIENCY);
    if (rewound) spreadForces(island);
    else for (let m = 0; m < island.moverCount; m++) scaleCoordinates(moverAt(island.movers, m));
  }
}
