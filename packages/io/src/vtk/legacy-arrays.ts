import { type Fields, SCALAR_BYTES, type Scalar } from "../input/binary.ts";
import { parseNumber } from "../input/parse-number.ts";
import type { Scanner } from "../input/scanner.ts";

const SCALARS: Readonly<Record<string, Scalar>> = {
  char: "i8",
  signed_char: "i8",
  unsigned_char: "u8",
  short: "i16",
  unsigned_short: "u16",
  int: "i32",
  unsigned_int: "u32",
  vtkidtype: "i32",
  long: "i64",
  unsigned_long: "u64",
  float: "f32",
  double: "f64",
};

/** The arrays of a legacy VTK file. Each follows a line of text, and is itself text or big-endian binary. */
export class LegacyArrays {
  private readonly scanner: Scanner;
  private readonly fields: Fields;
  private readonly isBinary: boolean;

  constructor(scanner: Scanner, fields: Fields, isBinary: boolean) {
    this.scanner = scanner;
    this.fields = fields;
    this.isBinary = isBinary;
  }

  /** Reads numbers of the mesh itself, which must be finite. */
  read(type: string, count: number, things: string): Float64Array {
    const scalar = this.start(type, count, things);
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = this.fields.read(scalar, things);
    return values;
  }

  /** Passes an array of results. Returns a way to read it later, unless it holds strings or bits. */
  pass(type: string, count: number): (() => Float64Array) | undefined {
    const { scanner } = this;
    if (type === "string" || type === "utf8_string" || type === "variant") {
      this.passStrings(count, this.isBinary && type !== "variant");
      return undefined;
    }
    const isBits = type === "bit";
    const stored = isBits && this.isBinary ? Math.ceil(count / 8) : count;
    const scalar = this.start(isBits ? "char" : type, stored, "values");
    const start = scanner.at;
    if (this.isBinary) scanner.at += stored * SCALAR_BYTES[scalar];
    else for (let i = 0; i < stored; i++) scanner.skip("a value of the array");
    if (isBits) return undefined;
    return () => {
      scanner.at = start;
      return new Float64Array(count).map(() => {
        if (this.isBinary) return this.fields.read(scalar, "a value");
        scanner.skip("a value");
        return parseNumber(scanner.bytes, scanner.mark, scanner.at);
      });
    };
  }

  /** Passes the block that ParaView puts after an array. An empty line ends it. */
  passMetadata(components = 3): void {
    const { scanner } = this;
    if (!this.accept("metadata")) return;
    // A component with no name has an empty line too.
    if (this.accept("component_names"))
      for (let i = scanner.checkCount(components, "names", 1); i > 0; i--) scanner.nextLine();
    for (scanner.nextLine(); scanner.moreOnLine(); ) scanner.nextLine();
  }

  /** Takes the next word if it is `keyword`, and otherwise stays, for binary data may come next. */
  accept(keyword: string): boolean {
    const { scanner } = this;
    const { at } = scanner;
    scanner.more();
    const matches = Array.from(keyword).every(
      (letter, i) => (scanner.bytes[scanner.at + i] | 32) === (letter.charCodeAt(0) | 32),
    );
    const isWhole = matches && scanner.bytes[scanner.at + keyword.length] <= 32;
    scanner.at = isWhole ? scanner.at + keyword.length : at;
    return isWhole;
  }

  private start(type: string, count: number, things: string): Scalar {
    const sized = /^vtktype(?:(u?)int(8|16|32|64)|float(32|64))$/.exec(type);
    const named = Object.hasOwn(SCALARS, type) ? SCALARS[type] : undefined;
    const scalar = sized ? ((sized[3] ? `f${sized[3]}` : `${sized[1] || "i"}${sized[2]}`) as Scalar) : named;
    if (!scalar) return this.scanner.expected("a type of number such as int, float or double");
    if (this.isBinary) this.scanner.nextLine();
    this.scanner.checkCount(count, things, this.fields.bytes(scalar));
    return scalar;
  }

  /** In binary, the top two bits of a string's length tell whether that takes 1, 2, 4 or 8 bytes. */
  private passStrings(count: number, haveLengths: boolean): void {
    const { scanner, fields } = this;
    scanner.nextLine();
    for (let left = scanner.checkCount(count, "strings", 1); left > 0; left--) {
      if (!haveLengths) {
        scanner.nextLine();
        continue;
      }
      const first = fields.read("u8", "the length of a string");
      let length = first & 63;
      for (let i = 1; i < 8 >> (first >> 6); i++) length = 256 * length + fields.read("u8", "the length of a string");
      scanner.at += scanner.checkCount(length, "bytes of a string", 1);
    }
  }
}
