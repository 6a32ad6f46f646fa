import type { Material } from "@pliant/core-mesh";
import { type RenderSurface, writeObj } from "@pliant/io";
import { type InputFlags, noVolumeProblem, openModel } from "../files/open.ts";
import { outputExtension, saveBody } from "../files/save.ts";
import { writeTogether } from "../files/staging.ts";
import { type Sizing, scaled, scaleFactor } from "../model/extent.ts";
import { clearMaterials } from "../model/materials.ts";
import type { Terminal } from "../terminal/terminal.ts";

export interface ConvertFlags extends InputFlags, Sizing {
  readonly material?: Material;
}

export async function convert(input: string, output: string, flags: ConvertFlags, terminal: Terminal): Promise<void> {
  const extension = outputExtension(output);
  const model = await openModel(input, flags, terminal);
  terminal.warn(model.warnings);
  const { mesh, render, weights } = model;
  if (!mesh) {
    if (extension !== ".obj") throw new Error(noVolumeProblem(model));
    const surface = render as RenderSurface;
    await writeTogether(terminal, (write) =>
      write(output, writeObj(scaled(surface, scaleFactor(surface.positions, flags)))),
    );
    terminal.print(`Wrote ${output}: ${surface.triangles.length / 3} triangles.`);
    return;
  }
  if (render && extension !== ".pliant")
    terminal.warn(["Left out the surface to draw, which only a .pliant file holds."]);
  const factor = scaleFactor(mesh.positions, flags);
  const body = {
    mesh: scaled(flags.material ? clearMaterials(mesh) : mesh, factor),
    material: flags.material ?? model.material,
    render: render && scaled(render, factor),
    weights,
  };
  terminal.print(`Wrote ${(await saveBody(output, body, terminal)).join(" and ")}.`);
}
