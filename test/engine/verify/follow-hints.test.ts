import { expect, it } from 'vitest';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { restructure } from '../../../engine/map/restructure.ts';
import { netlistToAig } from '../../../engine/network/convert.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { Equalities } from '../../../engine/verify/equalities.ts';
import { followHints } from '../../../engine/verify/follow-hints.ts';
import { evaluateAig, rowBits } from '../../support/circuits.ts';
import { product } from '../../support/multiplier.ts';
import { sameFunction, someNetwork } from '../../support/networks.ts';

function roundOn(network, lutSize, seed) {
  const start = mapToLuts(network, { lutSize, goal: 'area' });
  return { start, ...restructure(start, { lutSize, goal: 'depth', budget: new Budget(), random: new Random(seed) }) };
}

it('proves rounds of every kind on a multiplier, which it cannot do without their names', async () => {
  for (const seed of range(8)) {
    const { start, netlist, hints } = roundOn(product(10), 3 + (seed % 4), seed);
    expect(await followHints(start, netlist, hints, new Budget())).toBe(true);
    if (seed === 0) expect(await followHints(start, netlist, { ...hints, graphs: [] }, new Budget())).toBe(false);
  }
});

it('agrees with brute force on a netlist with one table bit changed, whatever the hints claim', async () => {
  const verdicts = new Set();
  for (const seed of range(80)) {
    const random = new Random(seed);
    const network = someNetwork(seed);
    const { start, netlist, hints } = roundOn(network, 2 + (seed % 5), seed);
    if (!hints || netlist.cells.length === 0) continue;
    const cell = random.pick(netlist.cells);
    if (seed % 4 > 0) cell.table ^= 1n << BigInt(random.below(1 << cell.fanins.length));
    for (const names of [hints.after, random.pick(hints.graphs).names])
      if (seed % 3 === 0) names[random.below(names.length)] = names[random.below(names.length)] ^ random.below(2);
    const isRight = sameFunction(network, netlistToAig(netlist));
    expect(await followHints(start, netlist, hints, new Budget()), `seed ${seed}`).toBe(isRight);
    verdicts.add(isRight);
  }
  expect(verdicts.size).toBe(2);
});

it('proves nothing once its budget has run out', async () => {
  const { start, netlist, hints } = roundOn(product(6), 4, 1);
  for (const work of [1, 1e4, 1e5]) expect(await followHints(start, netlist, hints, new Budget({ work }))).toBe(false);
});

it('unites exactly the literals that brute force finds equal', () => {
  for (const seed of range(40)) {
    const random = new Random(seed);
    const graph = new Equalities(4, new Budget());
    const signals = [{ literal: 0, table: 0 }];
    for (const input of range(4)) {
      const table = range(16).reduce((bits, row) => bits | (((row >> input) & 1) << row), 0);
      signals.push({ literal: graph.input(input), table });
    }
    const pick = () => {
      const [{ literal, table }, flip] = [random.pick(signals), random.below(2)];
      return { literal: literal ^ flip, table: flip ? table ^ 0xffff : table };
    };
    for (const step of range(200)) {
      const [a, b] = [pick(), pick()];
      const made = { literal: graph.and(a.literal, b.literal), table: a.table & b.table };
      const other = (random.chance(0.5) && signals.find(({ table }) => table === made.table)) || pick();
      signals.push(made);
      graph.generation += Number(step % 50 === 0);
      if (step % 2) expect(graph.unite(made.literal, other.literal)).toBe(made.table === other.table);
    }
    const classes = signals.map(({ literal }) => graph.classOf(literal));
    for (const row of range(16)) {
      const values = evaluateAig(graph, classes, rowBits(row, 4)).map(Number);
      expect(values).toEqual(signals.map(({ table }) => (table >> row) & 1));
    }
  }
});
