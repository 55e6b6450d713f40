import { Aig, type AigNetwork, compact, copyCones, FALSE, type Literal, TRUE } from '../network/aig.ts';
import { appendNetlist } from '../network/convert.ts';
import type { Netlist } from '../network/netlist.ts';
import type { LogicPatch, Names } from '../network/patch.ts';
import { decodePatches, MOST_FANINS } from '../network/patch-bytes.ts';
import type { Gates } from '../network/simulate.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import { Breaks } from '../support/event-loop.ts';
import { Equalities } from './equalities.ts';
import type { Claim } from './miter.ts';
import { PatchedNetlist } from './patched-netlist.ts';
import { type Proof, prove } from './prove.ts';

/** A patch that names no equal signals is checked on every row, if it has at most so many inputs. */
const MOST_SIMULATED_INPUTS = 16;

/** Where the outputs of two netlists have to agree. */
export type CareRegion = Pick<Claim, 'aig' | 'cares' | 'domain'>;

/**
 * Proves that a netlist follows from an earlier one, by checking the patches between them one by one. A patch that is
 * wrong, damaged or for another netlist can only make it fail.
 */
export class PatchChecker {
  private readonly budget: Budget;
  private readonly breaks: Breaks;

  constructor(budget: Budget) {
    this.budget = budget;
    this.breaks = new Breaks(budget);
  }

  /** Gives the netlist that the patches lead to, if they all hold. Without a `freedom`, the outputs matter everywhere. */
  async follow(netlist: Netlist, patches: Uint8Array, freedom?: CareRegion): Promise<Netlist | undefined> {
    for (const patch of decodePatches(patches)) {
      if (!patch || (await this.check(netlist, patch, freedom)).status !== 'proved') return undefined;
      netlist = patch.netlist;
    }
    return netlist;
  }

  /** Where what the patch says of itself does not settle it, the two netlists go to the prover as they are. */
  async check(before: Netlist, patch: LogicPatch, freedom?: CareRegion): Promise<Proof> {
    const { netlist } = patch;
    if (netlist.inputCount !== before.inputCount || netlist.outputs.length !== before.outputs.length)
      return { status: 'undecided' };
    const patched = patch.windows?.length ? await this.withWindows(before, patch, freedom) : before;
    if (patched && (await this.agree(patched, patch, freedom))) return { status: 'proved' };
    return this.compare(patched ?? before, netlist, freedom);
  }

  private async withWindows(
    before: Netlist,
    { windows = [] }: LogicPatch,
    freedom?: CareRegion,
  ): Promise<Netlist | undefined> {
    const patched = new PatchedNetlist(before);
    for (const window of windows) {
      const old = patched.cutOut(window);
      const cares = old && window.cares && windows.length === 1 ? caresOf(window.cares, old) : undefined;
      const replacement = old && (await this.follow(old, window.patches, cares));
      if (!replacement) return undefined;
      if (cares) {
        // Nothing outside may notice what the window gives where it is said not to matter.
        const loose = new PatchedNetlist(before).loosened(window, old);
        if (!loose || (await this.compare(before, loose, freedom)).status !== 'proved') return undefined;
      }
      patched.replace(window, replacement);
    }
    return patched.finish();
  }

  /** Hashing settles the cells that have not changed, and each claim of the names is then a question about a few gates. */
  private async agree(before: Netlist, { netlist, names }: LogicPatch, freedom?: CareRegion): Promise<boolean> {
    const { budget, breaks } = this;
    if ([before, netlist].some(({ cells }) => cells.some(({ fanins }) => fanins.length > MOST_FANINS))) return false;
    const graph = new Equalities(before.inputCount, budget);
    const inputs = range(before.inputCount).map((input) => 2 * (input + 1));
    const named = new Map<number, Literal>();

    /** Builds the nodes of one circuit that `literals` lacks, and unites each with its namesake. */
    const append = async (
      literals: Literal[],
      count: number,
      own: Names | undefined,
      build: (node: number) => Literal,
    ): Promise<void> => {
      for (let node = 0; node < count; node++) {
        const name = own?.[node] ?? 0;
        const literal = (literals[node] ??= build(node)) ^ (name & 1);
        const namesake = named.get(name >> 1);
        if (namesake === undefined && name > 1) named.set(name >> 1, literal);
        else if (namesake !== undefined && !budget.exhausted) graph.unite(namesake, literal);
        if (breaks.due) await breaks.take();
      }
    };
    const appendCells = async ({ inputCount, cells, outputs }: Netlist, own?: Names): Promise<Literal[]> => {
      const literals = [...inputs];
      await append(literals, inputCount + cells.length, own, (signal) => {
        const { fanins, table } = cells[signal - inputCount];
        const operands = fanins.map((fanin) => literals[fanin]);
        return graph.lut(operands, table);
      });
      return outputs.map((output) => literals[output]);
    };
    const appendGates = async (gates: Gates, own?: Names, roots: Literal[] = []): Promise<Literal[]> => {
      const literals = [FALSE, ...inputs];
      const copyOf = (literal: Literal): Literal => literals[literal >> 1] ^ (literal & 1);
      await append(literals, gates.nodeCount, own, (node) =>
        graph.and(copyOf(gates.fanin0[node]), copyOf(gates.fanin1[node])),
      );
      return roots.map(copyOf);
    };

    const ownNames = names && new Int32Array(before.inputCount + before.cells.length).map((_, at) => 2 * (at + 1));
    const expected = await appendCells(before, names?.before ?? ownNames);
    for (const between of names?.graphs ?? []) {
      graph.generation++;
      await appendGates(between.gates, between.names);
    }
    graph.generation++;
    const actual = await appendCells(netlist, names?.after);
    const open = range(actual.length).filter((at) => graph.classOf(expected[at]) !== graph.classOf(actual[at]));
    if (open.length === 0) return true;
    const careLogic = freedom && compact({ aig: freedom.aig, outputs: open.map((at) => freedom.cares[at]) });
    const cares = careLogic && (await appendGates(careLogic.aig, undefined, careLogic.outputs));
    const pairs = open.map((at, index): [Literal, Literal] => {
      const care = cares?.[index] ?? TRUE;
      return [graph.and(care, expected[at]), graph.and(care, actual[at])];
    });
    if (names) return pairs.every(([a, b]) => graph.unite(a, b));
    return before.inputCount <= MOST_SIMULATED_INPUTS && graph.agreeEverywhere(pairs);
  }

  /** The later netlist may have more inputs, and has to be right whatever they are. */
  private compare(before: Netlist, after: Netlist, freedom?: CareRegion): Promise<Proof> {
    const { inputCount } = after;
    const aig = new Aig(inputCount, 8 * before.cells.length);
    const signals = appendNetlist(aig, before);
    const values = before.outputs.map((output) => signals[output]);
    const cares = freedom ? copyCones(freedom.aig, freedom.cares, aig) : values.map(() => TRUE);
    const domain = freedom?.domain && widened(freedom.domain, inputCount);
    return prove({ aig, values, cares, domain }, after, this.budget);
  }
}

function caresOf(cares: Netlist, window: Netlist): CareRegion | undefined {
  if (cares.inputCount !== window.inputCount || cares.outputs.length !== window.outputs.length) return undefined;
  const aig = new Aig(cares.inputCount);
  const signals = appendNetlist(aig, cares);
  return { aig, cares: cares.outputs.map((output) => signals[output]) };
}

/** The same domain, with further inputs that may take any value. */
function widened({ aig: source, outputs }: AigNetwork, inputCount: number): AigNetwork {
  const aig = new Aig(inputCount, source.andCount);
  const own = copyCones(source, outputs, aig);
  return { aig, outputs: range(inputCount).map((input) => own[input] ?? aig.input(input)) };
}
