import { dependsOn, type Table, tableBit, tableFromRows, tableFromWords } from '../../engine/logic/table.ts';
import { Aig, type Literal, markCones } from '../../engine/network/aig.ts';
import { GraphCopy } from '../../engine/network/cut-logic.ts';
import { registerOf } from '../../engine/network/ports.ts';
import { exhaustiveVectors, literalVectors, simulateAig } from '../../engine/network/simulate.ts';
import { range } from '../../engine/support/arrays.ts';
import type { Condition } from '../api.ts';

/** A condition is worked out over so many signals, and written as a formula if it then depends on so many. */
const [MOST_SIGNALS, MOST_IN_A_FORMULA] = [14, 8];
/** Logic on fewer bits of one vector than this is written bit by bit. */
const LEAST_BITS_OF_A_TEST = 3;
const MOST_RANGES = 4;

interface Leaf {
  literal: Literal;
  name: string;
}

const indexOf = (name: string): number => Number(/\[(-?\d+)\]$/.exec(name)?.[1]);

/** Puts the functions of a graph in the words of the source: its named signals, and its tests of a vector. */
export class Conditions {
  private readonly aig: Aig;
  private readonly inputs: readonly string[];
  private readonly named: ReadonlyMap<Literal, string>;
  private readonly ascending: readonly string[];
  /** For each node: the one vector that it reads, null if it reads several, and up to three of its inputs. */
  private readonly supports: { vector: string | null; bits: number[] }[] = [{ vector: null, bits: [] }];
  private readonly tests = new Map<number, string>();

  constructor(aig: Aig, inputs: readonly string[], named: ReadonlyMap<Literal, string>, ascending: readonly string[]) {
    this.aig = aig;
    this.inputs = inputs;
    this.named = named;
    this.ascending = ascending;
  }

  /** Names lose the `scope` that the machine is in. */
  of(condition: Literal, scope: string): Condition {
    const { aig } = this;
    const leaves: Leaf[] = [];
    const nodes = new Set(condition > 1 ? [condition >> 1] : []);
    for (const node of nodes) {
      const leaf = this.leafAt(node);
      if (leaf) leaves.push({ ...leaf, name: scope ? leaf.name.replace(`${scope}.`, '') : leaf.name });
      else nodes.add(aig.fanin0[node] >> 1).add(aig.fanin1[node] >> 1);
    }
    const listed = (some: typeof leaves): Condition => ({
      names: [...new Set(some.map(({ name }) => registerOf(name)))],
    });
    if (leaves.length > MOST_SIGNALS) return listed(leaves);
    const table = this.tableOf(condition, leaves);
    const used = range(leaves.length).filter((leaf) => dependsOn(table, leaves.length, leaf));
    if (used.length > MOST_IN_A_FORMULA) return listed(used.map((leaf) => leaves[leaf]));
    return { names: used.map((leaf) => leaves[leaf].name), table: onVariables(table, used).toString(16) };
  }

  private leafAt(node: number): Leaf | undefined {
    const literal = [2 * node, 2 * node + 1].find((one) => this.named.has(one));
    if (!this.aig.isAnd(node)) return { literal: 2 * node, name: this.inputs[node - 1] };
    if (literal !== undefined) return { literal, name: this.named.get(literal) as string };
    const { vector, bits } = this.supportOf(node);
    if (vector === null || bits.length < LEAST_BITS_OF_A_TEST) return undefined;
    const equality = this.equality(node, vector);
    if (equality !== undefined) return { literal: 2 * node, name: equality };
    const membership = this.membership(node, vector);
    if (membership) return membership;
    if (!this.tests.has(node)) this.tests.set(node, `f${this.tests.size + 1}(${vector})`);
    return { literal: 2 * node, name: this.tests.get(node) as string };
  }

  private supportOf(wanted: number): { vector: string | null; bits: number[] } {
    const { aig, supports } = this;
    for (let node = supports.length; node <= wanted; node++) {
      const [a, b] = [supports[aig.fanin0[node] >> 1], supports[aig.fanin1[node] >> 1]];
      if (!aig.isAnd(node)) supports.push({ vector: registerOf(this.inputs[node - 1]), bits: [node] });
      else
        supports.push({
          vector: a.vector === b.vector ? a.vector : null,
          bits: [...new Set([...a.bits, ...b.bits])].slice(0, LEAST_BITS_OF_A_TEST),
        });
    }
    return supports[wanted];
  }

  /** As in `(count == 9)`, if a node is 1 for one value of some neighbouring bits. */
  private equality(node: number, vector: string): string | undefined {
    const { aig, inputs } = this;
    const literals = new Set([2 * node]);
    for (const literal of literals) {
      if (!aig.isAnd(literal >> 1)) continue;
      if (literal & 1) return undefined;
      literals.add(aig.fanin0[literal >> 1]).add(aig.fanin1[literal >> 1]);
    }
    const step = this.ascending.includes(vector) ? 1 : -1;
    const bits = [...literals]
      .filter((literal) => !aig.isAnd(literal >> 1))
      .map((literal) => ({ index: indexOf(inputs[(literal >> 1) - 1]), value: ~literal & 1 }))
      .sort((a, b) => step * (a.index - b.index));
    if (bits.some(({ index }, at) => index !== bits[0].index + step * at)) return undefined;
    const isWhole = inputs.filter((name) => registerOf(name) === vector).length === bits.length;
    const part = isWhole ? '' : `[${bits[0].index}:${bits[bits.length - 1].index}]`;
    return `(${vector}${part} == ${BigInt(`0b${bits.map(({ value }) => value).join('')}`)})`;
  }

  /** As in `(op inside {1, [4:7]})`, if a node is 1 for a few ranges of a short vector's values. */
  private membership(node: number, vector: string): Leaf | undefined {
    const step = this.ascending.includes(vector) ? -1 : 1;
    const bits = range(this.inputs.length)
      .filter((input) => registerOf(this.inputs[input]) === vector)
      .map((input) => ({ literal: this.aig.input(input), index: indexOf(this.inputs[input]) }))
      .sort((a, b) => step * (a.index - b.index));
    const isPlain = bits.every(({ index }, at) => index === bits[0].index + step * at);
    if (bits.length > MOST_IN_A_FORMULA || !isPlain) return undefined;
    const table = this.tableOf(2 * node, bits);
    const [zeros, ones] = [0, 1].map((bit) =>
      range(2 ** bits.length).filter((row) => Number(tableBit(table, row)) === bit),
    );
    const values = ones.length <= zeros.length ? ones : zeros;
    const [firsts, lasts] = [-1, 1].map((side) => values.filter((value, at) => values[at + side] !== value + side));
    if (firsts.length > MOST_RANGES) return undefined;
    const ranges = firsts.map((first, at) => (first === lasts[at] ? first : `[${first}:${lasts[at]}]`));
    return { literal: 2 * node + Number(values === zeros), name: `(${vector} inside {${ranges.join(', ')}})` };
  }

  private tableOf(literal: Literal, leaves: readonly { literal: Literal }[]): Table {
    const small = new Aig(leaves.length);
    const copy = new GraphCopy(this.aig, small);
    leaves.forEach((leaf, at) => copy.replace(leaf.literal, small.input(at)));
    const root = copy.of(literal);
    const { bits } = literalVectors(simulateAig(small, exhaustiveVectors(leaves.length)), [root]);
    return tableFromWords(bits, 0, leaves.length);
  }
}

/** A table that depends on only some of its variables, as a table of those. */
function onVariables(table: Table, variables: readonly number[]): Table {
  return tableFromRows(variables.length, (row) =>
    tableBit(
      table,
      variables.reduce((whole, variable, at) => whole | (((row >> at) & 1) << variable), 0),
    ),
  );
}

/** The inputs of a graph that some functions read. */
export function inputsRead(aig: Aig, functions: readonly Literal[]): number[] {
  const marks = markCones(aig, functions);
  return range(aig.inputCount).filter((input) => marks[input + 1]);
}
