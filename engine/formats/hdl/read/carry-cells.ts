import { tableBit, tableFromRows } from '../../../logic/table.ts';
import { range } from '../../../support/arrays.ts';
import { bitsOf } from '../yosys-json.ts';
import { type CellView, type Gate, type Net, TABLES, wire, withoutTiedPins, ZERO } from './gates.ts';

/** The nets that a cell drives, each with its gate. */
export type Drives = [Net | undefined, Gate][];

/** One bit of a carry chain: it passes the carry on where `propagates`, and else gives `generates`. */
interface Bit {
  pins: Net[];
  propagates: (row: number) => boolean;
  generates: (row: number) => boolean;
  /** Whether the sum leaves the carry out. */
  ignoresCarry?: boolean;
  sum: Net | undefined;
  carryOut: Net | undefined;
}

function chain(cell: CellView, carryIn: Net, bits: Bit[]): Drives {
  let carry = carryIn;
  return bits.flatMap(({ pins, propagates, generates, ignoresCarry, sum, carryOut }): Drives => {
    const inputs = [...pins, carry];
    const gate = (kind: 'carry' | 'sum', value: (row: number, carry: boolean) => boolean): Gate => {
      const table = tableFromRows(inputs.length, (row) => value(row % 2 ** pins.length, row >= 2 ** pins.length));
      return withoutTiedPins({ kind, inputs, table });
    };
    const sumGate = gate('sum', (row, carries) => propagates(row) !== (carries && !ignoresCarry));
    carry = cell.graph.add(gate('carry', (row, carries) => (propagates(row) ? carries : generates(row))));
    return [
      [sum, sumGate],
      [carryOut, wire(carry)],
    ];
  });
}

const inputsOf = (cell: CellView, pins: string[]): Net[] => pins.map((pin) => cell.bit(pin, 0, ZERO));

function sbCarry(cell: CellView): Drives {
  return [[cell.bus('CO')[0], { kind: 'carry', inputs: inputsOf(cell, ['I0', 'I1', 'CI']), table: TABLES.majority }]];
}

function carry4(cell: CellView): Drives | undefined {
  const [cascade, first] = inputsOf(cell, ['CI', 'CYINIT']);
  if (cascade !== ZERO && first !== ZERO) return undefined;
  const bits = range(4).map((bit): Bit => ({
    pins: [cell.bit('DI', bit, ZERO), cell.bit('S', bit, ZERO)],
    propagates: (row) => row >= 2,
    generates: (row) => row % 2 === 1,
    sum: cell.bus('O')[bit],
    carryOut: cell.bus('CO')[bit],
  }));
  return chain(cell, cascade === ZERO ? first : cascade, bits);
}

function ccu2c(cell: CellView): Drives {
  const bits = range(2).map((half): Bit => {
    const table = cell.table(`INIT${half}`, 4);
    const injects = cell.parameters[`INJECT1_${half}`] !== 'NO';
    return {
      pins: inputsOf(
        cell,
        [...'ABCD'].map((pin) => pin + half),
      ),
      propagates: (row) => tableBit(table, row),
      generates: (row) => !injects && tableBit(table, row % 4),
      ignoresCarry: injects,
      sum: cell.bus(`S${half}`)[0],
      carryOut: half ? cell.bus('COUT')[0] : undefined,
    };
  });
  return chain(cell, cell.bit('CIN', 0, ZERO), bits);
}

/** Only the mode in which I3 picks between adding and subtracting. */
function gowinAlu(cell: CellView): Drives | undefined {
  if (!/^010*$/.test(bitsOf(cell.parameters.ALU_MODE).join(''))) return undefined;
  const bit: Bit = {
    pins: inputsOf(cell, ['I0', 'I1', 'I3']),
    propagates: (row) => !tableBit(TABLES.xor3, row),
    generates: (row) => row % 2 === 1,
    sum: cell.bus('SUM')[0],
    carryOut: cell.bus('COUT')[0],
  };
  return chain(cell, cell.bit('CIN', 0, ZERO), [bit]);
}

const CARRY_CELLS = new Map<string, (cell: CellView) => Drives | undefined>(
  Object.entries({ SB_CARRY: sbCarry, CARRY4: carry4, CCU2C: ccu2c, ALU: gowinAlu }),
);

/** What a family's carry cell computes, if the cell is one. */
export function carryCellOf(cell: CellView): Drives | undefined {
  return CARRY_CELLS.get(cell.type)?.(cell);
}
