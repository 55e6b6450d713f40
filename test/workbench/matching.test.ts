import { expect, test } from 'vitest';
import { encodeCircuit, encodeNetlist, pack } from '../../db/encode.ts';
import { mapToLuts } from '../../engine/map/map-luts.ts';
import { listedNetwork } from '../../engine/network/circuit.ts';
import { aigToNetlist } from '../../engine/network/convert.ts';
import { range } from '../../engine/support/arrays.ts';
import { matchSignals } from '../../workbench/jobs/matching.ts';
import { evaluate, evaluateAig, plainPorts, randomCircuit, rowBits } from '../support/circuits.ts';

const NO_SOURCE = {
  netNames: [],
  modules: [{ path: '', module: '', parent: -1 }],
  places: [],
  origins: [],
  originOf: [],
};
const stored = (ports, netlist) => ({
  netlist: encodeNetlist({ ports, netlist, fabric: 'lut4' }),
  annotations: pack(NO_SOURCE),
});

test('signals match exactly when brute force finds them equal or opposite on the rows that count', () => {
  for (let seed = 0; seed < 20; seed++) {
    const circuit = randomCircuit(seed, { outputs: 1 + (seed % 3) });
    const network = listedNetwork(circuit);
    const netlists = [mapToLuts(network, { lutSize: 3, goal: 'area' }), aigToNetlist(network)];
    const rows = range(64)
      .map((row) => rowBits(row, 6))
      .filter((row) => evaluateAig(circuit.aig, circuit.cares, row).includes(true));
    if (rows.length === 0) continue;
    const [ours, theirs] = netlists.map((netlist) => {
      const outputs = range(6 + netlist.cells.length);
      const values = rows.map((row) => evaluate({ ...netlist, outputs }, row));
      return outputs.map((signal) => [0, 1].map((flip) => values.map((row) => row[signal] ^ flip).join('')));
    });
    const [left, right] = netlists.map((netlist) => stored(circuit.ports, netlist));
    const { leftToRight, rightToLeft, exact } = matchSignals({ left, right, logic: encodeCircuit(circuit) });
    expect(exact).toBe(true);
    for (const [matches, from, to] of [
      [leftToRight, ours, theirs],
      [rightToLeft, theirs, ours],
    ]) {
      const expected = from.map(([values]) => (to.flat().includes(values) ? values : undefined));
      expect(matches.map((match) => to.flat()[match])).toEqual(expected);
    }
  }
});

test('wide gates that simulation cannot tell apart are not matched, and inputs pair by name', () => {
  const ports = plainPorts(40, 1);
  const chain = (lastTable) => ({
    inputCount: 40,
    cells: range(39).map((at) => ({
      kind: 'lut',
      fanins: [at ? 39 + at : 0, at + 1],
      table: at === 38 ? lastTable : at % 2 ? 2n : 8n,
    })),
    outputs: [78],
  });
  const { leftToRight } = matchSignals({ left: stored(ports, chain(8n)), right: stored(ports, chain(2n)) });
  expect(leftToRight.slice(76)).toEqual([2 * 76, 2 * 77, -1]);
  const reversed = { ...ports, inputs: ports.inputs.toReversed() };
  expect(matchSignals({ left: stored(ports, chain(8n)), right: stored(reversed, chain(8n)) }).leftToRight[0]).toBe(
    2 * 39,
  );
});
