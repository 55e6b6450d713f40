import { InputError } from '../../../../../support/errors.ts';
import { quoted } from '../../../../../support/text.ts';
import type { Review } from '../review.ts';
import { sourceName, type Statement } from '../rtlil.ts';
import { type RtlilBit, pinsOf, positionOf, RELEASED, typeOf, wireOf } from '../signals.ts';
import { TWO_STATE_MARK } from '../../../../../word/yosys-json.ts';
import type { Nets, Pull } from './nets.ts';

/**
 * Finds the bits that a z can reach. A driver's z first travels up through the ports to the outermost wire of its net.
 * Unless that is pulled or is an `inout` pin, it then travels down to the net's readers, and on through their copies.
 */
export function spreadZ(modules: ReadonlyMap<string, Nets>, review: Review): void {
  const pending = new Map<Nets, Set<string>>([...modules.values()].map((nets) => [nets, new Set(['z'])]));
  const outside = (nets: Nets, bit: RtlilBit): [Nets, RtlilBit][] => nets.outside(wireOf(bit), positionOf(bit));
  const sharers = (nets: Nets, bit: RtlilBit): [Nets, RtlilBit][] =>
    nets.isShared(wireOf(bit)) ? outside(nets, bit) : [];

  /** The bits of an instance's ports, each with the bit outside that it is connected to. */
  const inside = (nets: Nets, cell: Statement): { child: Nets; port: RtlilBit; outer: RtlilBit }[] => {
    const child = cell.keyword === 'cell' ? modules.get(typeOf(cell)) : undefined;
    if (!child) return [];
    return pinsOf(cell).flatMap((pin) =>
      nets.pin(cell, pin).map((outer, at) => ({ child, port: `\\${pin} [${at}]`, outer })),
    );
  };

  const resolve = (nets: Nets, bit: RtlilBit): void => {
    if (nets.resolved.has(bit)) return;
    const wire = wireOf(bit);
    if (nets.directionOf(wire) === 'input') {
      const cause = `${quoted(sourceName(wire))} is an input, but is driven or pulled inside its module; declare it inout`;
      throw new InputError(
        cause,
        review.placeOf(nets.pulls.get(bit)?.source || nets.wires.get(wire)?.source || nets.module.source),
      );
    }
    nets.resolved.add(bit);
    pending.set(nets, (pending.get(nets) ?? new Set<string>()).add(wire));
    for (const [parent, outer] of sharers(nets, bit)) resolve(parent, outer);
  };
  const float = (nets: Nets, bit: RtlilBit): void => {
    if (nets.floating.has(bit)) return;
    const wire = wireOf(bit);
    nets.floating.add(bit);
    pending.set(nets, (pending.get(nets) ?? new Set<string>()).add(wire));
    if (nets.directionOf(wire) === 'output' && !nets.isShared(wire))
      for (const [parent, outer] of outside(nets, bit)) release(parent, outer);
  };
  const release = (nets: Nets, bit: RtlilBit): void => {
    const wire = wireOf(bit);
    if (nets.released.has(bit) || nets.wires.get(wire)?.attribute(TWO_STATE_MARK) !== undefined) return;
    nets.released.add(bit);
    resolve(nets, bit);
    for (const [parent, outer] of sharers(nets, bit)) release(parent, outer);
    if (!nets.isShared(wire) && nets.directionOf(wire) !== 'inout' && !nets.pulls.has(bit)) float(nets, bit);
  };
  const pull = (nets: Nets, bit: RtlilBit, by: Pull): void => {
    if (nets.isTop && nets.directionOf(wireOf(bit)) !== undefined) {
      const cause = `logic cannot pull the pin ${quoted(sourceName(wireOf(bit)))} up or down`;
      const advice = "remove this, and turn on the pin's resistor in the pin constraints or the family's I/O primitive";
      throw new InputError(`${cause}; ${advice}`, review.placeOf(by.source));
    }
    nets.pulls.set(bit, by);
    resolve(nets, bit);
    for (const [parent, outer] of sharers(nets, bit)) pull(parent, outer, by);
  };
  const wire = (nets: Nets, bit: RtlilBit, operator: 'and' | 'or'): void => {
    nets.wired.set(bit, operator);
    resolve(nets, bit);
    for (const [parent, outer] of sharers(nets, bit)) wire(parent, outer, operator);
  };

  for (const nets of modules.values()) {
    for (const [bit, by] of [...nets.pulls]) pull(nets, bit, by);
    for (const [bit, operator] of [...nets.wired]) wire(nets, bit, operator);
  }
  for (const [nets, wires] of pending) {
    pending.delete(nets);
    const floats = (bit: RtlilBit): boolean => bit === RELEASED || nets.floating.has(bit);
    for (const statement of nets.mentionsOf(wires)) {
      const copy = nets.copyOf(statement);
      copy?.targets.forEach((target, at) => copy.sourcesOf(at).some(floats) && release(nets, target));
      for (const { child, port, outer } of inside(nets, statement)) {
        const direction = child.directionOf(wireOf(port));
        if (direction === 'inout' && nets.resolved.has(outer)) resolve(child, port);
        const seesOutside = direction === 'input' || (child.isShared(wireOf(port)) && child.resolved.has(port));
        if (seesOutside && floats(outer)) float(child, port);
      }
    }
  }
}
