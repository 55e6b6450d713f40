import { tableFromWords } from '../../logic/table.ts';
import { Aig, copyCones, FALSE, type Literal, markCones, TRUE } from '../../network/aig.ts';
import { exhaustiveVectors, literalVectors, simulateAig } from '../../network/simulate.ts';
import { CircuitSolver } from '../../sat/circuit-solver.ts';
import { range } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import { LimitError } from '../../support/errors.ts';
import { cubesOfTable } from '../cubes.ts';

/** A function of so few inputs is covered through its truth table. */
const MOST_TABLE_INPUTS = 16;

/** The operands of the widest AND that a literal is the root of. */
function conjuncts(aig: Aig, root: Literal): Literal[] {
  const operands: Literal[] = [];
  const seen = new Set([TRUE]);
  const stack = [root];
  for (let literal = stack.pop(); literal !== undefined; literal = stack.pop()) {
    if (seen.size === seen.add(literal).size) continue;
    if (literal & 1 || !aig.isAnd(literal >> 1)) operands.push(literal);
    else stack.push(aig.fanin1[literal >> 1], aig.fanin0[literal >> 1]);
  }
  return operands;
}

function cubeText(inputCount: number, literals: readonly Literal[]): string {
  const cells = new Array<string>(inputCount).fill('-');
  for (const literal of literals) cells[(literal >> 1) - 1] = literal & 1 ? '0' : '1';
  return cells.join('');
}

/** The cubes of a function that is built as an OR of ANDs of inputs, as those of a PLA or a table are. */
export function listedCubes(aig: Aig, root: Literal): string[] | undefined {
  const cubes: string[] = [];
  for (const miss of conjuncts(aig, root ^ 1)) {
    const literals = conjuncts(aig, miss ^ 1);
    if (literals.some((literal) => aig.isAnd(literal >> 1))) return undefined;
    if (new Set(literals.map((literal) => literal >> 1)).size === literals.length)
      cubes.push(cubeText(aig.inputCount, literals));
  }
  return cubes;
}

/** Cubes whose union is exactly a function. Throws `LimitError` where they are too many to find. */
export function computedCubes(source: Aig, root: Literal, budget: Budget): string[] {
  const marks = markCones(source, [root]);
  const support = range(source.inputCount).filter((input) => marks[input + 1]);
  const aig = new Aig(support.length);
  const inputs = new Array<Literal>(source.inputCount).fill(FALSE);
  support.forEach((input, variable) => (inputs[input] = aig.input(variable)));
  const [copy] = copyCones(source, [root], aig, inputs);
  const cubes = support.length <= MOST_TABLE_INPUTS ? cubesByTable(aig, copy) : cubesBySat(aig, copy, budget);
  budget.charge(cubes.length * source.inputCount);
  return cubes.map((cube) => {
    const cells = new Array<string>(source.inputCount).fill('-');
    support.forEach((input, variable) => (cells[input] = cube[variable]));
    return cells.join('');
  });
}

function cubesByTable(aig: Aig, root: Literal): string[] {
  const { bits } = literalVectors(simulateAig(aig, exhaustiveVectors(aig.inputCount)), [root]);
  const table = tableFromWords(bits, 0, aig.inputCount);
  return cubesOfTable(table, aig.inputCount);
}

/** Finds an uncovered implicant and widens it to a prime, until none is left. */
function cubesBySat(aig: Aig, root: Literal, budget: Budget): string[] {
  const solver = new CircuitSolver(aig);
  const canBeOne = (literal: Literal): boolean => {
    const result = solver.solve(literal, Infinity, budget);
    if (result === 'unknown' || budget.exhausted) throw new LimitError('the function is too hard to flatten');
    return result === 'satisfiable';
  };
  const cubes: string[] = [];
  for (let uncovered = root; canBeOne(uncovered);) {
    let cube = solver.model().sort((a, b) => a - b);
    for (const literal of cube) {
      const wider = cube.filter((other) => other !== literal);
      if (!canBeOne(aig.and(aig.andAll(wider), root ^ 1))) cube = wider;
    }
    cubes.push(cubeText(aig.inputCount, cube));
    uncovered = aig.and(uncovered, aig.andAll(cube) ^ 1);
  }
  return cubes;
}
