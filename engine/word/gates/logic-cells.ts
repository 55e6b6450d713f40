import { popcount } from '../../logic/bits.ts';
import { onesTable, type Table, tableFromRows } from '../../logic/table.ts';
import { range } from '../../support/arrays.ts';
import {
  type CellView,
  FLOATING,
  type Gate,
  inverter,
  lut,
  mux,
  type Net,
  ONE,
  TABLES,
  UNKNOWN,
  wire,
  ZERO,
} from './gates.ts';
import { shiftedBit } from './shifts.ts';
import { COUNT } from '../sums.ts';
import { UNIQUE_MARK } from '../yosys-json.ts';

/** Gives the gate of one bit of a cell's output Y. */
type Lowering = (cell: CellView, bit: number) => Gate;

const MOST_LUT_INPUTS = 12;

/** A bit of an operand, extended as far as it is needed. An operation is signed only where all its operands are. */
function operand(cell: CellView, pin: string, bit: number, operands: readonly string[]): Net {
  const bits = cell.bus(pin);
  if (bit < bits.length) return bits[bit];
  return operands.every((name) => cell.flag(`${name}_SIGNED`)) ? (bits.at(-1) ?? ZERO) : ZERO;
}

const pair = (cell: CellView, bit: number): Net[] => ['A', 'B'].map((pin) => operand(cell, pin, bit, ['A', 'B']));
const any = (cell: CellView, pin: string): Net => cell.graph.reduce(TABLES.or, cell.bus(pin));

const copy: Lowering = (cell, bit) => wire(operand(cell, 'A', bit, ['A']));
const complement: Lowering = (cell, bit) => inverter(operand(cell, 'A', bit, ['A']));
const choose: Lowering = (cell, bit) => mux(cell.bit('S'), cell.bit('B', bit), cell.bit('A', bit));

function tristate(enable: string): Lowering {
  return (cell, bit) => mux(cell.bit(enable), cell.bit('A', bit), FLOATING);
}

function bitwise(table: Table): Lowering {
  return (cell, bit) => lut(table, pair(cell, bit));
}

function gate(table: Table, pins: string): Lowering {
  return (cell) =>
    lut(
      table,
      [...pins].map((pin) => cell.bit(pin)),
    );
}

/** An operation whose result is one bit, with zeros above it. */
function predicate(result: (cell: CellView) => Net, finish: (net: Net) => Gate = wire): Lowering {
  return (cell, bit) => (bit === 0 ? finish(result(cell)) : wire(ZERO));
}

function reduction(table: Table, finish?: (net: Net) => Gate): Lowering {
  return predicate((cell) => cell.graph.reduce(table, cell.bus('A')), finish);
}

function logical(table: Table): Lowering {
  return predicate((cell) => cell.graph.reduce(table, [any(cell, 'A'), any(cell, 'B')]));
}

function allPairs(cell: CellView, same: (bits: Net[]) => Net): Net {
  const width = Math.max(cell.bus('A').length, cell.bus('B').length);
  return cell.graph.reduce(
    TABLES.and,
    range(width).map((bit) => same(pair(cell, bit))),
  );
}

/** A comparison with a literal x, as in a `case` item, never holds in simulation: it frees nothing. */
function equal(cell: CellView): Net {
  return allPairs(cell, ([a, b]) => {
    if (a === UNKNOWN || b === UNKNOWN) return ZERO;
    return b === ONE ? a : cell.graph.add(b === ZERO ? inverter(a) : lut(TABLES.xnor, [a, b]));
  });
}

/** Verilog's `===`, which is never x. */
function identical(cell: CellView): Net {
  const { graph } = cell;
  return allPairs(cell, (bits) => {
    const [knowsA, knowsB] = bits.map((net) => graph.add({ ...wire(net), kind: 'known' }));
    const againstKnown = graph.add(lut(TABLES.and, [knowsB, graph.add(lut(TABLES.xnor, bits))]));
    return graph.add(mux(knowsA, againstKnown, graph.add(inverter(knowsB))));
  });
}

const select: Lowering = (cell, bit) => {
  const width = cell.bus('Y').length;
  const branches = cell.bus('S').flatMap((condition, branch) => [condition, cell.bit('B', branch * width + bit)]);
  return {
    kind: 'select',
    inputs: [cell.bit('A', bit), ...branches],
    table: 0n,
    unique: UNIQUE_MARK in cell.attributes,
  };
};

/** A word out of many, by its index. */
const selectWord: Lowering = (cell, bit) => {
  const [width, index] = [cell.bus('Y').length, cell.bus('S')];
  const among = (first: number, bits: number): Net => {
    if (bits === 0) return cell.bit('A', first * width + bit);
    const [low, high] = [first, first + 2 ** (bits - 1)].map((word) => among(word, bits - 1));
    return low === high ? low : cell.graph.add(mux(index[bits - 1], high, low));
  };
  return wire(among(0, index.length));
};

/** A word at its index, and zeros elsewhere. */
const placeWord: Lowering = (cell, bit) => {
  const width = cell.bus('A').length;
  const place = Math.floor(bit / width);
  const step = (net: Net, select: Net, at: number): Net =>
    cell.graph.add((place >> at) & 1 ? mux(select, net, ZERO) : mux(select, ZERO, net));
  return wire(cell.bus('S').reduceRight(step, cell.bit('A', bit % width)));
};

const lookUp: Lowering = (cell) => {
  const inputs = cell.bus('A');
  if (inputs.length > MOST_LUT_INPUTS) throw cell.error(`has more than ${MOST_LUT_INPUTS} inputs`);
  return { kind: 'lut', inputs, table: cell.table('LUT', inputs.length) };
};

const countOnes: Lowering = (cell, bit) => {
  const inputs = cell.bus('A');
  return lut(
    tableFromRows(inputs.length, (row) => ((popcount(row) >> bit) & 1) === 1),
    inputs,
  );
};

/** A constant shifted by its inputs is how plain Verilog writes a LUT. Anything else is a barrel shifter. */
const shiftRight: Lowering = (cell, bit) => {
  const [bits, amount] = [cell.bus('A'), cell.bus('B')];
  if (bit === 0 && bits.length === 2 ** amount.length && amount.length <= MOST_LUT_INPUTS) {
    if (bits.every((net) => net === ZERO || net === ONE)) {
      return { kind: 'lut', inputs: amount, table: BigInt(`0b${bits.toReversed().join('')}`) };
    }
  }
  return shiftedBit(cell, bit);
};

const negated = (table: Table): Table => table ^ onesTable(2);

/** The combinational cells of Yosys that we read as they are. Yosys breaks up the others for us. */
export const LOGIC_CELLS: ReadonlyMap<string, Lowering> = new Map(
  Object.entries({
    $pos: copy,
    $buf: copy,
    $not: complement,
    $and: bitwise(TABLES.and),
    $or: bitwise(TABLES.or),
    $xor: bitwise(TABLES.xor),
    $xnor: bitwise(TABLES.xnor),
    $reduce_and: reduction(TABLES.and),
    $reduce_or: reduction(TABLES.or),
    $reduce_bool: reduction(TABLES.or),
    $reduce_xor: reduction(TABLES.xor),
    $reduce_xnor: reduction(TABLES.xor, inverter),
    $logic_not: reduction(TABLES.or, inverter),
    $logic_and: logical(TABLES.and),
    $logic_or: logical(TABLES.or),
    $eq: predicate(equal),
    $ne: predicate(equal, inverter),
    $eqx: predicate(identical),
    $nex: predicate(identical, inverter),
    $mux: choose,
    $pmux: select,
    $bmux: selectWord,
    $bwmux: (cell, bit) => mux(cell.bit('S', bit), cell.bit('B', bit), cell.bit('A', bit)),
    $demux: placeWord,
    $shr: shiftRight,
    $sshr: shiftedBit,
    $shl: shiftedBit,
    $sshl: shiftedBit,
    $shift: shiftedBit,
    $shiftx: shiftedBit,
    $lut: lookUp,
    [COUNT]: countOnes,
    $boundary: (cell, bit) => ({ ...wire(cell.bit('A', bit)), kind: 'boundary' }),
    $tribuf: tristate('EN'),
    $_TBUF_: tristate('E'),
    $_BUF_: copy,
    $_NOT_: complement,
    $_AND_: gate(TABLES.and, 'AB'),
    $_NAND_: gate(negated(TABLES.and), 'AB'),
    $_OR_: gate(TABLES.or, 'AB'),
    $_NOR_: gate(negated(TABLES.or), 'AB'),
    $_XOR_: gate(TABLES.xor, 'AB'),
    $_XNOR_: gate(TABLES.xnor, 'AB'),
    $_ANDNOT_: gate(0b0010n, 'AB'),
    $_ORNOT_: gate(0b1011n, 'AB'),
    $_MUX_: choose,
    $_NMUX_: gate(0b00110101n, 'ABS'),
    $_AOI3_: gate(0b00000111n, 'ABC'),
    $_OAI3_: gate(0b00011111n, 'ABC'),
    $_AOI4_: gate(0x0777n, 'ABCD'),
    $_OAI4_: gate(0x111fn, 'ABCD'),
  }),
);
