import { ADDER } from '../sums.ts';
import { add, extended, not, xor } from './adder-gates.ts';
import { type CellView, mux, type Net, ONE, wire, ZERO } from './gates.ts';

/** Gives the nets of a cell's output pins. */
type Lowering = (cell: CellView) => Record<string, Net[]>;

function operands(cell: CellView, width: number): Net[][] {
  const signed = cell.flag('A_SIGNED') && cell.flag('B_SIGNED');
  return ['A', 'B'].map((pin) => extended(cell.bus(pin), width, signed));
}

const alu: Lowering = (cell) => {
  const { graph } = cell;
  const [a, plainB] = operands(cell, cell.bus('Y').length);
  const b = plainB.map((net) => xor(graph, net, cell.bit('BI')));
  const { sums, carries } = add(graph, a, b, cell.bit('CI'));
  return { Y: sums, CO: carries, X: a.map((net, bit) => xor(graph, net, b[bit])) };
};

const adder: Lowering = (cell) => {
  const { graph } = cell;
  const [width, shift] = [cell.bus('Y').length, Number(cell.parameters.SHIFT)];
  const [base, other] = ['A', 'B'].map((pin) => extended(cell.bus(pin), width, cell.flag(`${pin}_SIGNED`)));
  const condition = cell.bit('S');
  const [low, rest] = [base.slice(0, shift), base.slice(shift)];
  // The sum's LUT can pass the base on only if mapping takes that from the same net as the chain does.
  const pinned = (net: Net): Net =>
    net <= ONE || condition === ONE ? net : graph.add({ ...wire(net), kind: 'boundary', isOperand: true });
  const copies = new Map([...new Set(rest)].map((net) => [net, pinned(net)]));
  const high = rest.map((net) => copies.get(net) ?? net);
  const addend = other.map((net) => xor(graph, net, cell.flag('SUBTRACTS') ? ONE : ZERO));
  const { sums } = add(graph, high, addend, cell.bit('CI'));
  return {
    Y: [...low, ...sums.map((sum, bit) => (condition === ONE ? sum : graph.add(mux(condition, sum, high[bit]))))],
  };
};

/** One number is greater than another where adding the other's complement to it gives a carry. */
function comparison(greater: 'A' | 'B', orEqual: boolean): Lowering {
  return (cell) => {
    const { graph } = cell;
    const width = Math.max(1, cell.bus('A').length, cell.bus('B').length);
    const both = operands(cell, width);
    if (cell.flag('A_SIGNED') && cell.flag('B_SIGNED'))
      for (const bits of both) bits[width - 1] = not(graph, bits[width - 1]);
    const [high, low] = greater === 'A' ? both : both.toReversed();
    const { carries } = add(
      graph,
      high,
      low.map((net) => not(graph, net)),
      orEqual ? ONE : ZERO,
    );
    return { Y: extended(carries.slice(-1), cell.bus('Y').length, false) };
  };
}

/** The cells that we read as adders. */
export const ARITHMETIC_CELLS: ReadonlyMap<string, Lowering> = new Map(
  Object.entries({
    [ADDER]: adder,
    $alu: alu,
    $gt: comparison('A', false),
    $ge: comparison('A', true),
    $lt: comparison('B', false),
    $le: comparison('B', true),
  }),
);
