import { lowestBit } from '../logic/bits.ts';
import { tableFromRows } from '../logic/table.ts';
import { netlistToAig } from '../network/convert.ts';
import { tidyLuts } from '../network/lut-builder.ts';
import type { Cell, Netlist } from '../network/netlist.ts';
import { literalVectors, simulateAig, vectorBit, type Vectors } from '../network/simulate.ts';
import { LightSolver } from '../sat/light-solver.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import type { Timing } from '../network/lut-network.ts';
import type { CareRows } from './rows.ts';

/** Outputs may also read these, which follow the LUTs. */
const CONSTANTS: Cell[] = [0n, 1n].map((table) => ({ kind: 'constant', fanins: [], table }));
const MOST_VARIABLES = 1 << 14;
const CONFLICTS_PER_CALL = 500;
const WORK_PER_STEP = 2;
const WORK_PER_CLAUSE = 30;

/**
 * What the outputs may be on some rows of the inputs. A ban lists the rows on which a cube of the outputs must not
 * hold, and its literal `2 * output + value` says that an output has a value.
 */
export interface Relation {
  inputs: Vectors;
  bans: { cube: number[]; rows: Int32Array }[];
}

export interface ExactProblem {
  relation: Relation;
  timing: Timing;
  lutSize: number;
}

/** Finds a netlist of a given number of LUTs by SAT, or shows that there is none. Rows join as counterexamples. */
export class ExactSynthesis {
  private readonly solver = new LightSolver(MOST_VARIABLES);
  private readonly clause = new Int32Array(256);
  private clauseCount = 0;
  private truth = 0;
  /** For each LUT and pin, and for each output, a literal for each signal that it may read. */
  private pinSources: number[][][] = [];
  private outputSources: number[][] = [];
  private tables: number[][] = [];

  find(problem: ExactProblem, lutCount: number, budget: Budget): Netlist | 'impossible' | 'unknown' {
    const { solver } = this;
    this.encodeStructure(problem, lutCount);
    this.encodeTiming(problem.timing);
    while (this.charge(budget) && solver.room > lutCount * (problem.lutSize + 1) + this.outputSources.length) {
      const result = solver.solve(this.truth, CONFLICTS_PER_CALL);
      if (result === 'unsatisfiable') return 'impossible';
      if (result === 'unknown') continue;
      const netlist = this.decode(problem.timing.arrivals.length);
      const row = firstWrongRow(netlist, problem.relation);
      if (row === undefined) return tidyLuts(netlist);
      this.encodeRow(problem.relation, row);
    }
    return 'unknown';
  }

  private charge(budget: Budget): boolean {
    const work = WORK_PER_STEP * this.solver.steps + WORK_PER_CLAUSE * this.clauseCount;
    this.solver.steps = this.clauseCount = 0;
    return budget.spend(work);
  }

  private encodeStructure({ timing, lutSize }: ExactProblem, lutCount: number): void {
    const inputCount = timing.arrivals.length;
    this.solver.reset();
    this.add([(this.truth = this.solver.newLiteral())]);
    this.pinSources = range(lutCount).map((lut) =>
      range(Math.min(lutSize, inputCount + lut)).map(() => this.oneOf(inputCount + lut)),
    );
    this.outputSources = Array.from(timing.required, () => this.oneOf(inputCount + lutCount + CONSTANTS.length));
    this.tables = this.pinSources.map((pins) => this.literals(1 << pins.length));
    // The order of a LUT's pins does not matter, so they are taken in the order of their sources.
    for (const pins of this.pinSources) {
      pins
        .slice(1)
        .forEach((next, pin) => pins[pin].forEach((chosen, source) => this.add([chosen ^ 1, ...next.slice(source)])));
    }
  }

  /** Each signal has a literal for each level that it may reach, which holds if it does. */
  private encodeTiming({ arrivals, required }: Timing): void {
    const reaches = Array.from(arrivals, (arrival) => new Map([[arrival, this.truth]]));
    for (const pins of this.pinSources) {
      const own = new Map<number, number>();
      reaches.forEach((levels, source) => {
        for (const [level, reached] of levels) {
          const later = own.get(level + 1) ?? this.solver.newLiteral();
          own.set(level + 1, later);
          for (const sources of pins) this.add([sources[source] ^ 1, reached ^ 1, later]);
        }
      });
      reaches.push(own);
    }
    this.outputSources.forEach((sources, output) => {
      sources.forEach((chosen, source) => {
        for (const [level, reached] of reaches[source] ?? [])
          if (level > required[output]) this.add([chosen ^ 1, reached ^ 1]);
      });
    });
  }

  private encodeRow({ inputs, bans }: Relation, row: number): void {
    const constant = (value: boolean): number => this.truth ^ Number(!value);
    const signals = range(inputs.bits.length / inputs.words).map((input) => constant(vectorBit(inputs, input, row)));
    const connect = (sources: number[], value: number): number => {
      sources.forEach((chosen, source) => {
        this.add([chosen ^ 1, signals[source] ^ 1, value]);
        this.add([chosen ^ 1, signals[source], value ^ 1]);
      });
      return value;
    };
    this.pinSources.forEach((pinSources, lut) => {
      const pins = pinSources.map((sources) => connect(sources, this.solver.newLiteral()));
      const output = this.solver.newLiteral();
      this.tables[lut].forEach((bit, entry) => {
        const elsewhere = pins.map((pin, index) => pin ^ ((entry >> index) & 1));
        this.add([bit ^ 1, output, ...elsewhere]);
        this.add([bit, output ^ 1, ...elsewhere]);
      });
      signals.push(output);
    });
    signals.push(constant(false), constant(true));
    const outputs: number[] = [];
    const valueOf = (output: number): number =>
      (outputs[output] ??= connect(this.outputSources[output], this.solver.newLiteral()));
    for (const { cube, rows } of bans) {
      if ((rows[row >> 5] >>> row) & 1) this.add(cube.map((literal) => valueOf(literal >> 1) ^ (literal & 1)));
    }
  }

  private decode(inputCount: number): Netlist {
    const chosen = (sources: number[]): number => sources.findIndex((literal) => this.solver.value(literal));
    const cells = this.pinSources.map((pins, lut): Cell => {
      const table = tableFromRows(pins.length, (entry) => this.solver.value(this.tables[lut][entry]));
      return { kind: 'lut', fanins: pins.map(chosen), table };
    });
    return { inputCount, cells: [...cells, ...CONSTANTS], outputs: this.outputSources.map(chosen) };
  }

  private literals(count: number): number[] {
    return range(count).map(() => this.solver.newLiteral());
  }

  private oneOf(count: number): number[] {
    const literals = this.literals(count);
    this.add(literals);
    literals.forEach((a, index) => literals.slice(0, index).forEach((b) => this.add([a ^ 1, b ^ 1])));
    return literals;
  }

  private add(literals: number[]): void {
    this.clause.set(literals);
    this.clauseCount++;
    this.solver.addClause(this.clause, literals.length);
  }
}

export function simulateOutputs(netlist: Netlist, inputs: Vectors): Vectors {
  const { aig, outputs } = netlistToAig(netlist);
  return literalVectors(simulateAig(aig, inputs), outputs);
}

/** The relation that allows just a netlist's own values, wherever an output cares. */
export function functionOf(netlist: Netlist, { inputs, cares }: Pick<CareRows, 'inputs' | 'cares'>): Relation {
  const { words, bits } = simulateOutputs(netlist, inputs);
  const bans = range(2 * netlist.outputs.length).map((literal) => {
    const at = (literal >> 1) * words;
    return {
      cube: [literal],
      rows: new Int32Array(words).map((_, word) => cares.bits[at + word] & (bits[at + word] ^ -(literal & 1))),
    };
  });
  return { inputs, bans };
}

function firstWrongRow(netlist: Netlist, { inputs, bans }: Relation): number | undefined {
  const { words, bits } = simulateOutputs(netlist, inputs);
  for (let word = 0; word < words; word++) {
    for (const { cube, rows } of bans) {
      let wrong = rows[word];
      for (const literal of cube) wrong &= bits[(literal >> 1) * words + word] ^ ((literal & 1) - 1);
      if (wrong !== 0) return 32 * word + lowestBit(wrong);
    }
  }
  return undefined;
}
