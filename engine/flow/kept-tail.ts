import { type AigNetwork, compact, type Literal } from '../network/aig.ts';
import { fullySpecified, listedNetwork, type Specification } from '../network/circuit.ts';
import { LutBuilder } from '../network/lut-builder.ts';
import type { Netlist } from '../network/netlist.ts';
import { blindTail } from '../verify/blind-tail.ts';

const AND_TABLE = 0b1000n;

/** A circuit whose last gates are kept as they are, one LUT each. */
export interface KeptTail {
  /** The rest of the circuit, with the tail's inputs among its outputs. */
  head: Specification;
  /** Completes a netlist of the head. */
  attach: (netlist: Netlist) => Netlist;
}

/** Sets aside the gates that other tools can prove only if they are unchanged, where a circuit has such gates. */
export async function keepBlindTail(specification: Specification): Promise<KeptTail | undefined> {
  const network = listedNetwork(specification);
  const gates = await blindTail(network.aig);
  return gates.length > 0 ? keepTail(network, gates) : undefined;
}

/** `gates` are in order, and hold every gate that reads one of them. */
export function keepTail({ aig, outputs }: AigNetwork, gates: readonly number[]): KeptTail {
  const kept = new Set(gates);
  const read = [...gates.flatMap((gate) => [aig.fanin0[gate], aig.fanin1[gate]]), ...outputs];
  const byNode = new Map(read.map((literal) => [literal >> 1, literal]));
  const border = [...byNode.values()].filter((literal) => !kept.has(literal >> 1));
  return {
    head: fullySpecified(compact({ aig, outputs: border })),
    attach(netlist) {
      const builder = new LutBuilder(netlist.inputCount);
      const built = builder.append(netlist);
      const nodes = new Map(border.map((literal, index) => [literal >> 1, built[index] ^ (literal & 1)]));
      const copyOf = (literal: Literal): Literal => (nodes.get(literal >> 1) as Literal) ^ (literal & 1);
      for (const gate of gates)
        nodes.set(gate, builder.lut([copyOf(aig.fanin0[gate]), copyOf(aig.fanin1[gate])], AND_TABLE));
      return builder.finish(outputs.map(copyOf));
    },
  };
}
