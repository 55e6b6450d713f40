// The kernels row by row, on arrays of 0 and 1: the oracle of their tests, and the baseline of their benchmark.

export function evaluate(table, pins, rows) {
  return Array.from({ length: rows }, (_, row) => table[entryOf(pins, row)]);
}

function entryOf(pins, row) {
  return pins.reduce((entry, pin, index) => entry | (pin[row] << index), 0);
}

/** The weight of on-rows and off-rows in each class. `demand` is positive for an on-row and negative for an off-row. */
function classWeights(pins, demand) {
  const classes = Array.from({ length: 1 << pins.length }, () => ({ on: 0, off: 0 }));
  demand.forEach((weight, row) => (classes[entryOf(pins, row)][weight > 0 ? 'on' : 'off'] += Math.abs(weight)));
  return classes;
}

export function partRows(pins, demand) {
  const classes = classWeights(pins, demand);
  return {
    cost: classes.reduce((sum, { on, off }) => sum + Math.min(on, off), 0),
    table: classes.map(({ on, off }) => Number(on > off)),
    fixed: classes.map(({ on, off }) => Number(on !== off)),
  };
}

export function divisorScore(pins, divisor, demand, byPairs) {
  const classes = classWeights([...pins, divisor], demand);
  return classes.reduce((sum, { on, off }) => sum + (byPairs ? on * off : Math.min(on, off)), 0);
}

/** What outputs demand of a LUT: each counts up to three that its flip breaks, less up to three that it mends. */
export function demandOf(value, outputs) {
  return value.map((now, row) => {
    const changed = outputs.filter((output) => output.care[row] && output.value[row] !== output.flipped[row]);
    const breaks = changed.filter((output) => output.value[row] === output.target[row]).length;
    const net = Math.min(breaks, 3) - Math.min(changed.length - breaks, 3);
    return net === 0 ? 0 : Math.sign(net) * (now ? 1 : -1) * 2 ** (Math.abs(net) - 1);
  });
}
