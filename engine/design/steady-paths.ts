import type { Fabric } from '../fabric/fabric.ts';
import type { NamedNetlist } from '../formats/format.ts';
import { type Circuit, fullySpecified } from '../network/circuit.ts';
import { netlistToAig } from '../network/convert.ts';
import { markUsed, type Signal, sweepDangling } from '../network/netlist.ts';
import { groupBy, range } from '../support/arrays.ts';
import { sensitivitiesOf } from '../verify/sensitive-pins.ts';
import { isLogic, type Placed } from './retiming/editor.ts';
import { withoutHazards } from './without-hazards.ts';

/** The LUTs that lie between a changing input and a pin that is sensitive to it. */
function sensitiveLuts({ ports, netlist }: NamedNetlist): Set<Signal> {
  const sensitivities = sensitivitiesOf({ ...fullySpecified(netlistToAig(netlist)), ports });
  const luts = new Set<Signal>();
  for (const [changing, outputs] of groupBy(range(netlist.outputs.length), (output) => sensitivities[output])) {
    if (!changing) continue;
    const leads = markUsed({ ...netlist, outputs: outputs.map((output) => netlist.outputs[output]) });
    const changes = Array.from(changing, Boolean);
    for (const cell of netlist.cells) {
      const signal = changes.push(cell.fanins.some((fanin) => changes[fanin])) - 1;
      if (changes[signal] && leads[signal] && isLogic(cell)) luts.add(signal);
    }
  }
  return luts;
}

/**
 * A design without its hazards, and with a boundary after each LUT on the sensitive paths, so that no search brings them back.
 * Mending them afterwards would build much of the searched logic a second time. Undefined if it has no hazard.
 */
export function withSteadyPaths(circuit: Circuit, design: NamedNetlist, fabric: Fabric): NamedNetlist | undefined {
  const steady = withoutHazards(circuit, design, fabric);
  if (!steady || steady === design) return undefined;
  const { inputCount, cells: given, outputs } = steady.netlist;
  const luts = sensitiveLuts(steady);
  const cells: Placed[] = [];
  const add = (cell: Placed): Signal => inputCount + cells.push(cell) - 1;
  /** Each signal as the pins of flip-flops read it, and as cells do. */
  const [plain, bounded] = [range(inputCount), range(inputCount)];
  for (const cell of given) {
    const signal = add({ ...cell, fanins: cell.fanins.map((fanin) => bounded[fanin]) });
    const wire: Placed = { kind: 'lut', fanins: [signal], table: 0b10n, inLatch: true, isBoundary: true };
    bounded.push(luts.has(plain.length) ? add(wire) : signal);
    plain.push(signal);
  }
  return {
    ports: steady.ports,
    netlist: sweepDangling({ inputCount, cells, outputs: outputs.map((output) => plain[output]) }),
  };
}
