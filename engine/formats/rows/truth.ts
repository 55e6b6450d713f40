import { Aig, FALSE, type Literal, TRUE } from '../../network/aig.ts';
import { type Circuit, hasDontCares } from '../../network/circuit.ts';
import { exhaustiveVectors, simulateAig } from '../../network/simulate.ts';
import { range } from '../../support/arrays.ts';
import { InputError, LimitError } from '../../support/errors.ts';
import type { ReadContext, SourceFile, Warn } from '../format.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { Lines, uncommented } from '../lines.ts';
import { droppedDontCares } from '../losses.ts';
import { stemOf } from '../source.ts';
import { quoted } from '../../support/text.ts';
import { columnNames } from './column-names.ts';

// The format of the IWLS programming contests has a line for each output. Its last character is minterm 0, and the
// first input is the low bit of a minterm's number.

const MOST_WRITTEN_INPUTS = 24;
/** The writer simulates all the values of so many inputs at once. */
const BLOCK_INPUTS = 10;

export function readTruth([file]: readonly SourceFile[], { warn }: ReadContext): Circuit {
  const tables = parseTables(file.text);
  const aig = new Aig(Math.log2(tables[0].length));
  const values = tables.map((table) => expand(aig, table, (mark) => mark === '1'));
  const cares = tables.map((table) => (table.includes('-') ? expand(aig, table, (mark) => mark !== '-') : TRUE));
  const nameless = range(aig.inputCount + tables.length).map(() => undefined);
  const names = columnNames(nameless, aig.inputCount, warn);
  return { aig, values, cares, ports: { name: stemOf(file.name), ...names, latches: [], controls: [] } };
}

function parseTables(text: string): string[] {
  const tables: string[] = [];
  const lines = new Lines(text);
  for (let raw = lines.next(); raw !== undefined; raw = lines.next()) {
    const place = { line: lines.number };
    let table = uncommented(raw);
    if (table === '') continue;
    if (/^0x[\da-f]+$/i.test(table))
      table = table.slice(2).replace(/./g, (digit) => parseInt(digit, 16).toString(2).padStart(4, '0'));
    const stray = /[^01-]/.exec(table)?.[0];
    if (stray !== undefined)
      throw new InputError(`unexpected ${quoted(stray)}: a line is 0, 1 and -, or hexadecimal after 0x`, place);
    const { length } = table;
    if (tables.length > 0 && length !== tables[0].length)
      throw new InputError(`this table has ${length} bits, but the first has ${tables[0].length}`, place);
    if (length & (length - 1)) throw new InputError(`this table has ${length} bits, which is no power of two`, place);
    checkLimit(tables.push(table), LIMITS.ports, 'outputs', place);
  }
  if (tables.length === 0) throw new InputError('no truth table: expected a line of 0 and 1 for each output');
  return tables;
}

/** Shannon expansion from the first input up. Equal cofactors share their gates, as in a BDD. */
function expand(aig: Aig, table: string, isOne: (mark: string) => boolean): Literal {
  const level = new Int32Array(table.length).map((_, row) => (isOne(table[table.length - 1 - row]) ? TRUE : FALSE));
  for (let input = 0, count = table.length >> 1; count > 0; input++, count >>= 1) {
    for (let at = 0; at < count; at++) {
      const [low, high] = [level[2 * at], level[2 * at + 1]];
      level[at] = low === high ? low : aig.mux(aig.input(input), high, low);
    }
    checkLimit(aig.andCount, LIMITS.gates, 'AND gates');
  }
  return level[0];
}

export function writeTruth(circuit: Circuit, warn: Warn): Uint8Array {
  const { aig, values, ports } = circuit;
  const rows = 2 ** aig.inputCount;
  if (aig.inputCount > MOST_WRITTEN_INPUTS || (rows + 1) * values.length > LIMITS.bytes)
    throw new LimitError('the circuit is too wide to write as truth tables; write BLIF, AIGER or Verilog');
  if (ports.latches.length > 0)
    warn('truth tables cannot hold latches: their states became inputs, and their next values outputs');
  if (hasDontCares(circuit)) warn(droppedDontCares("The contests' format"));
  const low = exhaustiveVectors(Math.min(aig.inputCount, BLOCK_INPUTS));
  const { words } = low;
  const inputs = { words, bits: new Int32Array(words * aig.inputCount) };
  inputs.bits.set(low.bits);
  const [newline, zero] = [10, 48];
  const text = new Uint8Array((rows + 1) * values.length).fill(newline);
  for (let first = 0; first < rows; first += 2 ** BLOCK_INPUTS) {
    for (let input = BLOCK_INPUTS; input < aig.inputCount; input++)
      inputs.bits.fill(-((first >> input) & 1), input * words, (input + 1) * words);
    const { bits } = simulateAig(aig, inputs);
    values.forEach((literal, output) => {
      const last = output * (rows + 1) + rows - 1 - first;
      for (let row = 0; row < Math.min(rows, 2 ** BLOCK_INPUTS); row++)
        text[last - row] = zero + (((bits[(literal >> 1) * words + (row >> 5)] >> row) ^ literal) & 1);
    });
  }
  return text;
}
