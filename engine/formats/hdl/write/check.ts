import type { Fabric, FlipFlopPrimitive } from '../../../fabric/fabric.ts';
import { chooseFlipFlop } from '../../../fabric/latch-cells.ts';
import { primitiveOf } from '../../../fabric/primitives.ts';
import type { Signal } from '../../../network/netlist.ts';
import { KEPT_WIRE, type Latch, logicInputNames, type Ports } from '../../../network/ports.ts';
import { InputError } from '../../../support/errors.ts';
import { type Connection, type PinConnections, primitive } from '../../../targets/primitive.ts';
import { type Breach, type Instance, Wiring } from '../../../targets/rules.ts';
import { targetNamed } from '../../../targets/targets.ts';
import type { MappedDesign, Warn } from '../../format.ts';
import { quoted } from '../../../support/text.ts';
import { asVendorCell, constantDigit, isInChain, registerPins, type Structure, structureOf } from './structure.ts';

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

/** Refuses, before any mapping, the latches that no logic around a cell of the fabric can make. */
export function requireFlipFlops(ports: Ports, fabric: Fabric): void {
  const nets = new Set([...logicInputNames(ports), ...ports.controls]);
  for (const latch of ports.latches)
    refuseUnfit(latch, chooseFlipFlop(latch, fabric, nets.has(latch.clock ?? ''))?.primitive, fabric);
}

function wiringOf({ fabric, ports, netlist, registers, instances, cellNets, hasBuffers }: Structure): Wiring {
  const { inputCount, cells } = netlist;
  const plain = (signal: Connection = '0'): Connection => {
    const cell = typeof signal === 'number' ? cells[signal - inputCount] : undefined;
    return cell?.kind === 'constant' ? constantDigit(cell) : signal;
  };
  const inputs = (pins: [string, Signal | undefined][]): PinConnections =>
    Object.fromEntries(pins.map(([pin, signal]) => [pin, [plain(signal)]]));
  const logic = cells.flatMap((cell, index): Instance[] => {
    const own = cell.kind === 'constant' || isInChain(cell, fabric) ? undefined : asVendorCell(cell, fabric);
    if (!own) return [];
    const { name: type, inputs: pins, output } = primitiveOf(own, fabric);
    const read = inputs(pins.map(({ pin, signal }) => [pin, signal]));
    return [
      { ...primitive(type, {}, read, { [output]: [inputCount + index] }), name: cellNets[index], attributes: {} },
    ];
  });
  const flipFlops = registers.flatMap((register): Instance[] => {
    const { primitive: row, latch, state } = register;
    if (!row) return [];
    const parameters = Object.fromEntries(
      Object.entries(row.parameters ?? {}).map(([name, value]) => [name, `${value}`]),
    );
    const cell = primitive(row.name, parameters, inputs(registerPins(register, row)), { [row.output]: [state] });
    return [{ ...cell, name: latch.name, attributes: latch.attributes ?? {} }];
  });
  const others = instances
    .filter(({ type }) => type !== KEPT_WIRE)
    .map((cell) => ({ ...cell, pins: cell.pins.map((pin) => ({ ...pin, bits: pin.bits.map(plain) })) }));
  const bits = ports.flatMap(({ name, direction, signals }) =>
    signals.map((signal) => ({ name, direction, signal: plain(signal) })),
  );
  return new Wiring([...logic, ...flipFlops, ...others], bits, hasBuffers);
}

function breachesIn(structure: Structure): Breach[] {
  const rules = targetNamed(structure.fabric.name)?.rules;
  const wiring = rules && wiringOf(structure);
  return wiring ? rules.flatMap((rule) => rule(wiring)) : [];
}

const sentenceOf = ({ at, cause }: Breach): string =>
  `the ${'type' in at ? at.type : 'port'} ${quoted(at.name)} ${cause}`;

/**
 * Refuses a result that its family's packer would refuse. That is the design's fault where one of its own instances or
 * attributes breaks a rule, and otherwise ours.
 */
export function requirePackable(design: MappedDesign): void {
  const [breach] = breachesIn(structureOf(design, 'json', () => undefined));
  if (!breach) return;
  const { at } = breach;
  if (!('type' in at) || !(at.isGiven || Object.keys(at.attributes).length > 0)) throw new Error(sentenceOf(breach));
  const [, file, line] = /^(.*):(\d+)$/.exec(at.attributes.src ?? '') ?? [];
  throw new InputError(sentenceOf(breach), file === undefined ? undefined : { file, line: Number(line) });
}

/** A design as it is written. A run of an earlier release may break the packer's rules, and can still be written. */
export function checkedStructureOf(design: MappedDesign, format: 'verilog' | 'json', warn: Warn): Structure {
  const structure = structureOf(design, format, warn);
  for (const { latch, primitive: row } of structure.registers) refuseUnfit(latch, row, structure.fabric);
  const [breach] = breachesIn(structure);
  if (breach) warn(`nextpnr cannot pack this netlist as it should: ${sentenceOf(breach)}`);
  return structure;
}
