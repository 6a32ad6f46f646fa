import { readScalar, SCALAR_BYTES, type Scalar, viewOf } from "../input/binary.ts";
import { limits } from "../input/limits.ts";
import type { Accessors } from "./accessors.ts";

interface DracoMesh {
  num_points(): number;
  num_faces(): number;
}

interface DracoAttribute {
  readonly ptr: number;
  num_components(): number;
}

/** The part of Draco's decoder module that is used here. */
export type DracoModule = Readonly<Record<`DT_${string}`, number>> & {
  readonly Mesh: new () => DracoMesh;
  readonly Decoder: new () => {
    DecodeArrayToMesh(bytes: Uint8Array, length: number, mesh: DracoMesh): { ok(): boolean };
    GetAttributeByUniqueId(mesh: DracoMesh, id: number): DracoAttribute;
    GetAttributeDataArrayForAllPoints(
      mesh: DracoMesh,
      attribute: DracoAttribute,
      type: number,
      bytes: number,
      at: number,
    ): boolean;
    GetTrianglesUInt32Array(mesh: DracoMesh, bytes: number, at: number): boolean;
  };
  readonly HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(at: number): void;
  destroy(object: unknown): void;
};

/** An attribute to take from a compressed mesh. */
export interface DracoRequest {
  readonly id: number;
  readonly scalar: Scalar;
  readonly size: number;
}

/** The indices of a compressed primitive, and the values of each attribute that is asked for. */
export function decodeDraco(
  draco: DracoModule,
  bytes: Uint8Array,
  requests: readonly DracoRequest[],
  { spend, fail }: Accessors,
): { indices: Float64Array; attributes: Float64Array[] } {
  const damaged = (): never => fail("a mesh that is compressed with Draco cannot be decoded.");
  const [decoder, mesh] = [new draco.Decoder(), new draco.Mesh()];
  const copyOut = (scalar: Scalar, count: number, fill: (bytes: number, at: number) => boolean): Float64Array => {
    spend(8 * count);
    const width = SCALAR_BYTES[scalar];
    const at = draco._malloc(width * count);
    try {
      if (!at || !fill(width * count, at)) damaged();
      const heap = viewOf(draco.HEAPU8);
      return new Float64Array(count).map((_, i) => readScalar(heap, at + width * i, scalar, true));
    } finally {
      draco._free(at);
    }
  };
  const decode = (): boolean => {
    try {
      return decoder.DecodeArrayToMesh(bytes, bytes.length, mesh).ok() && mesh.num_points() <= limits.nodes;
    } catch {
      return false;
    }
  };
  try {
    if (!decode()) damaged();
    const attributes = requests.map(({ id, scalar, size }) => {
      const attribute = decoder.GetAttributeByUniqueId(mesh, id);
      if (!attribute.ptr || attribute.num_components() !== size) damaged();
      const type = draco[`DT_${{ i: "INT", u: "UINT", f: "FLOAT" }[scalar[0]]}${scalar.slice(1)}`];
      return copyOut(scalar, size * mesh.num_points(), (length, at) =>
        decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, type, length, at),
      );
    });
    return {
      attributes,
      indices: copyOut("u32", 3 * mesh.num_faces(), (length, at) => decoder.GetTrianglesUInt32Array(mesh, length, at)),
    };
  } finally {
    draco.destroy(mesh);
    draco.destroy(decoder);
  }
}
