import type { Fabric, FlipFlopPrimitive } from '../../../fabric/fabric.ts';
import { fabricNamed, FABRICS } from '../../../fabric/fabrics.ts';
import { fitLatches } from '../../../fabric/fit-latches.ts';
import { TRUE } from '../../../network/aig.ts';
import type { Circuit } from '../../../network/circuit.ts';
import { aigToNetlist } from '../../../network/convert.ts';
import { type Cell, MUX_TABLE, type Netlist, netlistSize, type Signal } from '../../../network/netlist.ts';
import type { Latch } from '../../../network/ports.ts';
import { InputError } from '../../../support/errors.ts';
import type { MappedDesign, Warn } from '../../format.ts';
import type { NamePool } from '../../names.ts';
import { counted, quoted } from '../../source.ts';
import { ATTRIBUTES } from '../attributes.ts';
import { legalName } from './identifiers.ts';
import { type ModulePort, modulePorts } from './module-ports.ts';

export interface Register {
  latch: Latch;
  primitive?: FlipFlopPrimitive;
  /** The name and the attributes of the wire that it drives. */
  name: string;
  attributes: Record<string, string>;
  state: Signal;
  data: Signal;
  clock: Signal;
  enable?: Signal;
  reset?: Signal;
}

/** A module as both Verilog and Yosys JSON have it. Clocks that the logic does not see are signals after the cells'. */
interface Structure {
  name: string;
  attributes: Record<string, string>;
  fabric: Fabric;
  ports: ModulePort[];
  netlist: Netlist;
  registers: Register[];
  /** For the names of wires and instances. */
  names: NamePool;
}

/** The constant x. */
const UNKNOWN: Cell & { unknown: true } = { kind: 'constant', fanins: [], table: 0n, unknown: true };

export function constantDigit(cell: Cell): '0' | '1' | 'x' {
  return 'unknown' in cell ? 'x' : cell.table ? '1' : '0';
}

/** A circuit as gates, with a multiplexer before each output that gives x where it is free. */
export function designOfCircuit({ aig, values, cares, ports }: Circuit): MappedDesign {
  const partial = cares.flatMap((care, output) => (care === TRUE ? [] : [output]));
  const roots = values.concat(partial.map((output) => cares[output]));
  const { inputCount, cells, outputs } = aigToNetlist({ aig, outputs: roots });
  const careSignals = outputs.splice(values.length);
  const unknown = inputCount + cells.push(UNKNOWN) - 1;
  partial.forEach((output, index) => {
    cells.push({ kind: 'mux', fanins: [unknown, outputs[output], careSignals[index]], table: MUX_TABLE });
    outputs[output] = inputCount + cells.length - 1;
  });
  return { ports, netlist: { inputCount, cells, outputs }, fabric: fabricNamed('aig') };
}

function refuseUnfit(latch: Latch, primitive: FlipFlopPrimitive | undefined, { name, flipFlops }: Fabric): void {
  const subject = quoted(latch.name);
  if (latch.trigger === 'asynchronous') throw new InputError(`Verilog has no cell for the unclocked latch ${subject}`);
  if (primitive || !flipFlops) return;
  if (latch.trigger === 'high' || latch.trigger === 'low') {
    throw new InputError(`the fabric ${name} has no cell for the level-sensitive latch ${subject}`);
  }
  const traits = [`a ${latch.trigger ?? 'rising'} clock`];
  if (latch.reset?.asynchronous) traits.push(`an asynchronous reset to ${Number(latch.reset.value)}`);
  if (latch.initial === 'zero' || latch.initial === 'one') traits.push(`an initial value of ${latch.initial}`);
  throw new InputError(`the fabric ${name} has no flip-flop for ${subject}, which has ${traits.join(' and ')}`);
}

function moduleName(name: string, { luts = [], muxes = [], flipFlops = [] }: Fabric): string {
  const legal = legalName(name || 'top');
  return [...luts, ...muxes, ...flipFlops].some((cell) => cell.name === legal) ? `${legal}_top` : legal;
}

export function structureOf(
  { ports, netlist: mapped, fabric }: MappedDesign,
  format: 'verilog' | 'json',
  warn: Warn,
): Structure {
  const { netlist, latches } = fitLatches(ports, mapped, fabric);
  const added = netlistSize(netlist).cells - netlistSize(mapped).cells;
  if (added > 0) warn(`it took ${counted(added, 'more LUT')} to fit the flip-flops of ${fabric.name}`);
  const { written, names } = modulePorts(ports, netlist.outputs, format === 'json', warn);
  const outputNames = new Set(ports.outputs);

  const clocks = new Map<string | undefined, Signal>();
  const outsideClock = (given: string | undefined): Signal => {
    const signal = clocks.get(given) ?? netlist.inputCount + netlist.cells.length + clocks.size;
    if (clocks.has(given)) return signal;
    clocks.set(given, signal);
    const name = names.claim(legalName(given ?? 'clock'));
    const attributes: Record<string, string> = { [ATTRIBUTES.clock]: given === undefined ? 'global' : 'named' };
    if (given === undefined) warn(`the latches name no clock, so the module has one more input, ${quoted(name)}`);
    else if (name !== given) attributes[ATTRIBUTES.name] = given;
    written.push({ name, direction: 'input', signals: [signal], attributes });
    return signal;
  };
  const at = (position: number | undefined): Signal | undefined =>
    position === undefined ? undefined : netlist.outputs[position];

  const registers = latches.map(({ latch, primitive, inverted, data, clock, enable, reset }, index): Register => {
    refuseUnfit(latch, primitive, fabric);
    const suffix = inverted ? '_inverted' : outputNames.has(latch.name) ? '_reg' : '';
    return {
      latch,
      primitive,
      name: names.claim(legalName(latch.name.replace(/(\[\d+\])?$/, `${suffix}$&`))),
      attributes: { [ATTRIBUTES.state]: latch.name, ...(inverted && { [ATTRIBUTES.inverted]: 'yes' }) },
      state: ports.inputs.length + index,
      data: netlist.outputs[data],
      clock: at(clock) ?? outsideClock(latch.clock),
      enable: at(enable),
      reset: at(reset),
    };
  });
  const ownCells = (fabric.luts ?? fabric.flipFlops) && FABRICS.every(({ name }) => name !== fabric.name);
  const attributes: Record<string, string> = ownCells ? { [ATTRIBUTES.fabric]: JSON.stringify(fabric) } : {};
  return { name: moduleName(ports.name, fabric), attributes, fabric, ports: written, netlist, registers, names };
}

/** A flip-flop's input pins with their signals. */
export function registerPins(register: Register, primitive: FlipFlopPrimitive): [string, Signal][] {
  const pins: [string, Signal][] = [[primitive.clock, register.clock]];
  if (primitive.enable && register.enable !== undefined) pins.push([primitive.enable.pin, register.enable]);
  if (primitive.reset && register.reset !== undefined) pins.push([primitive.reset.pin, register.reset]);
  return [...pins, [primitive.data, register.data]];
}

/** The cell as one of the fabric's primitives, where it has such. */
export function asVendorCell(cell: Cell, { luts, muxes = [] }: Fabric): Cell | undefined {
  if (!luts) return undefined;
  return cell.kind === 'dedicated-mux' && muxes[cell.tier ?? 0] ? cell : { ...cell, kind: 'lut' };
}
