import type { IntegratorFactory } from "../integrator.ts";
import { measureElements } from "./measure.ts";
import { RealtimeBody } from "./realtime-body.ts";
import { RestLibrary } from "./rest-library.ts";

const MAX_ITERATIONS = 12;

/**
 * The integrator that soft bodies use by default, for use without a world: BDF2 in float32 SIMD, with no settings.
 * It keeps a history of one step, which a write to `displacements` restarts.
 */
export function realtime(): IntegratorFactory {
  return (setup) => {
    const body = new RealtimeBody(new RestLibrary(), setup, 1 / 60);
    const { record, positions, velocities, kernels } = body;
    const rest = setup.mesh.positions;
    const displacements = new Float64Array(rest.length);
    const takeWrites = (): void => {
      for (let i = 0; i < rest.length; i++)
        if (displacements[i] !== positions[i] - rest[i]) positions[i] = rest[i] + displacements[i];
      if (!Number.isNaN(body.takeWrites())) return;
      body.revert();
      throw new RangeError("displacements or velocities hold a value that is not finite. Write only finite numbers.");
    };
    return {
      displacements,
      velocities,
      step(dt, forces) {
        if (!(dt > 0 && dt < Infinity))
          throw new RangeError(`dt must be a positive number of seconds, got ${dt}. Try 1 / 60.`);
        if (forces.length !== rest.length)
          throw new RangeError(`forces must hold ${rest.length} numbers, three for each node, got ${forces.length}.`);
        takeWrites();
        body.prepare(dt);
        body.setLoads(forces);
        kernels.functions.beginStep(record.address);
        for (
          let n = 1;
          kernels.functions.iterate(record.address, 1, Number(n === MAX_ITERATIONS)) && n < MAX_ITERATIONS;
          n++
        );
        body.finish();
        for (let i = 0; i < rest.length; i++) displacements[i] = positions[i] - rest[i];
        return body.report();
      },
      elasticEnergy() {
        takeWrites();
        return measureElements(body);
      },
    };
  };
}
