// Rewrites a compiled module so that it asks before each access to memory. The code is otherwise the one that ships.
import binaryen from "assemblyscript/binaryen";

const ACCESS = /\((\w+)\.((?:atomic\.)?(?:load|store|rmw)[\w.]*)((?: offset=\d+)?(?: align=\d+)?(?: \d+)?)$/gm;
const BULK = /\(memory\.(copy|fill)$/gm;
const VALUE_BYTES = { i32: 4, f32: 4, i64: 8, f64: 8, v128: 16 };

export function assemble(text) {
  const module = binaryen.parseText(text, binaryen.Features.All);
  try {
    return new WebAssembly.Module(module.emitBinary());
  } finally {
    module.dispose();
  }
}

/** The types that an instruction takes after its address. */
function operandsOf(type, operation) {
  if (operation.includes("cmpxchg")) return [type, type];
  return /store|rmw|lane/.test(operation) ? [type] : [];
}

function bytesOf(type, operation) {
  const [, bits, lanes = 1] = operation.match(/(\d+)(?:x(\d+))?/) ?? [];
  return bits ? (bits * lanes) / 8 : VALUE_BYTES[type];
}

function checkedAccess(name, type, operation, immediates) {
  const parameters = ["i32", ...operandsOf(type, operation)];
  const offset = immediates.match(/offset=(\d+)/)?.[1] ?? 0;
  return `(func ${name} (param ${parameters.join(" ")}) ${operation.includes("store") ? "" : `(result ${type})`}
    (call $check (i32.add (local.get 0) (i32.const ${offset})) (i32.const ${bytesOf(type, operation)}))
    (${type}.${operation}${immediates} ${parameters.map((_, index) => `(local.get ${index})`).join(" ")}))`;
}

const checkedBulk = (name, operation) => `(func ${name} (param i32 i32 i32)
  (call $check (local.get 0) (local.get 2))
  ${operation === "copy" ? "(call $check (local.get 1) (local.get 2))" : ""}
  (memory.${operation} (local.get 0) (local.get 1) (local.get 2)))`;

/** The module in `bytes`, with a call of the import `shadow.check(address, bytes)` before each load and store. */
export function instrument(bytes) {
  const original = binaryen.readBinary(bytes, binaryen.Features.All);
  const source = original.emitText();
  original.dispose();
  const wrappers = new Map();
  const callTo = (instruction, define) => {
    const name = `$checked:${instruction.slice(1).replaceAll(" ", ":")}`;
    if (!wrappers.has(name)) wrappers.set(name, define(name));
    return `(call ${name}`;
  };
  const text = source
    .replace(ACCESS, (all, ...parts) => callTo(all, (name) => checkedAccess(name, ...parts)))
    .replace(BULK, (all, operation) => callTo(all, (name) => checkedBulk(name, operation)));
  const missed = text.match(/\(\w+\.[\w.]*(load|store|rmw).*/);
  if (missed) throw new Error(`The checked build does not know the instruction "${missed[0]}". Add it to ACCESS.`);
  const fields = text.slice(text.indexOf("\n"), text.lastIndexOf(")"));
  return assemble(
    `(module (import "shadow" "check" (func $check (param i32 i32))) ${fields} ${[...wrappers.values()].join("\n")})`,
  );
}
