// AssemblyScript. Vectors are `size` bytes long, a multiple of 16. `pins` points to the addresses of the fan-ins' vectors.

/** The 16 functions of the first two pins, each at the place of its truth table in algebraic normal form. */
const PAIRS = <u32>memory.data(256, 16);

function pin(pins: u32, index: i32): u32 {
  return load<u32>(pins + 4 * index);
}

function twice(word: u64): u64 {
  return word | (word << 32);
}

/** The table as an XOR of products, in which a multiplexer step takes two operations instead of three. */
function normalForm(table: u64): u64 {
  table ^= (table << 1) & twice(0xaaaaaaaa);
  table ^= (table << 2) & twice(0xcccccccc);
  table ^= (table << 4) & twice(0xf0f0f0f0);
  table ^= (table << 8) & twice(0xff00ff00);
  table ^= (table << 16) & twice(0xffff0000);
  return table ^ (table << 32);
}

function step(constant: v128, variable: v128, factor: v128): v128 {
  return v128.xor(constant, v128.and(variable, factor));
}

function storePairs(a: v128, b: v128): void {
  const both = v128.and(a, b);
  storePair(2, a);
  storePair(4, b);
  storePair(6, v128.xor(a, b));
  storePair(8, both);
  storePair(10, v128.xor(both, a));
  storePair(12, v128.xor(both, b));
  storePair(14, v128.or(a, b));
}

function storePair(form: u32, value: v128): void {
  v128.store(PAIRS + 16 * form, value);
  v128.store(PAIRS + 16 * form + 16, v128.not(value));
}

function fourPins(form: u32, c: v128, d: v128): v128 {
  const low = step(v128.load((form << 4) & 0xf0, PAIRS), c, v128.load(form & 0xf0, PAIRS));
  const high = step(v128.load((form >> 4) & 0xf0, PAIRS), c, v128.load((form >> 8) & 0xf0, PAIRS));
  return step(low, d, high);
}

function evaluateNarrow(out: u32, count: i32, pins: u32, table: u64, size: u32): void {
  const form = (<u32>normalForm(table)) & ((1 << (1 << min(count, 4))) - 1);
  const a = count > 0 ? pin(pins, 0) : out;
  const b = count > 1 ? pin(pins, 1) : out;
  const c = count > 2 ? pin(pins, 2) : out;
  const d = count > 3 ? pin(pins, 3) : out;
  for (let at: u32 = 0; at < size; at += 16) {
    storePairs(v128.load(a + at), v128.load(b + at));
    v128.store(out + at, fourPins(form, v128.load(c + at), v128.load(d + at)));
  }
}

function evaluateFive(out: u32, pins: u32, table: u64, size: u32): void {
  const form = <u32>normalForm(table);
  for (let at: u32 = 0; at < size; at += 16) {
    storePairs(v128.load(pin(pins, 0) + at), v128.load(pin(pins, 1) + at));
    const c = v128.load(pin(pins, 2) + at);
    const d = v128.load(pin(pins, 3) + at);
    v128.store(out + at, step(fourPins(form, c, d), v128.load(pin(pins, 4) + at), fourPins(form >> 16, c, d)));
  }
}

/** Writes the function of six pins on the rows where the further pins spell `part`. */
function evaluateSix(out: u32, count: i32, pins: u32, table: u64, part: i32, size: u32): void {
  const form = normalForm(table);
  const low = <u32>form;
  const high = <u32>(form >> 32);
  for (let at: u32 = 0; at < size; at += 16) {
    storePairs(v128.load(pin(pins, 0) + at), v128.load(pin(pins, 1) + at));
    const c = v128.load(pin(pins, 2) + at);
    const d = v128.load(pin(pins, 3) + at);
    const e = v128.load(pin(pins, 4) + at);
    const whenZero = step(fourPins(low, c, d), e, fourPins(low >> 16, c, d));
    let value = step(whenZero, v128.load(pin(pins, 5) + at), step(fourPins(high, c, d), e, fourPins(high >> 16, c, d)));
    if (part > 0) {
      let chosen = i32x4.splat(-1);
      for (let further = 6; further < count; further++) {
        const wanted = i32x4.splat(((part >> (further - 6)) & 1) - 1);
        chosen = v128.and(chosen, v128.xor(v128.load(pin(pins, further) + at), wanted));
      }
      value = v128.bitselect(value, v128.load(out + at), chosen);
    }
    v128.store(out + at, value);
  }
}

/** Simulates a LUT of up to eight pins. */
export function evaluate(out: u32, count: i32, pins: u32, table: u32, size: u32): void {
  v128.store(PAIRS + 16, i32x4.splat(-1));
  if (count <= 4) evaluateNarrow(out, count, pins, load<u64>(table), size);
  else if (count === 5) evaluateFive(out, pins, load<u64>(table), size);
  else {
    for (let part = 0; part < 1 << (count - 6); part++) {
      evaluateSix(out, count, pins, load<u64>(table + 8 * part), part, size);
    }
  }
}
