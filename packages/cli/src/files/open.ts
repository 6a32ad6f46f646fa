import type { LoadOptions, Model } from "@pliant/io";
import { loadModel } from "@pliant/io/node";
import type { Terminal } from "../terminal/terminal.ts";

/** The flags of every command that reads a model. */
export type InputFlags = Pick<LoadOptions, "allowOutside" | "dropFlat" | "regionField" | "format">;

export async function dracoDecoder(): Promise<unknown> {
  return (await import("draco3dgltf")).default.createDecoderModule();
}

export function openModel(path: string, flags: InputFlags, { signal }: Terminal): Promise<Model> {
  const { allowOutside, dropFlat, regionField, format } = flags;
  return loadModel(path, { allowOutside, dropFlat, regionField, format, signal, dracoDecoder });
}

export function noVolumeProblem({ name }: Model): string {
  return `${name} has no volume cells, only a surface. Fill it with: pliant mesh ${JSON.stringify(name)} --tets 3000 -o body.veg`;
}
