import type { Aig, AigNetwork, Literal } from '../network/aig.ts';
import type { LutCover } from '../network/lut-builder.ts';
import type { Netlist } from '../network/netlist.ts';
import type { Correspondence, LogicPatch, Names } from '../network/patch.ts';
import { range } from '../support/arrays.ts';
import { imageOf, type Snapshot } from './snapshot.ts';

/** Gives out the names that tie together the snapshots of one network. */
export class History {
  private readonly graphs: Correspondence['graphs'] = [];
  private nameCount = 0;

  /** The same snapshot with a name for every node, for later passes to hand on. */
  record(snapshot: Snapshot): Snapshot & { names: Names } {
    const { aig } = snapshot;
    const names = snapshot.names?.slice() ?? new Int32Array(aig.nodeCount);
    for (let node = aig.firstAnd; node < aig.nodeCount; node++) names[node] ||= 2 * ++this.nameCount;
    this.graphs.push({ gates: aig, names });
    return { ...snapshot, names };
  }

  /** Records the graph that `convert` makes of a netlist. Its nodes take the names of the signals that they stand for. */
  recordNetlist(netlist: Netlist, signalNames: Names, convert: (netlist: Netlist) => AigNetwork): Snapshot {
    const { aig, outputs: literals } = convert({ ...netlist, outputs: range(signalNames.length) });
    const names = new Int32Array(aig.nodeCount);
    literals.forEach((literal, signal) => {
      if (signalNames[signal] && aig.isAnd(literal >> 1)) names[literal >> 1] ||= signalNames[signal] ^ (literal & 1);
    });
    return this.record({ aig, outputs: netlist.outputs.map((output) => literals[output]), names });
  }

  /** Records a graph in which the nodes that have the same one of `images` are equal. */
  recordImages(aig: Aig, images: Int32Array): void {
    const first = 2 * (this.nameCount + 1);
    const names = images.map((image) => first + image);
    this.nameCount = names.reduce((last, name) => Math.max(last, name >> 1), this.nameCount);
    this.graphs.push({ gates: aig, names });
  }

  /** The patch that leads through all that was recorded: from a netlist with the names `before`, to a mapping of `graph`. */
  patchTo(before: Names, { aig, outputs }: AigNetwork, { netlist, literals }: LutCover): LogicPatch {
    const after = namesOf(literals, this.record({ aig, outputs }).names);
    return { netlist, names: { before, graphs: this.graphs, after } };
  }
}

/** The names of some literals, out of those of all nodes. */
export function namesOf(literals: readonly Literal[], names: Names | undefined): Names {
  return Int32Array.from(literals, (literal) => (names?.[literal >> 1] ? imageOf(names, literal) : 0));
}
