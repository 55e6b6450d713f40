import { Aig, copyCones, FALSE, type Literal, TRUE } from '../network/aig.ts';
import type { Circuit } from '../network/circuit.ts';
import { tidyLuts } from '../network/lut-builder.ts';
import { type Cell, MUX_TABLE, type Signal } from '../network/netlist.ts';
import { type Latch, type LatchControl, logicInputNames, netsReadByHardCells, type Ports } from '../network/ports.ts';
import { InputError } from '../support/errors.ts';
import type { NamedNetlist, Warn } from './format.ts';
import { quoted } from '../support/text.ts';

/** Enables and synchronous resets are logic in front of a plain flip-flop. */
function hasSynchronousControls({ latches }: Ports): boolean {
  return latches.some(({ enable, reset }) => enable !== undefined || reset?.asynchronous === false);
}

export function refuseAsynchronousResets({ latches }: Ports, format: string): void {
  const latch = latches.find(({ reset }) => reset?.asynchronous);
  if (!latch) return;
  throw new InputError(
    `${format} cannot hold the asynchronous reset of ${quoted(latch.name)}; write Verilog or Yosys JSON`,
  );
}

/** Where each net that can control a latch is: among the logic's inputs or its outputs. */
export function controlNets(ports: Ports): Map<string, { input: number } | { output: number }> {
  const nets = new Map<string, { input: number } | { output: number }>();
  const first = ports.outputs.length + ports.latches.length;
  ports.controls.forEach((name, index) => nets.set(name, { output: first + index }));
  logicInputNames(ports).forEach((name, input) => nets.set(name, { input }));
  return nets;
}

/** The ports without enables and synchronous resets, and the logic's outputs that are still needed then. */
function plainPorts(ports: Ports): { ports: Ports; keeps: (output: number) => boolean } {
  const latches = ports.latches.map(({ enable, reset, dataName, ...latch }): Latch => {
    const folded = enable !== undefined || reset?.asynchronous === false;
    return { ...latch, ...(reset?.asynchronous && { reset }), ...(!folded && dataName !== undefined && { dataName }) };
  });
  const used = new Set([...latches.flatMap(({ clock, reset }) => [clock, reset?.net]), ...netsReadByHardCells(ports)]);
  const first = ports.outputs.length + latches.length;
  return {
    ports: { ...ports, latches, controls: ports.controls.filter((name) => used.has(name)) },
    keeps: (output) => output < first || used.has(ports.controls[output - first]),
  };
}

/** Rebuilds each latch's data, in any kind of logic. */
function foldControls<Net>(
  ports: Ports,
  outputs: readonly Net[],
  input: (index: number) => Net,
  choose: (select: Net, whenOne: Net, whenZero: Net) => Net,
  constant: (value: boolean) => Net,
): Net[] {
  const nets = controlNets(ports);
  const pick = ({ net, activeHigh }: LatchControl, active: Net, idle: Net): Net => {
    const place = nets.get(net);
    if (!place) throw new InputError(`nothing drives the latch control ${quoted(net)}`);
    const select = 'input' in place ? input(place.input) : outputs[place.output];
    return activeHigh ? choose(select, active, idle) : choose(select, idle, active);
  };
  const folded = [...outputs];
  ports.latches.forEach(({ enable, reset }, index) => {
    const at = ports.outputs.length + index;
    const applyReset = (): void => {
      if (reset?.asynchronous === false) folded[at] = pick(reset, constant(reset.value), folded[at]);
    };
    if (reset?.needsEnable) applyReset();
    if (enable) folded[at] = pick(enable, folded[at], input(ports.inputs.length + index));
    if (!reset?.needsEnable) applyReset();
  });
  return folded;
}

/** The same circuit on latches that have no enable and no synchronous reset. */
export function withPlainLatches(circuit: Circuit): Circuit {
  if (!hasSynchronousControls(circuit.ports)) return circuit;
  const aig = new Aig(circuit.aig.inputCount, circuit.aig.andCount);
  const cares = copyCones(circuit.aig, circuit.cares, aig);
  const known = copyCones(circuit.aig, circuit.values, aig).map((value, index) => ({ value, care: cares[index] }));
  const certain = (value: Literal): { value: Literal; care: Literal } => ({ value, care: TRUE });
  const folded = foldControls(
    circuit.ports,
    known,
    (index) => certain(aig.input(index)),
    (select, one, zero) => ({
      value: aig.mux(select.value, one.value, zero.value),
      // Under a free select, the result is bound only where both choices are bound and agree.
      care: aig.mux(
        select.care,
        aig.mux(select.value, one.care, zero.care),
        aig.andAll([one.care, zero.care, aig.xor(one.value, zero.value) ^ 1]),
      ),
    }),
    (value) => certain(value ? TRUE : FALSE),
  );
  const { ports, keeps } = plainPorts(circuit.ports);
  const kept = folded.filter((_, output) => keeps(output));
  return { aig, ports, values: kept.map(({ value }) => value), cares: kept.map(({ care }) => care) };
}

/** The same netlist on latches that have no enable and no synchronous reset, at the cost of a LUT for each. */
export function foldNetlistControls(design: NamedNetlist): NamedNetlist {
  if (!hasSynchronousControls(design.ports)) return design;
  const { inputCount } = design.netlist;
  const cells = [...design.netlist.cells];
  const add = (cell: Cell): Signal => inputCount + cells.push(cell) - 1;
  const folded = foldControls(
    design.ports,
    design.netlist.outputs,
    (index) => index,
    (select, one, zero) => add({ kind: 'lut', fanins: [zero, one, select], table: MUX_TABLE }),
    (value) => add({ kind: 'constant', fanins: [], table: BigInt(value) }),
  );
  const { ports, keeps } = plainPorts(design.ports);
  return { ports, netlist: { inputCount, cells, outputs: folded.filter((_, output) => keeps(output)) } };
}

/** For writing in a format whose latches have no enable and no reset. */
export function netlistWithPlainLatches(design: NamedNetlist, warn: Warn): NamedNetlist {
  if (!hasSynchronousControls(design.ports)) return design;
  warn("the format's latches have no enable or reset, so those became further LUTs; Verilog and Yosys JSON keep them");
  const { ports, netlist } = foldNetlistControls(design);
  return { ports, netlist: tidyLuts(netlist) };
}
