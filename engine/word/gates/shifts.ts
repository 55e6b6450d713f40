import { type CellView, type Gate, lut, mux, type Net, ONE, TABLES, UNKNOWN, wire, ZERO } from './gates.ts';

/** What a shifter shifts, and by how much. Its output bit n is `source(n + distance)`. */
interface Shift {
  source: (position: number) => Net;
  /** What comes out when the distance is beyond all the bits. */
  fill: Net;
  /** The bits of the distance with their weights, from the stage at the output to the one at the source. */
  stages: [select: Net, weight: number][];
  /** Whether the distance is too large for those bits. */
  overflow: Net;
  made: Map<string, Net>;
}

const shifts = new WeakMap<CellView, Shift>();

function shiftOf(cell: CellView): Shift {
  const { type, graph } = cell;
  const [bits, amount] = [cell.bus('A'), cell.bus('B')];
  const isSelect = type === '$shift' || type === '$shiftx';
  const sign = cell.flag('A_SIGNED') ? (bits.at(-1) ?? ZERO) : ZERO;
  const fill = type === '$shiftx' ? UNKNOWN : type === '$sshr' ? sign : ZERO;
  const width = type === '$shiftx' ? bits.length : Math.max(bits.length, cell.bus('Y').length);
  const needed = Math.ceil(Math.log2(Math.max(width, cell.bus('Y').length)));
  const direction = type.endsWith('shl') ? -1 : 1;
  const negative = isSelect && cell.flag('B_SIGNED') ? (amount.at(-1) ?? ZERO) : undefined;
  const magnitude = negative === undefined ? amount : amount.slice(0, -1);
  const stages = magnitude.slice(0, needed).map((net, bit): [Net, number] => [net, direction * 2 ** bit]);
  if (negative !== undefined) stages.push([negative, -(2 ** stages.length)]);
  const beyond = magnitude.slice(needed).filter((net) => net !== (negative ?? ZERO));
  return {
    source: (position) => (position < 0 || position >= width ? fill : (bits[position] ?? sign)),
    fill,
    // A part-select is smallest with its longest steps first, as each of them halves what is left.
    stages: isSelect ? stages : stages.reverse(),
    overflow: graph.reduce(
      TABLES.or,
      negative ? beyond.map((net) => graph.add(lut(TABLES.xor, [net, negative]))) : beyond,
    ),
    made: new Map(),
  };
}

/** One bit of a barrel shifter. Yosys's own would lose the x's that it shifts, and those beyond a part-select's range. */
export function shiftedBit(cell: CellView, bit: number): Gate {
  const shift = shifts.get(cell) ?? shiftOf(cell);
  shifts.set(cell, shift);
  const { source, stages, made, overflow, fill } = shift;
  const from = (stage: number, position: number): Net => {
    if (stage === stages.length) return source(position);
    const [select, weight] = stages[stage];
    if (select === ZERO || select === ONE) return from(stage + 1, position + (select === ONE ? weight : 0));
    const key = `${stage} ${position}`;
    let net = made.get(key);
    if (net === undefined) {
      const [moved, unmoved] = [from(stage + 1, position + weight), from(stage + 1, position)];
      made.set(key, (net = moved === unmoved ? moved : cell.graph.add(mux(select, moved, unmoved))));
    }
    return net;
  };
  return overflow === ZERO ? wire(from(0, bit)) : mux(overflow, fill, from(0, bit));
}
