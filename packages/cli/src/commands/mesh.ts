import { boundarySurface, type VolumeMesh } from "@pliant/core-mesh";
import type { RenderSurface } from "@pliant/io";
import { bindSurface } from "@pliant/mesh-coupling";
import { meshSurfaceAsync } from "@pliant/meshing";
import { openModel } from "../files/open.ts";
import { outputExtension, saveBody } from "../files/save.ts";
import { dihedralRange } from "../model/angles.ts";
import { scaled, scaleFactor } from "../model/extent.ts";
import type { Terminal } from "../terminal/terminal.ts";
import type { ConvertFlags } from "./convert.ts";

export interface MeshFlags extends ConvertFlags {
  readonly tets: number;
  readonly output: string;
}

export async function mesh(input: string, flags: MeshFlags, terminal: Terminal): Promise<void> {
  const isPrepared = outputExtension(flags.output) === ".pliant";
  const model = await openModel(input, flags, terminal);
  terminal.warn(model.warnings);
  if (model.mesh)
    terminal.warn([`${input} has a volume mesh already. Its surface is filled anew, without regions or sets.`]);
  const stored: RenderSurface = model.render ?? boundarySurface(model.mesh as VolumeMesh);
  const factor = scaleFactor(stored.positions, flags);
  const render = scaled(stored, factor);
  const tets = await meshSurfaceAsync(model.surface ? scaled(model.surface, factor) : render, {
    tets: flags.tets,
    signal: terminal.signal,
    onProgress: (fraction) => terminal.progress("Meshing", fraction),
  });
  const body = { mesh: tets, material: flags.material ?? model.material };
  const files = await saveBody(
    flags.output,
    isPrepared ? { ...body, render, weights: bindSurface(tets, render) } : body,
    terminal,
  );
  const angle = dihedralRange(tets).minDihedral;
  terminal.print(
    `Wrote ${files.join(" and ")}: ${tets.elementCount} tets on ${tets.nodeCount} nodes, least dihedral angle ${angle.toFixed(1)}°.`,
  );
}
