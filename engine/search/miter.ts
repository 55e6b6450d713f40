import { wordCount } from '../logic/bits.ts';
import { irredundantCubes, type SmallCube } from '../logic/isop.ts';
import { type Literal, TRUE } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import type { Signal } from '../network/netlist.ts';
import { LightSolver } from '../sat/light-solver.ts';
import type { SatResult } from '../sat/solver.ts';
import { type LutGraph, NONE, PINS } from './lut-graph.ts';
import type { Sample } from './sample.ts';

const MOST_CONFLICTS = 2000;

/** A LUT as the solver needs it: its fan-ins, and the cubes of its on-set and off-set. */
interface Gate {
  fanins: Int32Array;
  on: SmallCube[];
  off: SmallCube[];
}

/** One version of the graph, and the solver's literal for each signal that has been encoded. */
interface Side {
  gates: Gate[];
  literals: Int32Array;
}

/** Asks SAT whether the graph still does, within the care sets, what it did when it was last known to be right. */
export class Miter {
  readonly solver: LightSolver;
  private readonly sample: Sample;
  private readonly graph: LutGraph;
  private readonly specification: Specification;
  private readonly trusted: Side;
  private readonly current: Side;
  private trustedDrivers = new Int32Array(0);
  private trustedAt = -1;
  private encodedAt = -1;
  /** Marks the LUTs that changed since the trusted version, or that read such a LUT. The others are encoded once. */
  private readonly stale: Uint8Array;
  private readonly differences: Int32Array;
  private readonly careLiterals: Int32Array;
  private readonly clause: Int32Array;
  /** A row of the sample, whose values the solver tries first. */
  private hint = 0;

  constructor(sample: Sample, specification: Specification) {
    const { capacity, drivers } = sample.graph;
    const careNodes = specification.cares.every((care) => care === TRUE) ? 1 : specification.aig.nodeCount;
    this.sample = sample;
    this.graph = sample.graph;
    this.specification = specification;
    this.solver = new LightSolver(3 * capacity + careNodes + drivers.length + 1);
    this.trusted = { gates: [], literals: new Int32Array(capacity) };
    this.current = { gates: [], literals: new Int32Array(capacity) };
    this.stale = new Uint8Array(capacity);
    this.differences = new Int32Array(capacity);
    this.careLiterals = new Int32Array(careNodes);
    this.clause = new Int32Array(Math.max(PINS, drivers.length) + 2);
  }

  /** Takes the graph as it is for right. */
  trust(): void {
    this.refreshGates();
    this.trusted.gates = this.current.gates.slice();
    this.trustedDrivers = this.graph.drivers.slice();
    this.trustedAt = this.sample.clock;
  }

  /** Satisfiable means that the graph is wrong, on the row that `inputValue` then gives. */
  findDifference(hint: number): SatResult {
    const { graph, solver, stale } = this;
    this.hint = hint;
    this.refreshGates();
    solver.reset();
    for (const literals of [this.trusted.literals, this.current.literals, this.differences, this.careLiterals]) {
      literals.fill(NONE);
    }
    for (const lut of graph.sortedLuts()) {
      stale[lut] = Number(this.sample.changes[lut] > this.trustedAt);
      for (const fanin of this.current.gates[lut].fanins) stale[lut] |= stale[fanin];
    }
    const faults: number[] = [];
    graph.drivers.forEach((driver, output) => {
      const trusted = this.trustedDrivers[output];
      if (driver === trusted && !stale[driver]) return;
      const differs = driver === trusted ? this.difference(driver) : this.unlike(trusted, driver);
      const care = this.specification.cares[output];
      faults.push(care === TRUE ? differs : this.both(differs, this.careLiteral(care)));
    });
    const goal = solver.newLiteral(1);
    this.add(goal ^ 1, ...faults);
    return solver.solve(goal, MOST_CONFLICTS);
  }

  inputValue(input: number): number {
    const literal = this.trusted.literals[input];
    return literal === NONE ? this.hinted(input) : Number(this.solver.value(literal));
  }

  private refreshGates(): void {
    const { graph, sample } = this;
    for (const lut of graph.luts.subarray(0, graph.lutCount)) {
      if (sample.changes[lut] <= this.encodedAt) continue;
      const count = graph.pinCounts[lut];
      const table = sample.space.words.slice(graph.tableWord(lut), graph.tableWord(lut) + wordCount(count));
      for (let width = 1 << count; width < 32; width *= 2)
        table[0] = (table[0] & ((1 << width) - 1)) | (table[0] << width);
      const on = irredundantCubes(table, count, Infinity) ?? [];
      const off =
        irredundantCubes(
          table.map((word) => ~word),
          count,
          Infinity,
        ) ?? [];
      this.current.gates[lut] = { fanins: graph.fanins.slice(PINS * lut, PINS * lut + count), on, off };
      this.solver.steps += 100;
    }
    this.encodedAt = sample.clock;
  }

  private hinted(signal: Signal): number {
    return this.sample.bit(this.sample.value(signal), this.hint);
  }

  /** The walk's graphs are a few hundred levels deep at most, so recursion is safe. */
  private literal(side: Side, signal: Signal): number {
    if (!this.stale[signal]) side = this.trusted;
    if (side.literals[signal] !== NONE) return side.literals[signal];
    const output = (side.literals[signal] = this.solver.newLiteral(this.hinted(signal)));
    if (signal < this.graph.inputCount) return output;
    const { fanins, on, off } = side.gates[signal];
    for (const fanin of fanins) this.literal(side, fanin);
    for (const cube of on) this.addCube(side, fanins, cube, output);
    for (const cube of off) this.addCube(side, fanins, cube, output ^ 1);
    return output;
  }

  private addCube(side: Side, fanins: Int32Array, cube: SmallCube, implied: number): void {
    const { clause } = this;
    let count = 0;
    clause[count++] = implied;
    for (let pin = 0; cube !== 0; pin++, cube >>= 2) {
      if (cube & 3)
        clause[count++] = (this.stale[fanins[pin]] ? side : this.trusted).literals[fanins[pin]] ^ (cube & 1);
    }
    this.solver.addClause(clause, count);
  }

  /** As in test generation, a LUT that was not edited differs only where one of its fan-ins does. */
  private difference(lut: Signal): number {
    if (this.differences[lut] !== NONE) return this.differences[lut];
    const differs = (this.differences[lut] = this.unlike(lut, lut));
    if (this.sample.changes[lut] > this.trustedAt) return differs;
    const causes = Array.from(this.current.gates[lut].fanins).filter((fanin) => this.stale[fanin]);
    this.add(differs ^ 1, ...causes.map((fanin) => this.difference(fanin)));
    return differs;
  }

  private unlike(trusted: Signal, current: Signal): number {
    const a = this.literal(this.trusted, trusted);
    const b = this.literal(this.current, current);
    const differs = this.solver.newLiteral();
    this.add(differs ^ 1, a, b);
    this.add(differs ^ 1, a ^ 1, b ^ 1);
    this.add(differs, a ^ 1, b);
    this.add(differs, a, b ^ 1);
    return differs;
  }

  private both(a: number, b: number): number {
    const both = this.solver.newLiteral();
    this.add(both ^ 1, a);
    this.add(both ^ 1, b);
    this.add(both, a ^ 1, b ^ 1);
    return both;
  }

  private careLiteral(care: Literal): number {
    const { careLiterals } = this;
    const { aig } = this.specification;
    const literalOf = (literal: Literal): number => careLiterals[literal >> 1] ^ (literal & 1);
    for (const stack = [care >> 1]; stack.length > 0;) {
      const node = stack[stack.length - 1];
      if (careLiterals[node] !== NONE) stack.pop();
      else if (node === 0) this.add((careLiterals[0] = this.solver.newLiteral()) ^ 1);
      else if (!aig.isAnd(node)) careLiterals[node] = this.literal(this.trusted, node - 1);
      else if (careLiterals[aig.fanin0[node] >> 1] === NONE) stack.push(aig.fanin0[node] >> 1);
      else if (careLiterals[aig.fanin1[node] >> 1] === NONE) stack.push(aig.fanin1[node] >> 1);
      else careLiterals[node] = this.both(literalOf(aig.fanin0[node]), literalOf(aig.fanin1[node]));
    }
    return literalOf(care);
  }

  private add(...literals: number[]): void {
    this.clause.set(literals);
    this.solver.addClause(this.clause, literals.length);
  }
}
