import { modelOf } from '../targets/targets.ts';
import { controlNets } from '../formats/latches.ts';
import { Aig, copyCones, FALSE, type Literal, TRUE } from '../network/aig.ts';
import { type Circuit, type Specification, withChangedLogic } from '../network/circuit.ts';
import type { HardCell, PinBit, Ports } from '../network/ports.ts';

/** Some cells can be told to complement a pin, and then our models do not hold. */
function invertsAPin({ parameters }: HardCell): boolean {
  return Object.entries(parameters).some(
    ([name, value]) =>
      value === 'INV' ||
      (name.endsWith('_INVERTED') && value.includes('1')) ||
      (name.endsWith('MUX') && /^[01] *$/.test(value)),
  );
}

function freed(logic: Specification, ports: Ports, family: string): Specification {
  const aig = new Aig(logic.aig.inputCount, logic.aig.andCount);
  const [values, cares] = [logic.values, logic.cares].map((literals) => copyCones(logic.aig, literals, aig));
  const places = controlNets(ports);
  const mayBeHigh = (bit: PinBit): Literal => {
    const place = typeof bit === 'string' ? places.get(bit) : undefined;
    if (!place) return bit === 0 ? FALSE : TRUE;
    return 'input' in place ? aig.input(place.input) : aig.or(values[place.output], cares[place.output] ^ 1);
  };
  /** For each net, when some pin looks at it. */
  const looks = new Map<PinBit | undefined, Literal>();
  for (const { clock, enable, reset } of ports.latches)
    for (const net of [clock, enable?.net, reset?.net]) looks.set(net, TRUE);
  for (const cell of ports.hardCells ?? []) {
    const { idle = [] } = (!invertsAPin(cell) && modelOf(cell, family)) || {};
    for (const { name, bits } of cell.pins) {
      const enables = idle
        .find(({ pins }) => pins.test(name))
        ?.enables.map((pattern) => cell.pins.filter((pin) => pattern.test(pin.name)));
      const conditions = (enables ?? []).map((pins) =>
        pins.length > 0 ? aig.orAll(pins.flatMap((pin) => pin.bits.map(mayBeHigh))) : TRUE,
      );
      for (const bit of bits) looks.set(bit, aig.or(looks.get(bit) ?? FALSE, aig.andAll(conditions)));
    }
  }
  const first = ports.outputs.length + ports.latches.length;
  ports.controls.forEach((name, at) => (cares[first + at] = aig.and(cares[first + at], looks.get(name) ?? TRUE)));
  return { aig, values, cares };
}

/** Frees the pins of a design's RAMs while those do not look at them, as the write data is while nothing is written. */
export function withIdlePinsFree(circuit: Circuit): Circuit {
  const { ports } = circuit;
  const family = ports.synthesized ? undefined : ports.inference?.family;
  if (!family || !ports.hardCells?.some((cell) => modelOf(cell, family)?.idle)) return circuit;
  return withChangedLogic(circuit, (logic) => freed(logic, ports, family));
}
