import { LutBuilder } from '../network/lut-builder.ts';
import type { LutNetwork } from '../network/lut-network.ts';
import type { Signal } from '../network/netlist.ts';
import { inheritedNames, type LogicPatch } from '../network/patch.ts';
import { range } from '../support/arrays.ts';

/** A patch holds so many saved changes, or one for every so many LUTs, since it lists the whole netlist. */
const CHANGES_PER_PATCH = { least: 32, lutsForEach: 8 };

/** Gathers the changes of a local search into patches, each of which says which LUTs have kept their functions. */
export class ChangeLog {
  readonly patches: LogicPatch[] = [];
  private readonly network: LutNetwork;
  /** For each signal of the last patch's netlist, its id in the network. */
  private ids: Signal[];
  private readonly changed = new Set<Signal>();
  private changes = 0;

  /** The network's ids must still be the signals of its netlist. */
  constructor(network: LutNetwork) {
    this.network = network;
    this.ids = range(network.signalCount);
  }

  /** Call after a change, with the LUTs that are new or may have another function. */
  note(differing: readonly Signal[]): void {
    const { network, changed } = this;
    for (const lut of differing) changed.add(lut);
    if (++this.changes < Math.max(CHANGES_PER_PATCH.least, network.lutCount / CHANGES_PER_PATCH.lutsForEach)) return;
    const ids = [...range(network.inputCount), ...network.sortedLuts()];
    const literalOf = (id: Signal): number => 2 * (id + 1);
    const after = inheritedNames(this.kept(literalOf), ids.map(literalOf));
    this.patches.push({ netlist: network.toNetlist(), names: { graphs: [], after } });
    [this.ids, this.changes] = [ids, 0];
    changed.clear();
  }

  /** The patch to the network as it is now, cleaned up and with 0 for the inputs that are `tied`. */
  finish(tied: readonly number[]): LogicPatch {
    const { network } = this;
    const ids = [...range(network.inputCount), ...network.sortedLuts()];
    const netlist = network.toNetlist();
    const builder = new LutBuilder(netlist.inputCount);
    const literals = builder.append({ ...netlist, outputs: range(ids.length) }, tied);
    const built = new Map(ids.map((id, signal) => [id, literals[signal]]));
    const mapping = builder.finishMapping(netlist.outputs.map((output) => literals[output]));
    const after = inheritedNames(
      this.kept((id) => built.get(id) ?? -1),
      mapping.literals,
    );
    return { netlist: mapping.netlist, names: { graphs: [], after } };
  }

  private kept(literalOf: (id: Signal) => number): number[] {
    return this.ids.map((id) => (this.changed.has(id) ? -1 : literalOf(id)));
  }
}
