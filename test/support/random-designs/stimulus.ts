import { range } from '../../../engine/support/arrays.ts';

/** The inputs of every random design, by their widths. `b` is signed, and `pull` is for the bench's weak drivers. */
export const INPUTS = { clock: 1, other: 1, strobe: 1, reset: 1, reset_n: 1, a: 6, b: 5, c: 3, pull: 2 };

const CYCLES = 100;
/** Until this cycle, a design runs on its initial values alone. */
const FIRST_RESET = 20;

/**
 * The inputs at each step. One thing happens in a step: the data changes, the reset does, or `strobe` or one of the two
 * clocks has an edge. All but the clocks change only while both clocks are low.
 */
export function randomSteps(random) {
  const now = { clock: 'x', other: 'x', strobe: 0, reset: 0, reset_n: 1, a: 0, b: 0, c: 0, pull: 0 };
  const steps = [];
  let wasReset = false;
  const step = (changes) => {
    Object.assign(now, changes);
    const bits = Object.entries(INPUTS).map(([name, width]) => now[name].toString(2).padStart(width, '0'));
    steps.push({ bits: bits.join(''), wasReset });
  };
  // A clock's first fall is an edge, so it has to come when the source and the netlist both listen.
  for (const changes of [{}, { clock: 0 }, { other: 0 }]) step(changes);
  for (const cycle of range(CYCLES)) {
    step(Object.fromEntries(['a', 'b', 'c', 'pull'].map((name) => [name, random.below(2 ** INPUTS[name])])));
    const resets = cycle === FIRST_RESET || (cycle > FIRST_RESET && random.chance(0.04));
    if (resets) step({ reset: 1, reset_n: 0 });
    if (random.chance(0.3)) for (const strobe of [1, 0]) step({ strobe });
    // Some resets see no clock.
    const clocks =
      resets && wasReset && random.chance(0.5) ? [] : resets || random.chance(0.6) ? ['clock', 'other'] : ['clock'];
    for (const name of random.shuffle([...clocks, ...clocks])) step({ [name]: 1 - now[name] });
    wasReset ||= resets;
    if (resets) step({ reset: 0, reset_n: 1 });
  }
  return steps;
}
