import { logicInputNames } from '../../../network/ports.ts';
import { groupBy } from '../../../support/arrays.ts';
import type { MappedDesign } from '../../format.ts';
import { bitIndex, nameOfKey } from '../../../word/yosys-json.ts';
import { FIRST_NET } from './module.ts';
import { writtenDesign } from './written-design.ts';

/** Finds what a net is called in a design's JSON. That gives the names of each of its parts, of which buffers make several. */
export function writtenNetNames(design: MappedDesign): (net: string) => string[][] {
  const { ports } = design;
  const { module, registers, instances } = writtenDesign(design, 'json', () => undefined);
  const { netnames = {} } = module;
  const bitNames = Object.entries(netnames).flatMap(([key, wire]) =>
    wire.bits.map((bit, at) => {
      const isBus = wire.bits.length > 1 || Boolean(wire.offset);
      return { bit, name: nameOfKey(key) + (isBus ? `[${bitIndex(wire, at)}]` : '') };
    }),
  );
  const [inputs, written] = [
    logicInputNames(ports),
    groupBy(
      instances.filter(({ isGiven }) => isGiven),
      ({ type }) => type,
    ),
  ];
  const cells = [...groupBy(ports.hardCells ?? [], ({ type }) => type)].flatMap(([type, ofType]) =>
    ofType.map((cell, at) => ({ cell, instance: written.get(type)?.[at] })),
  );
  return (net) => {
    const onPins = cells.flatMap(({ cell, instance }) =>
      cell.pins.flatMap(({ name, bits }) => instance?.pins.find((pin) => pin.name === name)?.bits[bits.indexOf(net)]),
    );
    const onRegisters = registers.filter((_, at) => ports.latches[at].clock === net).map(({ clock }) => clock);
    const signals = [inputs.indexOf(net), ...onRegisters, ...onPins];
    const bits = new Set<unknown>(
      signals.flatMap((signal) => (typeof signal === 'number' && signal >= 0 ? [FIRST_NET + signal] : [])),
    );
    const names = bitNames.filter(({ bit, name }) => bits.has(bit) || (name === net && ports.inputs.includes(net)));
    return [...groupBy(names, ({ bit }) => bit).values()].map((own) => own.map(({ name }) => name));
  };
}
