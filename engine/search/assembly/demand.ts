// AssemblyScript. What the outputs demand of one LUT: the rows where it should be 1 or 0, and how much each matters.

/** For every 128 rows, six vectors: where flipping the LUT breaks at least 1, 2 and 3 outputs, and where it mends so many. */
export const TALLY_BYTES: u32 = 96;
/** For every 128 rows, four vectors: the on-rows, the off-rows, those that count twice and those that count four times. */
export const DEMAND_BYTES: u32 = 64;

function count(planes: u32, rows: v128): void {
  const one = v128.load(planes);
  const two = v128.load(planes, 16);
  v128.store(planes, v128.or(v128.load(planes, 32), v128.and(two, rows)), 32);
  v128.store(planes, v128.or(two, v128.and(one, rows)), 16);
  v128.store(planes, v128.or(one, rows));
}

/** Adds to the tally what flipping the LUT does to one output. */
export function tallyOutput(tally: u32, value: u32, flipped: u32, target: u32, care: u32, size: u32): void {
  for (let at: u32 = 0; at < size; at += 16, tally += TALLY_BYTES) {
    const now = v128.load(value + at);
    const changed = v128.and(v128.xor(now, v128.load(flipped + at)), v128.load(care + at));
    const wrong = v128.xor(now, v128.load(target + at));
    count(tally, v128.andnot(changed, wrong));
    count(tally + 48, v128.and(changed, wrong));
  }
}

/** The weight of row `bit` among the 64 whose demand starts at `demand`. */
export function rowWeight(demand: u32, bit: u64): u32 {
  const doublings = ((load<u64>(demand, 32) >> bit) & 1) + ((load<u64>(demand, 48) >> bit) & 1);
  return 1 << (doublings as u32);
}

/** The weight of some of those 64 rows. */
export function rowsWeight(demand: u32, rows: u64): u32 {
  const twice = rows & load<u64>(demand, 32);
  const again = load<u64>(demand, 48);
  return <u32>(popcnt(rows) + popcnt(twice) + popcnt(rows & again) + popcnt(twice & again));
}

/** Turns the tally into the demand and clears it. Gives the weight of the rows where the LUT is not as demanded. */
export function settleDemand(demand: u32, tally: u32, value: u32, size: u32): u32 {
  let cost: u32 = 0;
  for (let at: u32 = 0; at < size; at += 8) {
    const planes = tally + (at >> 4) * TALLY_BYTES + (at & 8);
    const out = demand + (at >> 4) * DEMAND_BYTES + (at & 8);
    const breaks1 = load<u64>(planes);
    const breaks2 = load<u64>(planes, 16);
    const breaks3 = load<u64>(planes, 32);
    const mends1 = load<u64>(planes, 48);
    const mends2 = load<u64>(planes, 64);
    const mends3 = load<u64>(planes, 80);
    const keep = (breaks1 & ~mends1) | (breaks2 & ~mends2) | (breaks3 & ~mends3);
    const flip = (mends1 & ~breaks1) | (mends2 & ~breaks2) | (mends3 & ~breaks3);
    const now = load<u64>(value + at);
    store<u64>(out, (keep & now) | (flip & ~now));
    store<u64>(out, (keep & ~now) | (flip & now), 16);
    store<u64>(out, (breaks2 ^ mends2) & ((breaks1 ^ mends1) | (breaks3 ^ mends3)), 32);
    store<u64>(out, (breaks1 ^ mends1) & (breaks3 ^ mends3), 48);
    cost += rowsWeight(out, flip);
  }
  memory.fill(tally, 0, (size >> 4) * TALLY_BYTES);
  return cost;
}
