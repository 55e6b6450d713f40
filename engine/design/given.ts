import type { NamedNetlist } from '../formats/format.ts';
import { LutBuilder } from '../network/lut-builder.ts';
import type { Netlist, Signal } from '../network/netlist.ts';
import { netSignals } from '../network/nets.ts';
import type { PinBit, Ports } from '../network/ports.ts';
import { measure, type Measured } from './designs.ts';
import type { Goal } from './goal.ts';
import { withHardCellsLegal } from './hard-pins.ts';
import type { Lowered } from './lower.ts';

const pinBits = ({ hardCells = [] }: Ports): PinBit[] =>
  hardCells.flatMap(({ pins }) => pins.flatMap(({ bits }) => bits));

/** A finished netlist's own LUTs as a mapping of its lowered logic. All its other cells are hard cells. */
export function givenLogic({ ports, netlist }: NamedNetlist, lowered: Lowered): Netlist {
  const [nets, before] = [netSignals(ports, netlist), pinBits(ports)];
  const signalOf = new Map(pinBits(lowered.ports).map((bit, at) => [bit, nets.get(String(before[at]))]));
  const sinks = [
    ...netlist.outputs.slice(0, ports.outputs.length),
    ...lowered.ports.controls.map((name) => signalOf.get(name)),
  ];
  const outputs: Signal[] = [];
  lowered.sinks.forEach((source, at) => 'output' in source && (outputs[source.output] = sinks[at] ?? 0));
  const builder = new LutBuilder(lowered.inputs.length);
  const inputs = new Array<number>(netlist.inputCount).fill(0);
  lowered.inputs.forEach((input, at) => (inputs[input] = builder.input(at)));
  return builder.finish(builder.appendOn({ ...netlist, outputs }, inputs));
}

/** A finished netlist as a candidate, with only those changes that the packer needs. */
export function givenDesign(ports: Ports, netlist: Netlist, goal: Goal): Measured {
  return measure(withHardCellsLegal({ ports, netlist }, goal.fabric), goal, { method: 'given', script: [] });
}
