import { expect, test } from 'vitest';
import { Aig } from '../../../engine/network/aig.ts';
import { known, X } from '../../../engine/network/ternary.ts';
import { range } from '../../../engine/support/arrays.ts';
import { ARITHMETIC_CELLS } from '../../../engine/word/gates/arithmetic-cells.ts';
import { CellView, GateGraph, ONE, ZERO } from '../../../engine/word/gates/gates.ts';
import { LOGIC_CELLS } from '../../../engine/word/gates/logic-cells.ts';
import { evaluateGate } from '../../../engine/word/gates/ternary.ts';
import { Walk } from '../../../engine/word/gates/walk.ts';
import { meaningOf } from '../../support/cell-meanings.ts';

/** The widths of the pins in each shape that is tried. The operands are narrower and wider than each other and the result. */
const BINARY = [
  [3, 3, 3],
  [2, 4, 5],
  [4, 2, 2],
  [1, 3, 4],
  [3, 1, 1],
].map(([A, B, Y]) => ({ A, B, Y }));
const UNARY = BINARY.map(({ A, Y }) => ({ A, Y }));
const SHAPES = {
  $mux: [{ A: 2, B: 2, S: 1, Y: 2 }],
  $bwmux: [{ A: 2, B: 2, S: 2, Y: 2 }],
  $pmux: [{ A: 2, B: 4, S: 2, Y: 2 }],
  $bmux: [{ A: 8, S: 2, Y: 2 }],
  $demux: [{ A: 2, S: 2, Y: 8 }],
  $alu: BINARY.map((shape) => ({ ...shape, CI: 1, BI: 1 })),
  $adder: BINARY.filter(({ Y }) => Y > 1).map((shape) => ({ ...shape, CI: 1, S: 1 })),
};
const shapesOf = (type) => SHAPES[type] ?? (/^\$(pos|buf|not|count|reduce|logic_not)/.test(type) ? UNARY : BINARY);

/** A function from the digits on all of a cell's pins to what its gates give. */
function gatesOf(cell, inputs, avoidsChains) {
  const graph = new GateGraph();
  graph.avoidsChains = avoidsChains;
  const view = new CellView('', cell, {}, graph);
  const outputs =
    ARITHMETIC_CELLS.get(cell.type)?.(view).Y ??
    cell.connections.Y.map((_, bit) => graph.add(LOGIC_CELLS.get(cell.type)(view, bit)));
  const walk = new Walk(graph, () => ZERO);
  for (const net of outputs) walk.visit(net);
  const aig = new Aig(0);
  return (digits) => {
    const values = new Map([ZERO, ONE].map((net) => [net, known(net)]));
    digits.forEach((digit, at) => values.set(graph.net(inputs[at]), digit === 'x' ? X : known(digit)));
    const valueOf = (net) => values.get(net) ?? X;
    for (const [net, gate] of walk.gates) values.set(net, evaluateGate(aig, gate, gate.inputs.map(valueOf)));
    return outputs.map(valueOf).map(({ value, care }) => (care ? value : 'x'));
  };
}

// A table, a tri-state driver and a boundary mean no number, and the cells of one bit are their tables.
const TYPES = [...LOGIC_CELLS.keys(), ...ARITHMETIC_CELLS.keys()].filter(
  (type) => !/_[A-Z]|lut|tribuf|boundary/.test(type),
);

test.each(TYPES)(
  'the gates of %s give what it means on every input, and know nothing that an x leaves open',
  (type) => {
    const faults = [];
    for (const [shape, variant] of shapesOf(type).flatMap((shape) => range(4).map((variant) => [shape, variant]))) {
      let last = 1;
      const connections = Object.fromEntries(
        Object.entries(shape).map(([pin, width]) => [pin, range(width).map(() => ++last)]),
      );
      const parameters = {
        A_SIGNED: variant & 1,
        B_SIGNED: variant >> 1,
        SHIFT: shape.A & 1,
        SUBTRACTS: variant % 3 ? 1 : 0,
      };
      const cell = { type, parameters, connections };
      const { Y, ...pins } = connections;
      const inputs = Object.values(pins).flat();
      const gates = gatesOf(cell, inputs, variant === 1);
      const rows = range(2 ** inputs.length).map((row) => inputs.map((_, at) => (row >> at) & 1));
      for (const digits of rows) {
        const onPins = Object.entries(pins).map(([pin, nets]) => [pin, nets.map((net) => digits[inputs.indexOf(net)])]);
        const wanted = meaningOf(cell, Object.fromEntries(onPins));
        // Only a `$pmux` that is marked as unique promises an x where several selects are 1.
        if (type === '$pmux' && wanted.includes('x')) continue;
        const withX = /^\$(eq|ne)x$/.test(type)
          ? wanted
          : gates(digits.with(rows.indexOf(digits) % inputs.length, 'x'));
        const given = gates(digits);
        if (
          Y.some(
            (_, at) =>
              given[at] !== wanted[at] || (withX[at] !== 'x' && wanted[at] !== 'x' && withX[at] !== wanted[at]),
          )
        )
          faults.push({ shape, parameters, digits, wanted, given, withX });
      }
    }
    expect(faults.slice(0, 1)).toEqual([]);
  },
);
