// Addresses that can be indexed like arrays.

@unmanaged
export class Indices {
  @inline @operator("[]") get(index: u32): u32 {
    return load<u32>(changetype<usize>(this) + (index << 2));
  }

  @inline @operator("[]=") set(index: u32, value: u32): void {
    store<u32>(changetype<usize>(this) + (index << 2), value);
  }
}

@unmanaged
export class Doubles {
  @inline @operator("[]") get(index: u32): f64 {
    return load<f64>(changetype<usize>(this) + (index << 3));
  }

  @inline @operator("[]=") set(index: u32, value: f64): void {
    store<f64>(changetype<usize>(this) + (index << 3), value);
  }

  /** The same numbers, starting at `index`. */
  @inline from(index: u32): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + (index << 3));
  }

  @inline pair(index: u32): v128 {
    return v128.load(changetype<usize>(this) + (index << 3));
  }

  @inline twice(index: u32): v128 {
    return v128.load64_splat(changetype<usize>(this) + (index << 3));
  }

  @inline addPair(index: u32, value: v128): void {
    v128.store(changetype<usize>(this) + (index << 3), f64x2.add(this.pair(index), value));
  }

  // These two take an even count. They loop because memory.fill and memory.copy are calls out of WebAssembly.
  clear(count: u32): void {
    for (let index: u32 = 0; index < count; index += 2) v128.store(changetype<usize>(this.from(index)), f64x2.splat(0));
  }

  copy(source: Doubles, count: u32): void {
    for (let index: u32 = 0; index < count; index += 2)
      v128.store(changetype<usize>(this.from(index)), source.pair(index));
  }
}
