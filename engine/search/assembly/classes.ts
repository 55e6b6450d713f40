// AssemblyScript. A set of fan-ins parts the demanded rows into classes, one for each entry of a LUT's table. A class
// with both on-rows and off-rows is mixed: the LUT gets the lighter side wrong, unless a further fan-in parts them.
import { DEMAND_BYTES, rowsWeight, rowWeight } from './demand';

/** The most rows kept of each side of a mixed class. */
const KEPT_ROWS: u32 = 12;
/** A side is its number of kept rows, then each as row << 8 | weight. */
const SIDE_BYTES: u32 = 4 + 4 * KEPT_ROWS;
const SIDES = <u32>memory.data(2 * 256 * <i32>SIDE_BYTES, 16);
/** Scratch for every 128 rows: their place, then the minterms of the low pins within the on- and off-rows, and of the high pins. */
const MINTERM_BYTES: u32 = 16 + 3 * 256;

const SCORES = <u32>memory.data(32, 16);

/** The table entry of each mixed class, as a byte. */
const MIXED = <u32>memory.data(256);

// What the last `partRows` worked on. Most trials fail on their first few mixed classes, so the rows of a class are
// gathered only once they are needed.
let firstScratch: u32 = 0;
let endOfScratch: u32 = 0;
let demanded: u32 = 0;
let lowPins: u32 = 0;
let mixedClasses: u32 = 0;
let gatheredClasses: u32 = 0;

/** Splits the vector at `minterms` into one for each minterm of some pins. */
function expand(minterms: u32, pins: u32, count: i32, at: u32): void {
  for (let pin = 0; pin < count; pin++) {
    const variable = v128.load(load<u32>(pins + 4 * pin) + at);
    const half: u32 = 16 << pin;
    for (let low = minterms; low < minterms + half; low += 16) {
      const rows = v128.load(low);
      v128.store(low, v128.andnot(rows, variable));
      v128.store(low + half, v128.and(rows, variable));
    }
  }
}

/** Where the minterm of an entry's low pins lies in the scratch, within the on-rows. That within the off-rows is 256 bytes on. */
function lowMinterm(entry: u32): u32 {
  return 16 + 16 * (entry & ((1 << lowPins) - 1));
}

function highMinterm(entry: u32): u32 {
  return 528 + 16 * (entry >> lowPins);
}

/** Keeps the first rows of a side and gives their weight. */
function gather(side: u32, low: u32, high: u32): u32 {
  let kept: u32 = 0;
  let total: u32 = 0;
  for (let next = firstScratch, end = endOfScratch; next < end && kept < KEPT_ROWS;) {
    // The halves of blocks that have rows are found first, since a branch for each would mostly be mispredicted.
    const first = next;
    let halves: u32 = 0;
    for (let shift = 0; shift < 32 && next < end; shift += 2, next += MINTERM_BYTES) {
      const rows = v128.and(v128.load(next + low), v128.load(next + high));
      halves |= i64x2.bitmask(i64x2.ne(rows, i64x2.splat(0))) << shift;
    }
    for (; halves !== 0 && kept < KEPT_ROWS; halves &= halves - 1) {
      const scratch = first + (ctz(halves) >> 1) * MINTERM_BYTES;
      const half = 8 * (ctz(halves) & 1);
      const at = load<u32>(scratch);
      const weights = demanded + (at >> 4) * DEMAND_BYTES + half;
      let rows = load<u64>(scratch + low + half) & load<u64>(scratch + high + half);
      do {
        const weight = rowWeight(weights, ctz(rows));
        total += weight;
        store<u32>(side + 4 * ++kept, ((8 * (at + half) + <u32>ctz(rows)) << 8) | weight);
      } while ((rows &= rows - 1) !== 0 && kept < KEPT_ROWS);
    }
  }
  store<u32>(side, kept);
  return total;
}

/** Gathers both sides of the next mixed class. Gives the weight of its kept on-rows, and above bit 16 that of the off-rows. */
function gatherClass(): u32 {
  const entry = <u32>load<u8>(MIXED + gatheredClasses);
  const sides = SIDES + 2 * SIDE_BYTES * gatheredClasses++;
  const onWeight = gather(sides, lowMinterm(entry), highMinterm(entry));
  return onWeight | (gather(sides + SIDE_BYTES, lowMinterm(entry) + 256, highMinterm(entry)) << 16);
}

/** The weight of a whole side. */
function weigh(low: u32, high: u32): u32 {
  let total: u32 = 0;
  for (let scratch = firstScratch, end = endOfScratch; scratch < end; scratch += MINTERM_BYTES) {
    const weights = demanded + (load<u32>(scratch) >> 4) * DEMAND_BYTES;
    total += rowsWeight(weights, load<u64>(scratch + low) & load<u64>(scratch + high));
    total += rowsWeight(weights + 8, load<u64>(scratch + low, 8) & load<u64>(scratch + high, 8));
  }
  return total;
}

function setEntry(tables: u32, entry: u32, onWeight: u32, offWeight: u32): void {
  const word = tables + 4 * (entry >> 5);
  store<u32>(word, load<u32>(word) | ((<u32>(onWeight > offWeight)) << entry));
  store<u32>(word, load<u32>(word, 32) | ((<u32>(onWeight !== offWeight)) << entry), 32);
}

/**
 * Parts the demanded rows by `count` pins and gives the weight that the best table gets wrong. That table goes to
 * `tables`, and 32 bytes on, the entries that it fixes. Rows are met from byte `start` on, and round again. Where the
 * weight is above `mostCost`, it gives any such weight, and no table.
 */
export function partRows(
  tables: u32,
  count: i32,
  pins: u32,
  demand: u32,
  scratch: u32,
  start: u32,
  size: u32,
  mostCost: u32,
): u32 {
  const low = count >> 1;
  let end = scratch;
  for (let done: u32 = 0, at = start; done < size; done += 16, at = at + 16 === size ? 0 : at + 16) {
    const on = v128.load(demand + (at >> 4) * DEMAND_BYTES);
    const off = v128.load(demand + (at >> 4) * DEMAND_BYTES, 16);
    if (!v128.any_true(v128.or(on, off))) continue;
    store<u32>(end, <u32>at);
    v128.store(end, on, 16);
    v128.store(end, off, 272);
    v128.store(end, i32x4.splat(-1), 528);
    expand(end + 16, pins, low, at);
    expand(end + 272, pins, low, at);
    expand(end + 528, pins + 4 * low, count - low, at);
    end += MINTERM_BYTES;
  }
  firstScratch = scratch;
  endOfScratch = end;
  demanded = demand;
  lowPins = low;
  mixedClasses = gatheredClasses = 0;
  for (let at: u32 = 0; at < 64; at += 16) v128.store(tables + at, i32x4.splat(0));
  for (let entry: u32 = 0; entry < 1 << count; entry++) findSides(tables, entry);
  return weighMixedClasses(tables, mostCost);
}

/** Lists an entry's class as mixed, or else gives the entry the value that its rows demand. */
function findSides(tables: u32, entry: u32): void {
  const low = lowMinterm(entry);
  const high = highMinterm(entry);
  let on = i32x4.splat(0);
  let off = i32x4.splat(0);
  for (let at = firstScratch, end = endOfScratch; at < end; at += MINTERM_BYTES) {
    const rows = v128.load(at + high);
    on = v128.or(on, v128.and(rows, v128.load(at + low)));
    off = v128.or(off, v128.and(rows, v128.load(at + low, 256)));
  }
  if (v128.any_true(on) && v128.any_true(off)) store<u8>(MIXED + mixedClasses++, entry);
  else setEntry(tables, entry, <u32>v128.any_true(on), <u32>v128.any_true(off));
}

function weighMixedClasses(tables: u32, mostCost: u32): u32 {
  // Each class that is still to be weighed counts as 1, the least that it can be.
  let cost = mixedClasses;
  while (gatheredClasses < mixedClasses && cost <= mostCost) {
    const entry = <u32>load<u8>(MIXED + gatheredClasses);
    const sides = SIDES + 2 * SIDE_BYTES * gatheredClasses;
    const weights = gatherClass();
    let onWeight = weights & 0xffff;
    let offWeight = weights >> 16;
    if (cost + min(onWeight, offWeight) - 1 <= mostCost) {
      // A side that may have more rows than were kept is weighed whole only if it could be the lighter one.
      const onIsCut = load<u32>(sides) === KEPT_ROWS;
      const offIsCut = load<u32>(sides + SIDE_BYTES) === KEPT_ROWS;
      if (onIsCut && (onWeight <= offWeight || offIsCut)) onWeight = weigh(lowMinterm(entry), highMinterm(entry));
      if (offIsCut && offWeight <= onWeight) offWeight = weigh(lowMinterm(entry) + 256, highMinterm(entry));
    }
    cost += min(onWeight, offWeight) - 1;
    setEntry(tables, entry, onWeight, offWeight);
  }
  return cost;
}

/** The worst score for those of eight signals that are too late or hidden, and 0 for the others. */
function barred(levels: u32, hidden: u32, limits: v128): v128 {
  const late = i16x8.narrow_i32x4_s(f32x4.gt(v128.load(levels), limits), f32x4.gt(v128.load(levels, 16), limits));
  return v128.or(late, v128.load8x8_s(hidden));
}

/**
 * Scores every signal up to level `limit`, unless its byte at `hidden` is 255,
 * as one more pin for the classes that `partRows` left, and lists at `best`
 * those with the lowest score up to `mostScore`, giving their number. The score is the weight that stays wrong or, with `byPairs`, the
 * pairs of an on-row and an off-row that stay together, which shows progress where one pin cannot finish the job.
 * `columns` holds a block of `blockBytes` for every 16 signals, with their 16 bytes on each row.
 */
export function findDivisors(
  best: u32,
  columns: u32,
  blockBytes: u32,
  blocks: u32,
  levels: u32,
  hidden: u32,
  limit: f32,
  byPairs: bool,
  mostScore: u32,
): i32 {
  const limits = f32x4.splat(limit);
  const endOfSides = SIDES + 2 * SIDE_BYTES * mixedClasses;
  let lowest: u32 = min<u32>(0xfffe, mostScore);
  let found = 0;
  for (let block: u32 = 0; block < blocks; block++, columns += blockBytes) {
    let scoresLow = barred(levels + 64 * block, hidden + 16 * block, limits);
    let scoresHigh = barred(levels + 64 * block + 32, hidden + 16 * block + 8, limits);
    const bound = i16x8.splat(<i16>lowest);
    for (let side = SIDES; side < endOfSides; side += 2 * SIDE_BYTES) {
      if (!v128.any_true(i16x8.le_u(i16x8.min_u(scoresLow, scoresHigh), bound))) break;
      if (side === SIDES + 2 * SIDE_BYTES * gatheredClasses) gatherClass();
      let onOnes = i8x16.splat(0);
      let onZeros = onOnes;
      let offOnes = onOnes;
      let offZeros = onOnes;
      for (let at = side + 4 * load<u32>(side); at > side; at -= 4) {
        const values = v128.load(columns + ((load<u32>(at) >> 8) << 4));
        const weight = v128.load8_splat(at);
        onOnes = i8x16.add_sat_u(onOnes, v128.and(weight, values));
        onZeros = i8x16.add_sat_u(onZeros, v128.andnot(weight, values));
      }
      const other = side + SIDE_BYTES;
      for (let at = other + 4 * load<u32>(other); at > other; at -= 4) {
        const values = v128.load(columns + ((load<u32>(at) >> 8) << 4));
        const weight = v128.load8_splat(at);
        offOnes = i8x16.add_sat_u(offOnes, v128.and(weight, values));
        offZeros = i8x16.add_sat_u(offZeros, v128.andnot(weight, values));
      }
      if (byPairs) {
        scoresLow = i16x8.add_sat_u(scoresLow, i16x8.extmul_low_i8x16_u(onOnes, offOnes));
        scoresLow = i16x8.add_sat_u(scoresLow, i16x8.extmul_low_i8x16_u(onZeros, offZeros));
        scoresHigh = i16x8.add_sat_u(scoresHigh, i16x8.extmul_high_i8x16_u(onOnes, offOnes));
        scoresHigh = i16x8.add_sat_u(scoresHigh, i16x8.extmul_high_i8x16_u(onZeros, offZeros));
      } else {
        const wrong = i8x16.add_sat_u(i8x16.min_u(onOnes, offOnes), i8x16.min_u(onZeros, offZeros));
        scoresLow = i16x8.add_sat_u(scoresLow, i16x8.extend_low_i8x16_u(wrong));
        scoresHigh = i16x8.add_sat_u(scoresHigh, i16x8.extend_high_i8x16_u(wrong));
      }
    }
    let lanes = i16x8.bitmask(i16x8.le_u(scoresLow, bound)) | (i16x8.bitmask(i16x8.le_u(scoresHigh, bound)) << 8);
    v128.store(SCORES, scoresLow);
    v128.store(SCORES, scoresHigh, 16);
    for (; lanes !== 0; lanes &= lanes - 1) {
      const score = <u32>load<u16>(SCORES + 2 * ctz(lanes));
      if (score < lowest) found = 0;
      if (score > lowest) continue;
      lowest = score;
      store<u32>(best + 4 * found++, 16 * <u32>block + ctz(lanes));
    }
  }
  return found;
}
