import { quoted } from '../support/text.ts';
import { type HardCell, type HardPin, type PinBit, type Ports, TRISTATE } from '../network/ports.ts';
import { TARGETS } from '../targets/targets.ts';

/** One bit of a pin, as the specification and the netlist connect it. */
export interface PinPair {
  label: string;
  isInput: boolean;
  wanted: PinBit;
  given: PinBit;
}

function partnersOf(wanted: Ports, given: Ports): [HardCell, HardCell | undefined][] {
  const byName = new Map(given.hardCells?.map((cell) => [cell.name, cell]));
  return (wanted.hardCells ?? []).map((cell) => [cell, byName.get(cell.name)]);
}

/** A number is the same however many zeros lead it. */
const trimmed = (value: string | undefined): string | undefined => value?.replace(/^0+(?=[01xz]+$)/, '');

/** An open input has its primitive's default, which only the family knows. Its packer may want that written as 0. */
function tiesOpenPin({ type, pins }: HardCell, { name, direction, bits }: HardPin, { inference }: Ports): boolean {
  const ours = pins.find((pin) => pin.name === name);
  const isListed = inference && TARGETS[inference.family].listedPins?.[type]?.inputs?.includes(name);
  const connected = ours && !ours.open ? ours.bits.length : 0;
  return direction !== 'output' && bits.slice(connected).some((bit) => bit !== null && !(isListed && bit === 0));
}

/** How the hard cells differ, apart from the logic on their pins. They pair by name. */
export function hardCellFault(wanted: Ports, given: Ports): string | undefined {
  const describe = ({ name, type }: HardCell): string =>
    type === TRISTATE ? `the tri-state ${quoted(name)}` : `the ${type} ${quoted(name)}`;
  for (const [ours, theirs] of partnersOf(wanted, given)) {
    if (theirs?.type !== ours.type) return `the netlist lacks ${describe(ours)}`;
    const names = Object.keys({ ...ours.parameters, ...theirs.parameters });
    const changed = names.find((name) => trimmed(ours.parameters[name]) !== trimmed(theirs.parameters[name]));
    if (changed !== undefined) return `${describe(ours)} has another ${changed} in the netlist`;
    const tied = theirs.pins.find((pin) => tiesOpenPin(ours, pin, wanted));
    if (tied) return `${describe(ours)} has its ${tied.name} open, and the netlist connects it`;
  }
  const [extra] = partnersOf(given, wanted).find(([, partner]) => !partner) ?? [];
  return extra && `the specification lacks ${describe(extra)}`;
}

/** Every bit of every pin of the hard cells that both sides have. */
export function pinPairs(wanted: Ports, given: Ports): PinPair[] {
  return partnersOf(wanted, given).flatMap(([ours, theirs]) => {
    const sides = [ours, theirs ?? ours].map(({ pins }) => new Map(pins.map((pin) => [pin.name, pin])));
    return [...new Map([...sides[1], ...sides[0]]).values()].flatMap(({ name, direction }) => {
      const [left, right] = sides.map((pins) => pins.get(name)?.bits ?? []);
      return Array.from({ length: Math.max(left.length, right.length) }, (_, bit): PinPair => {
        const label = `${ours.name}.${name}${left.length > 1 ? `[${bit}]` : ''}`;
        return { label, isInput: direction === 'input', wanted: left[bit] ?? null, given: right[bit] ?? null };
      });
    });
  });
}
