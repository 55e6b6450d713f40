// AssemblyScript. Vectors are `size` bytes long, a multiple of 16.

export function differs(a: u32, b: u32, size: u32): bool {
  for (let at: u32 = 0; at < size; at += 16) {
    if (v128.any_true(v128.xor(v128.load(a + at), v128.load(b + at)))) return true;
  }
  return false;
}

export function complement(out: u32, source: u32, size: u32): void {
  for (let at: u32 = 0; at < size; at += 16) v128.store(out + at, v128.not(v128.load(source + at)));
}

export function exclusiveOr(out: u32, a: u32, b: u32, size: u32): void {
  for (let at: u32 = 0; at < size; at += 16) v128.store(out + at, v128.xor(v128.load(a + at), v128.load(b + at)));
}

/** The number of rows within `care` on which two vectors differ. */
export function countDifferences(a: u32, b: u32, care: u32, size: u32): i32 {
  let count: u64 = 0;
  for (let at: u32 = 0; at < size; at += 8)
    count += popcnt((load<u64>(a + at) ^ load<u64>(b + at)) & load<u64>(care + at));
  return <i32>count;
}

/**
 * Takes `source` into `value` on the rows of `mask`, and says whether that changed anything. `column` is the same
 * signal with a byte (0 or 255) for each row, 16 bytes apart; it is kept in step.
 */
export function adopt(value: u32, column: u32, source: u32, mask: u32, size: u32): bool {
  let any: u64 = 0;
  for (let at: u32 = 0; at < size; at += 8) {
    const before = load<u64>(value + at);
    let change = (before ^ load<u64>(source + at)) & load<u64>(mask + at);
    store<u64>(value + at, before ^ change);
    any |= change;
    const first = column + 128 * at;
    for (; change !== 0; change &= change - 1) {
      const byte = first + 16 * <u32>ctz(change);
      store<u8>(byte, ~load<u8>(byte));
    }
  }
  return any !== 0;
}
