// AssemblyScript. An operand is the address of a vector, plus 1 for its complement. Vectors are `size` bytes long.

function flipOf(operand: u32): v128 {
  return i32x4.splat(0 - (operand & 1));
}

export function andOperands(out: u32, a: u32, b: u32, size: u32): void {
  const flipA = flipOf(a);
  const flipB = flipOf(b);
  a &= ~1;
  b &= ~1;
  for (let at: u32 = 0; at < size; at += 16)
    v128.store(out + at, v128.and(v128.xor(v128.load(a + at), flipA), v128.xor(v128.load(b + at), flipB)));
}

/** Simulates a list of AND gates, each given as three words: its vector and its two operands. */
export function simulateGates(gates: u32, count: u32, size: u32): void {
  for (const end = gates + 12 * count; gates < end; gates += 12)
    andOperands(load<u32>(gates), load<u32>(gates, 4), load<u32>(gates, 8), size);
}

/** Adds to `rows` those within `care` on which two vectors differ. */
export function addDifferences(rows: u32, a: u32, b: u32, care: u32, size: u32): void {
  for (let at: u32 = 0; at < size; at += 16) {
    const differences = v128.and(v128.xor(v128.load(a + at), v128.load(b + at)), v128.load(care + at));
    v128.store(rows + at, v128.or(v128.load(rows + at), differences));
  }
}

/** Lists at `found` those of some operands that are `value` on all of `rows`, and gives their number. */
export function constantOn(found: u32, operands: u32, count: u32, rows: u32, value: u32, size: u32): u32 {
  let end = operands + 4 * count;
  // Most operands fail on the first rows, so the list is filtered one block at a time, without branches.
  for (let at: u32 = 0; at < size && end > operands; at += 16) {
    const block = v128.load(rows + at);
    if (!v128.any_true(block) && at + 16 < size) continue;
    let next = found;
    for (; operands < end; operands += 4) {
      const operand = load<u32>(operands);
      const wrong = v128.and(block, v128.xor(v128.load((operand & ~1) + at), flipOf(operand ^ value)));
      store<u32>(next, operand);
      next += 4 * <u32>!v128.any_true(wrong);
    }
    operands = found;
    end = next;
  }
  return (end - operands) >> 2;
}
