import { BodyRecord, createSolverKernels } from "@pliant/kernels";
import binaryen from "assemblyscript/binaryen";
import { describe, expect, test } from "vitest";
import { startChecked } from "./checked-heap.ts";
import { instrument } from "./instrument.ts";

function start(instruction) {
  const module = binaryen.parseText(
    `(module (import "env" "memory" (memory 1)) (func (export "touch") (param i32) ${instruction}))`,
    binaryen.Features.All,
  );
  return startChecked(instrument(module.emitBinary()));
}

describe.each([
  ["(drop (f32.load (local.get 0)))", 4],
  ["(drop (i32.load8_u offset=20 (local.get 0)))", 21],
  ["(f64.store offset=8 (local.get 0) (f64.const 1))", 16],
  ["(drop (v128.load (local.get 0)))", 16],
  ["(drop (v128.load32_splat (local.get 0)))", 4],
  ["(v128.store32_lane 2 (local.get 0) (v128.const i32x4 0 0 0 0))", 4],
  ["(memory.fill (local.get 0) (i32.const 0) (i32.const 40))", 40],
])("%s", (instruction, reach) => {
  test("may reach the end of an allocation, and no further", () => {
    const { heap, functions } = start(instruction);
    const address = heap.allocate(64);
    heap.allocate(64);
    functions.touch(address + 64 - reach);
    expect(() => functions.touch(address + 65 - reach)).toThrow(/of an allocation of 64 bytes/);
    expect(() => functions.touch(address - reach)).toThrow(/at offset -/);
  });

  test("may not use address 0, or a freed allocation", () => {
    const { heap, functions } = start(instruction);
    const address = heap.allocate(64);
    heap.free(address);
    heap.allocate(64);
    expect(() => functions.touch(0)).toThrow(/A kernel touched/);
    expect(() => functions.touch(address)).toThrow(/of a freed allocation/);
  });
});

test("the solver that tests get is a checked one", () => {
  const { heap, functions } = createSolverKernels();
  const body = heap.allocate(BodyRecord.size);
  heap.free(body);
  expect(() => functions.beginStep(body)).toThrow(/of a freed allocation/);
});
