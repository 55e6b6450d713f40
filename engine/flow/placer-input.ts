import { type Constraints, readConstraints } from '../formats/constraints/constraints.ts';
import type { MappedDesign } from '../formats/format.ts';
import { writtenNetNames } from '../formats/hdl/write/net-names.ts';
import { counted, quoted } from '../support/text.ts';
import { writeNetlist } from '../formats/write.ts';
import { logicInputNames, type Ports } from '../network/ports.ts';
import { InputError } from '../support/errors.ts';
import { deviceNamed, slownessOf } from '../targets/devices.ts';
import type { Device } from '../targets/target.ts';
import { TARGETS } from '../targets/targets.ts';
import { ClockTree, type Frequencies } from '../timing/clocks.ts';
import { timingOf } from '../timing/report.ts';
import { blockShortages, misfit, shortages } from './fit.ts';
import { clocksStatedBy, statedFrequencies } from './stated-clocks.ts';

/** What a design is built for. */
export interface BuildTarget {
  device: string;
  package?: string;
  speed?: number;
  /** The text of a file of pin constraints, in the family's format. */
  constraints?: string;
  /** Files in other formats, of which only the clocks count. */
  otherConstraints?: Constraints[];
  clocks?: Frequencies;
}

export interface PlacedClock {
  name: string;
  /** Its nets in the netlist, before and after its buffers. */
  nets: string[];
  /** The other names of those nets, any of which the placer may report. */
  aliases?: string[];
  target?: number;
  /** The estimated frequency of its slowest path through a cell that the placer does not time. */
  limit?: number;
}

/** The files that a placer reads, by name, and what it takes to understand its report. */
export interface PlacerInput {
  netlist: Uint8Array;
  files: Record<string, string>;
  clocks: PlacedClock[];
  /** Whether the user or the constraints ask for any frequency. */
  isAsked: boolean;
  warnings: string[];
}

const MOST_NAMED = 5;
/** The pin of a differential buffer that takes the second port of a pair, which follows the first. */
const SECOND_OF_PAIR = /^I?O?B$/;

/** nextpnr gives a design all of the die, also where the device is sold as a part of it. */
const dieOf = ({ device }: BuildTarget): Device => ({ ...deviceNamed(device), ...deviceNamed(device).die });

export function constraintsOf(target: Pick<BuildTarget, 'device' | 'constraints'>): Constraints {
  const { toolchain } = TARGETS[deviceNamed(target.device).family];
  const text = toolchain.tidy?.(target.constraints ?? '') ?? target.constraints ?? '';
  return { name: 'the constraints', format: toolchain.constraints, text };
}

/** Refuses a design that no mapping could make placeable: one with too many blocks or ports, or with a port that lacks a pin. */
export function checkPlaceable(ports: Ports, target: BuildTarget): void {
  const device = dieOf(target);
  const { toolchain } = TARGETS[device.family];
  const pins = toolchain.pinCount?.({ device, packageName: target.package, hasConstraints: false }) ?? Infinity;
  const needed = ports.inputs.length + ports.outputs.length;
  const tooMany = `it needs ${counted(needed, 'pin')}, and the ${target.package ?? 'chip'} has ${pins}`;
  const reasons = [...blockShortages(ports, device), ...(needed > pins ? [tooMany] : [])];
  if (reasons.length > 0) throw new InputError(misfit(device, reasons));

  for (const { what, portsIn, attributes } of toolchain.portNeeds ?? []) {
    const lacking = portsLacking(ports, new Set(portsIn(constraintsOf(target).text)), attributes);
    if (lacking.length === 0) continue;
    const rule = `the placer for ${device.family} picks no pins`;
    if (target.constraints === undefined)
      throw new InputError(`${rule}, so give their constraints in a ${toolchain.constraints} file`);
    const more = lacking.length > MOST_NAMED ? ` and ${lacking.length - MOST_NAMED} more` : '';
    throw new InputError(
      `the constraints give no ${what} for ${lacking.slice(0, MOST_NAMED).map(quoted).join(', ')}${more}, and ${rule}`,
    );
  }
}

/** The bits of ports that are not among some, and that have no such attribute on themselves or on their buffer. */
function portsLacking(ports: Ports, given: ReadonlySet<string>, attribute: RegExp): string[] {
  const has = (attributes = {}): boolean => Object.keys(attributes).some((name) => attribute.test(name));
  const marked = new Set(ports.declared?.flatMap(({ name, attributes }) => (has(attributes) ? [name] : [])));
  const onBuffers = ports.hardCells?.flatMap(({ pins, attributes }) =>
    pins.flatMap(({ name, bits }) =>
      has(attributes) || (SECOND_OF_PAIR.test(name) && pins.some((pin) => `${pin.name}B` === name)) ? bits : [],
    ),
  );
  // nextpnr names a bus of one bit without its index.
  const isGiven = (name: string): boolean =>
    given.has(name) || given.has(name.replace(/\[0\]$/, '')) || given.has(`${name}[0]`);
  return [...ports.inputs, ...ports.outputs].filter(
    (name) => !isGiven(name) && !marked.has(name.replace(/\[-?\d+\]$/, '')) && !onBuffers?.includes(name),
  );
}

/** Writes what the placer needs. It refuses a design that cannot fit. */
export async function placerInput(design: MappedDesign, target: BuildTarget): Promise<PlacerInput> {
  const { ports } = design;
  checkPlaceable(ports, target);
  const device = dieOf(target);
  const reasons = shortages(design, device);
  if (reasons.length > 0) throw new InputError(misfit(device, reasons));

  const { toolchain } = TARGETS[device.family];
  const { bytes: netlist } = await writeNetlist('json', design);
  const tree = new ClockTree(ports, device.family);
  const own = constraintsOf(target);
  const asked = statedFrequencies([own, ...(target.otherConstraints ?? [])], ports, device.family, target.clocks);
  const [targets, limits] = [tree.frequencies(asked), untimedLimits(design, target)];
  const namesOf = writtenNetNames(design);
  const clocks = [...tree.nets].map((name) => ({
    name,
    nets: namesOf(name).map(([first]) => first),
    aliases: namesOf(name).flatMap((names) => names.slice(1)),
    target: targets.get(name),
    limit: limits.get(name),
  }));

  // A net takes one frequency. The file's own statement stays where it gives the right one under a name of the netlist.
  const pending = new Map(
    clocks.flatMap(({ nets, target }) => (target ? nets.map((net) => [net, target] as const) : [])),
  );
  const characters = own.text.split('');
  for (const statement of readConstraints(own)) {
    const [{ start, end }, stated] = [statement, clocksStatedBy(statement, ports, tree)];
    if (stated.length === 0) continue;
    const [{ net, megahertz, isPlain }] = stated;
    const isRight = Math.abs((pending.get(net) ?? 0) / megahertz - 1) < 1e-6;
    if (isRight && isPlain && statement.clocks?.length === 1) pending.delete(net);
    else for (let at = start; at < end; at++) if (characters[at] !== '\n') characters[at] = ' ';
  }
  const lines = [...pending].map(([net, megahertz]) => `${toolchain.frequencyLine(net, megahertz)}\n`).join('');
  const pins = `${characters.join('')}\n`;
  const files = toolchain.clockFile
    ? { constraints: pins, [toolchain.clockFile]: lines }
    : { constraints: pins + lines };
  return { netlist, files, clocks, isAsked: Object.keys(asked).length > 0, warnings: idleFrequencies(tree, asked) };
}

/** Warns of each frequency that was asked for and that no clock is held to. */
function idleFrequencies(tree: ClockTree, asked: Frequencies): string[] {
  const { '': usual, ...named } = asked;
  const others = tree.frequencies(named);
  const isIdle =
    usual !== undefined && others.size > 0 && others.size === tree.nets.size && ![...others.values()].includes(usual);
  return [
    ...(isIdle
      ? [`no clock is held to ${usual} MHz, since each has its frequency already; name a clock to override that`]
      : []),
    ...Object.keys(named).flatMap((name) =>
      tree.netNamed(name) === undefined ? [`the netlist has no clock ${quoted(name)} any more`] : [],
    ),
  ];
}

function untimedLimits(design: MappedDesign, { device, speed }: BuildTarget): Map<string | undefined, number> {
  const { untimedCells } = TARGETS[deviceNamed(device).family].toolchain;
  const cells = design.ports.hardCells?.filter(({ type }) => untimedCells?.test(type)) ?? [];
  if (cells.length === 0) return new Map();
  const driven = new Set(
    cells.flatMap(({ pins }) => pins.flatMap((pin) => (pin.direction === 'output' ? pin.bits : []))),
  );
  const inputs = logicInputNames(design.ports);
  return new Map(
    timingOf(design, Infinity, slownessOf(design.fabric.name, device, speed))?.flatMap(({ clock, paths }) => {
      const worst = paths.find(
        ({ end, hops }) =>
          hops.some(({ signal }) => driven.has(inputs[signal])) || cells.some(({ name }) => end.startsWith(`${name}.`)),
      );
      return worst ? [[clock, 1000 / worst.period]] : [];
    }),
  );
}
