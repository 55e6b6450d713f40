import type { Literal } from '../../network/aig.ts';
import { type Circuit, hasDontCares } from '../../network/circuit.ts';
import { logicInputNames, logicOutputNames } from '../../network/ports.ts';
import { exhaustiveVectors, literalVectors, simulateAig, vectorBit } from '../../network/simulate.ts';
import { range } from '../../support/arrays.ts';
import { Budget, WORK_PER_SECOND } from '../../support/budget.ts';
import { attempt, InputError, LimitError } from '../../support/errors.ts';
import type { Warn } from '../format.ts';
import { asWord, LegalNames } from '../names.ts';
import { busOf } from './cells.ts';
import { computedCubes, listedCubes } from './flatten.ts';
import { findContradiction } from './overlap.ts';
import { FREE, ONE, SILENT, ZERO } from './rows.ts';

const FLATTENING_WORK = 5 * WORK_PER_SECOND;
/** A table of so few inputs lists its rows one by one. */
const MOST_LISTED_INPUTS = 12;

/** The marks of the outputs, for each cube of the inputs. */
type Matrix = Map<string, Uint8Array>;
type CubeFinder = (literal: Literal) => string[] | undefined;

export function writePla(circuit: Circuit, warn: Warn): string {
  const names = columnsOf(circuit, asWord, warn);
  const { aig } = circuit;
  let type = 'fd';
  let matrix = onAndFree(circuit, (literal) => listedCubes(aig, literal));
  if (!matrix) {
    const listed = listedOnAndOff(circuit);
    matrix = listed ? undefined : computed(circuit, onAndFree);
    const other = listed ?? (matrix && !hasDontCares(circuit) ? undefined : computed(circuit, onAndOff));
    if (other && other.size < (matrix?.size ?? Infinity)) [type, matrix] = ['fr', other];
  }
  if (!matrix) throw tooManyRows('PLA');
  // A 0 says nothing under .type fd, and is what most readers expect there.
  const letters = type === 'fd' ? '01-0' : '01--';
  const head = [`.i ${aig.inputCount}`, `.o ${circuit.values.length}`];
  if (aig.inputCount > 0) head.push(`.ilb ${names.slice(0, aig.inputCount).join(' ')}`);
  head.push(`.ob ${names.slice(aig.inputCount).join(' ')}`, `.type ${type}`, `.p ${matrix.size}`);
  const rows = Array.from(matrix, ([cube, marks]) => `${cube} ${Array.from(marks, (mark) => letters[mark]).join('')}`);
  return `${[...head, ...rows, '.e'].join('\n')}\n`;
}

export function writeCsv(circuit: Circuit, warn: Warn): string {
  return delimited(tableOf(circuit, warn), ',');
}

export function writeTsv(circuit: Circuit, warn: Warn): string {
  return delimited(tableOf(circuit, warn), '\t');
}

export function writeMarkdown(circuit: Circuit, warn: Warn): string {
  const [names, ...rows] = tableOf(circuit, warn);
  const header = names.map((name) => name.replace(/[\\|*`$]/g, '\\$&'));
  const widths = header.map((name) => Math.max(name.length, 3));
  return [header, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((cells) => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |\n`)
    .join('');
}

function delimited([names, ...rows]: string[][], delimiter: string): string {
  const header = names.map((name) => (/[\s",;|#/]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name));
  return [header, ...rows].map((cells) => `${cells.join(delimiter)}\n`).join('');
}

/** The header and the rows, with an empty column before the outputs. */
function tableOf(circuit: Circuit, warn: Warn): string[][] {
  const { inputCount } = circuit.aig;
  if (inputCount === 0) throw new InputError('a table needs an input, and the circuit has none; write PLA or BLIF');
  const names = columnsOf(circuit, asHeading, warn);
  const matrix =
    inputCount <= MOST_LISTED_INPUTS ? truthTable(circuit) : (listedOnAndOff(circuit) ?? computed(circuit, onAndOff));
  if (!matrix) throw tooManyRows('table');
  if (matrix.size === 0) matrix.set('-'.repeat(inputCount), new Uint8Array(circuit.values.length).fill(FREE));
  const rows = Array.from(matrix, ([cube, marks]) => [
    ...cube.replaceAll('-', 'X'),
    '',
    ...Array.from(marks, (mark) => '01XX'[mark]),
  ]);
  return [names.toSpliced(inputCount, 0, ''), ...rows];
}

/** A name that neither reads as a value or a bus nor starts a spreadsheet's formula. */
function asHeading(name: string): string {
  const plain = name.replace(/\s/g, ' ').trim();
  if (busOf(plain)) return `${plain}_`;
  return /^([=+@?|-]|[01]?$)/.test(plain) ? `_${plain}` : plain;
}

function columnsOf({ ports }: Circuit, legal: (name: string) => string, warn: Warn): string[] {
  if (ports.latches.length > 0)
    warn('rows cannot hold latches: their states became inputs, and their next values outputs');
  const names = [...logicInputNames(ports), ...logicOutputNames(ports)];
  const namer = new LegalNames(names, legal);
  const columns = names.map((name) => namer.claimPort(name));
  namer.warnOfChanges(warn);
  return columns;
}

function tooManyRows(what: string): LimitError {
  return new LimitError(`the circuit has too many cubes to write as a ${what}; write BLIF, AIGER or Verilog`);
}

function computed(
  circuit: Circuit,
  layout: (circuit: Circuit, find: CubeFinder) => Matrix | undefined,
): Matrix | undefined {
  const budget = new Budget({ work: FLATTENING_WORK });
  const { aig } = circuit;
  return attempt(() => layout(circuit, (literal) => listedCubes(aig, literal) ?? computedCubes(aig, literal, budget)));
}

/** Marks the cubes of each output. Of two marks on one cube, the later stays. */
function matrixOf(
  outputCount: number,
  cubesOf: (output: number) => [mark: number, cubes: string[] | undefined][],
): Matrix | undefined {
  const matrix: Matrix = new Map();
  for (let output = 0; output < outputCount; output++) {
    for (const [mark, cubes] of cubesOf(output)) {
      if (!cubes) return undefined;
      for (const cube of cubes) {
        const marks = matrix.get(cube) ?? new Uint8Array(outputCount).fill(SILENT);
        marks[output] = mark;
        matrix.set(cube, marks);
      }
    }
  }
  return new Map([...matrix].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function onAndFree({ values, cares }: Circuit, find: CubeFinder): Matrix | undefined {
  return matrixOf(values.length, (output) => [
    [ONE, find(values[output])],
    [FREE, find(cares[output] ^ 1)],
  ]);
}

function onAndOff({ aig, values, cares }: Circuit, find: CubeFinder): Matrix | undefined {
  const bound = (output: number, flip: number): Literal => aig.and(cares[output], values[output] ^ flip);
  return matrixOf(values.length, (output) => [
    [ZERO, find(bound(output, 1))],
    [ONE, find(bound(output, 0))],
  ]);
}

/** The rows of a circuit that was read from rows of ones and zeros: its care set is their union. */
function listedOnAndOff({ aig, values, cares }: Circuit): Matrix | undefined {
  const matrix = matrixOf(values.length, (output) => {
    const [on, bound] = [values[output], cares[output]].map((literal) => listedCubes(aig, literal));
    const listed = new Set(bound);
    return [
      [ZERO, bound],
      [ONE, on?.every((cube) => listed.has(cube)) ? on : undefined],
    ];
  });
  return matrix && !isContradictory(matrix, aig.inputCount, values.length) ? matrix : undefined;
}

function isContradictory(matrix: Matrix, inputCount: number, outputCount: number): boolean {
  const width = inputCount + outputCount;
  const cells = new Uint8Array(matrix.size * width);
  [...matrix].forEach(([cube, marks], row) => {
    for (let input = 0; input < inputCount; input++) cells[row * width + input] = '01-'.indexOf(cube[input]);
    cells.set(marks, row * width + inputCount);
  });
  return (
    findContradiction({
      inputs: { length: inputCount },
      outputs: { length: outputCount },
      count: matrix.size,
      cells,
    }) !== undefined
  );
}

/** The rows that some output cares about, counting up with the first input as the highest bit. */
function truthTable({ aig, values, cares }: Circuit): Matrix {
  const { inputCount } = aig;
  const nodes = simulateAig(aig, exhaustiveVectors(inputCount));
  const [ones, bound] = [values, cares].map((literals) => literalVectors(nodes, literals));
  const matrix: Matrix = new Map();
  for (const count of range(2 ** inputCount)) {
    const cube = count.toString(2).padStart(inputCount, '0');
    const row = parseInt([...cube].reverse().join(''), 2);
    const marks = Uint8Array.from(values, (_, output) =>
      vectorBit(bound, output, row) ? Number(vectorBit(ones, output, row)) : FREE,
    );
    if (marks.some((mark) => mark !== FREE)) matrix.set(cube, marks);
  }
  return matrix;
}
