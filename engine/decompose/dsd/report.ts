import { type Bdd, type Edge, ONE } from '../../bdd/bdd.ts';
import { buildBdds } from '../../bdd/build.ts';
import { bddSize } from '../../bdd/measure.ts';
import type { Circuit } from '../../network/circuit.ts';
import { logicInputNames, logicOutputNames } from '../../network/ports.ts';
import { Budget, WORK_PER_SECOND } from '../../support/budget.ts';
import { Dsd, type Kernel } from './dsd.ts';
import { formulaOf } from './formula.ts';
import type { DsdBlock, DsdEdge } from './tree.ts';

export type { DsdEdge };

interface DsdTree {
  name: string;
  root: DsdEdge;
  /** False only for one prime block of all the output's inputs. */
  decomposable: boolean;
  support: number;
  /** The most actuals of a block, where an associative block counts as two. */
  maxFanin: number;
  /** An associative block of n actuals counts as n − 1. */
  blocks: number;
  formula: string;
}

/** The columns of Bertacco's Table 5.1, and the trees. */
export interface DsdReport {
  inputs: number;
  outputs: number;
  decomposable: number;
  /** The other outputs that have a decomposable cofactor by the top variable of their BDD. */
  decomposableCofactors: number;
  maxFanin: number;
  blocks: number;
  trees: DsdTree[];
  /** Actuals come before their blocks. A block that several outputs have is here once. */
  nodes: DsdBlock[];
}

const MOST_TABLE_ACTUALS = 8;
const DEFAULT_WORK = 60 * WORK_PER_SECOND;

/** Every output's maximal disjoint-support decomposition, with don't cares as listed. Throws `LimitError`. */
export function dsdReport({ aig, values, ports }: Circuit, budget = new Budget({ work: DEFAULT_WORK })): DsdReport {
  const { bdd, roots } = buildBdds(aig, values, budget);
  const forest = new Forest(bdd, logicInputNames(ports));
  const trees = logicOutputNames(ports).map((name, output) => forest.tree(name, roots[output]));
  const primes = roots.filter((root) => !forest.isDecomposable(root));
  const hasDecomposableCofactor = (f: Edge): boolean =>
    forest.isDecomposable(bdd.low(f)) || forest.isDecomposable(bdd.high(f));
  return {
    inputs: aig.inputCount,
    outputs: trees.length,
    decomposable: trees.length - primes.length,
    decomposableCofactors: primes.filter(hasDecomposableCofactor).length,
    maxFanin: trees.reduce((most, { maxFanin }) => Math.max(most, maxFanin), 0),
    blocks: trees.reduce((sum, { blocks }) => sum + blocks, 0),
    trees,
    nodes: forest.nodes,
  };
}

interface Entry extends Pick<DsdTree, 'maxFanin' | 'blocks'> {
  block: number;
  /** 1 where the block's function is the complement of its regular edge. */
  flip: number;
  firstInput: number;
}

/** Writes blocks out as plain data that does not depend on the BDD's order, but for `kernelNodes`. */
class Forest {
  readonly nodes: DsdBlock[] = [];
  private readonly bdd: Bdd;
  private readonly dsd: Dsd;
  private readonly names: readonly string[];
  private readonly entries = new Map<Edge, Entry>();

  constructor(bdd: Bdd, names: readonly string[]) {
    this.bdd = bdd;
    this.dsd = new Dsd(bdd);
    this.names = names;
  }

  isDecomposable(f: Edge): boolean {
    if (f <= ONE) return true;
    const { type, actuals, support } = this.dsd.blockOf(f);
    return type !== 'prime' || actuals.length < support;
  }

  tree(name: string, f: Edge): DsdTree {
    const root = this.edgeTo(f);
    const { maxFanin, blocks } = this.entryOf(f);
    const { support } = this.nodes[root.block];
    return {
      name,
      root,
      decomposable: this.isDecomposable(f),
      support,
      maxFanin,
      blocks,
      formula: formulaOf(this.nodes, root),
    };
  }

  private edgeTo(f: Edge): DsdEdge {
    const { block, flip } = this.entryOf(f);
    return { block, complemented: (f & 1) !== flip };
  }

  private entryOf(f: Edge): Entry {
    let entry = this.entries.get(f & ~1);
    if (!entry) this.entries.set(f & ~1, (entry = this.write(f & ~1)));
    return entry;
  }

  private write(f: Edge): Entry {
    const { bdd, dsd, nodes } = this;
    if (f <= ONE)
      return {
        block: nodes.push({ type: 'constant', actuals: [], support: 0 }) - 1,
        flip: 1,
        firstInput: 0,
        maxFanin: 0,
        blocks: 0,
      };
    const { type, actuals, flip, support } = dsd.blockOf(f);
    const operands = actuals.map((actual, index) => ({ actual, index, entry: this.entryOf(actual) }));
    operands.sort((a, b) => a.entry.firstInput - b.entry.firstInput);
    const node: DsdBlock = { type, actuals: operands.map(({ actual }) => this.edgeTo(actual)), support };
    const firstInput = operands[0]?.entry.firstInput ?? bdd.topVariable(f);
    let [maxFanin, blocks] = type === 'prime' ? [actuals.length, 1] : [2, actuals.length - 1];
    if (type === 'variable') [node.name, maxFanin, blocks] = [this.names[firstInput], 1, 0];
    if (type === 'prime') {
      const { root, formals } = dsd.kernelOf(f);
      if (actuals.length <= MOST_TABLE_ACTUALS)
        node.kernel = hexTable(bdd, { root, formals: operands.map(({ index }) => formals[index]) });
      node.kernelNodes = bddSize(bdd, [root]);
    }
    for (const { entry } of operands) {
      maxFanin = Math.max(maxFanin, entry.maxFanin);
      blocks += entry.blocks;
    }
    return { block: nodes.push(node) - 1, flip, firstInput, maxFanin, blocks };
  }
}

function hexTable(bdd: Bdd, { root, formals }: Kernel): string {
  const variables = formals.map((formal) => bdd.topVariable(formal));
  let row = 0;
  const valueOf = (variable: number): boolean => {
    const pin = variables.indexOf(variable);
    return (((row >> pin) ^ formals[pin]) & 1) === 1;
  };
  let digits = '';
  for (let digit = 0; row < 1 << formals.length; row++) {
    if (bdd.evaluate(root, valueOf)) digit |= 1 << (row & 3);
    if ((row & 3) === 3) [digits, digit] = [digit.toString(16) + digits, 0];
  }
  return digits;
}
