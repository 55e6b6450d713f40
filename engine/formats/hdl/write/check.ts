import type { Fabric, FlipFlopPrimitive } from '../../../fabric/fabric.ts';
import { cellFor, chooseFlipFlop } from '../../../fabric/latch-cells.ts';
import { KEPT_WIRE, type Latch, logicInputNames, type Ports } from '../../../network/ports.ts';
import { InputError } from '../../../support/errors.ts';
import type { Connection } from '../../../targets/primitive.ts';
import { type Breach, Wiring } from '../../../targets/rules.ts';
import { targetNamed } from '../../../targets/targets.ts';
import type { MappedDesign, Warn } from '../../format.ts';
import { quoted } from '../../../support/text.ts';
import { nameOfKey } from '../../../word/yosys-json.ts';
import { FIRST_NET } from './module.ts';
import { type WrittenDesign, writtenDesign } from './written-design.ts';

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

function breachesIn({ module, instances, hasBuffers }: WrittenDesign, fabric: Fabric): Breach[] {
  const rules = targetNamed(fabric.name)?.rules;
  if (!rules) return [];
  const ports = Object.entries(module.ports).flatMap(([key, { direction, bits }]) =>
    bits.map((bit) => ({
      name: nameOfKey(key),
      direction,
      signal: typeof bit === 'number' ? bit - FIRST_NET : (bit as Connection),
    })),
  );
  const wiring = new Wiring(
    instances.filter(({ type }) => type !== KEPT_WIRE),
    ports,
    hasBuffers,
  );
  return rules.flatMap((rule) => rule(wiring));
}

const sentenceOf = ({ at, cause }: Breach): string =>
  `the ${'type' in at ? at.type : 'port'} ${quoted(at.name)} ${cause}`;

/**
 * Refuses a result that its family's packer would refuse. That is the design's fault where one of its own instances or
 * attributes breaks a rule, and otherwise ours.
 */
export function requirePackable(design: MappedDesign): void {
  const [breach] = breachesIn(
    writtenDesign(design, 'json', () => undefined),
    design.fabric,
  );
  if (!breach) return;
  const { at } = breach;
  if (!('type' in at) || !(at.isGiven || Object.keys(at.attributes).length > 0)) throw new Error(sentenceOf(breach));
  const [, file, line] = /^(.*):(\d+)$/.exec(at.attributes.src ?? '') ?? [];
  throw new InputError(sentenceOf(breach), file === undefined ? undefined : { file, line: Number(line) });
}

/** A design as it is written. A run of an earlier release may break the packer's rules, and can still be written. */
export function checkedDesign(design: MappedDesign, format: 'verilog' | 'json', warn: Warn): WrittenDesign {
  const { ports, fabric } = design;
  for (const latch of ports.latches) refuseUnfit(latch, cellFor(latch, fabric), fabric);
  const written = writtenDesign(design, format, warn);
  const [breach] = breachesIn(written, fabric);
  if (breach) warn(`nextpnr cannot pack this netlist as it should: ${sentenceOf(breach)}`);
  return written;
}
