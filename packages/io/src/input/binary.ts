import type { Scanner } from "./scanner.ts";

export type Scalar = "i8" | "u8" | "i16" | "u16" | "i32" | "u32" | "i64" | "u64" | "f32" | "f64";

export const SCALAR_BYTES: Readonly<Record<Scalar, number>> = {
  i8: 1,
  u8: 1,
  i16: 2,
  u16: 2,
  i32: 4,
  u32: 4,
  i64: 8,
  u64: 8,
  f32: 4,
  f64: 8,
};

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function readScalar(view: DataView, at: number, type: Scalar, littleEndian: boolean): number {
  switch (type) {
    case "f64":
      return view.getFloat64(at, littleEndian);
    case "f32":
      return view.getFloat32(at, littleEndian);
    case "i32":
      return view.getInt32(at, littleEndian);
    case "u32":
      return view.getUint32(at, littleEndian);
    case "i16":
      return view.getInt16(at, littleEndian);
    case "u16":
      return view.getUint16(at, littleEndian);
    case "i8":
      return view.getInt8(at);
    case "u8":
      return view.getUint8(at);
    default: {
      const [low, high] = littleEndian ? [at, at + 4] : [at + 4, at];
      return (
        2 ** 32 * readScalar(view, high, type === "i64" ? "i32" : "u32", littleEndian) +
        view.getUint32(low, littleEndian)
      );
    }
  }
}

/** The numbers of a format that has the same layout in text and in binary. */
export interface Fields {
  read(type: Scalar, what: string): number;
  /** The least room that a number takes, for checking counts. */
  bytes(type: Scalar): number;
}

export function textFields(scanner: Scanner): Fields {
  return {
    read: (type, what) => (type === "f32" || type === "f64" ? scanner.number(what) : scanner.integer(what)),
    bytes: () => 2,
  };
}

/** Reads on from the scanner's place. From here on its errors name a byte, because lines have no meaning. */
export function binaryFields(scanner: Scanner, littleEndian: boolean): Fields {
  const view = viewOf(scanner.bytes);
  const { name, bytes } = scanner.source;
  scanner.source = { name, bytes, place: (offset) => ({ file: name, offset }) };
  return {
    read(type, what) {
      scanner.mark = scanner.at;
      scanner.at += SCALAR_BYTES[type];
      if (scanner.at > bytes.length) scanner.fail(`expected ${what}, found the end of the file.`);
      return readScalar(view, scanner.mark, type, littleEndian);
    },
    bytes: (type) => SCALAR_BYTES[type],
  };
}
