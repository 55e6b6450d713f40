import { describe, expect, it } from 'vitest';
import { Aig, TRUE } from '../../../engine/network/aig.ts';
import { aigToNetlist, expandTable } from '../../../engine/network/convert.ts';
import { ExactSynthesis, functionOf } from '../../../engine/search/exact.ts';
import { CareSet } from '../../../engine/search/rows.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { firstMismatch } from '../../support/circuits.ts';

const synthesis = new ExactSynthesis();

function find(table, inputs, lutSize, lutCount, depth = lutCount) {
  const aig = new Aig(inputs);
  const literals = range(inputs).map((input) => aig.input(input));
  const specification = { aig, values: [expandTable(aig, table, literals)], cares: [TRUE] };
  const timing = { arrivals: new Int32Array(inputs), required: Int32Array.of(depth) };
  const right = aigToNetlist({ aig, outputs: specification.values });
  const relation = functionOf(right, CareSet.everywhere(right).listed);
  const found = synthesis.find({ relation, timing, lutSize }, lutCount, new Budget());
  if (typeof found === 'string') return found;
  expect(firstMismatch(specification, found)).toBeUndefined();
  return 'found';
}

/** For every function of three inputs, the fewest two-input gates, by trying every chain of them. */
function leastGates() {
  const least = new Map([0, 0xff, 0xaa, 0xcc, 0xf0].map((table) => [table, 0]));
  const extend = (signals, gates) => {
    const next = new Set();
    for (const a of signals) {
      for (const b of signals) for (const table of [a & b, a | b, a ^ b, a & ~b]) next.add(table & 0xff);
    }
    for (const table of next) {
      if (signals.includes(table) && gates > 1) continue;
      for (const either of [table, table ^ 0xff]) if (!(least.get(either) <= gates)) least.set(either, gates);
      if (gates < 4) extend([...signals, table], gates + 1);
    }
  };
  extend([0xaa, 0xcc, 0xf0], 1);
  return least;
}

describe('exact synthesis', () => {
  it('agrees with enumeration on every function of three inputs', () => {
    const least = leastGates();
    expect(least.size).toBe(256);
    for (const [table, gates] of least) {
      expect(find(BigInt(table), 3, 2, gates), `table ${table}`).toBe('found');
      if (gates > 0) expect(find(BigInt(table), 3, 2, gates - 1), `table ${table}`).toBe('impossible');
    }
  });

  it('keeps to the required time', () => {
    const parity = 0x96696996n;
    expect(find(parity, 5, 2, 4, 3)).toBe('found');
    expect(find(parity, 5, 2, 4, 2)).toBe('impossible');
  });
});
