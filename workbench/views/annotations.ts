import type { AnnotationsRecord } from '../../db/records.ts';
import type { NamedNetlist } from '../../engine/formats/format.ts';
import { Aig, compact, copyCones, FALSE, TRUE } from '../../engine/network/aig.ts';
import { type Circuit, hasDontCares } from '../../engine/network/circuit.ts';
import { logicOutputNames } from '../../engine/network/ports.ts';
import { withOrigins } from '../../engine/origins/trace.ts';
import { circuitInputsIn } from '../../engine/verify/source-signals.ts';
import type { CareLogic } from '../api.ts';
import { lostSignals } from './lost-signals.ts';

/** All that ties a netlist to the circuit that it was made from. */
export function annotationsOf(circuit: Circuit, design: NamedNetlist): AnnotationsRecord {
  const { netNames, origins } = withOrigins(circuit, design);
  return {
    netNames: [...netNames],
    ...origins,
    lost: lostSignals(circuit, design.ports, origins),
    ascending: circuit.source?.ascending,
    cares: hasDontCares(circuit) ? careLogic(circuit, design) : undefined,
  };
}

function careLogic(circuit: Circuit, { ports, netlist }: NamedNetlist): CareLogic {
  const graph = new Aig(netlist.inputCount);
  const cares = copyCones(
    circuit.aig,
    circuit.cares,
    graph,
    circuitInputsIn(graph, circuit.ports, ports, () => FALSE),
  );
  const byName = new Map(logicOutputNames(circuit.ports).map((name, output) => [name, cares[output]]));
  const { aig, outputs } = compact({
    aig: graph,
    outputs: logicOutputNames(ports).map((name) => byName.get(name) ?? TRUE),
  });
  const ands: number[] = [];
  for (let node = aig.firstAnd; node < aig.nodeCount; node++) ands.push(aig.fanin0[node], aig.fanin1[node]);
  return { ands, outputs };
}
