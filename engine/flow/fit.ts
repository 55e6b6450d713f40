import type { MappedDesign } from '../formats/format.ts';
import { counted } from '../support/text.ts';
import type { Ports } from '../network/ports.ts';
import { groupBy } from '../support/arrays.ts';
import { areaOf } from '../targets/area.ts';
import { blocksTaken } from '../targets/blocks.ts';
import type { BlockKind, Device } from '../targets/target.ts';
import { TARGETS } from '../targets/targets.ts';

const BLOCK_NOUNS: Record<BlockKind, string> = {
  blockRams: 'block RAM',
  sprams: 'SPRAM',
  dspBlocks: 'DSP block',
  plls: 'PLL',
};

/** The area is an estimate, so the placer decides on a design that is less than this much too large. */
const AREA_MARGIN = 1.03;
const MOST_NAMED = 3;

const shortage = (needed: number, noun: string, available: number, detail = ''): string[] =>
  needed > available
    ? [`it needs ${counted(Math.ceil(needed), noun)}${detail}, and the chip has ${available || 'none'}`]
    : [];

/** Names the memories, instances or registers that take the most. The parts of one differ only in their numbers. */
function largest<Part extends { name: string }>(parts: readonly Part[], countOf: (parts: Part[]) => number): string {
  const groups = [...groupBy(parts, ({ name }) => name.replace(/(\.\d+|\[-?\d+\])+$|(?<=^[A-Z\d_]+)_\d+$/, ''))]
    .map(([name, members]) => ({ name, count: countOf(members) }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count);
  const named = groups.slice(0, MOST_NAMED).map(({ name, count }) => `${count} for '${name}'`);
  return ` (${[...named, ...(groups.length > MOST_NAMED ? ['and more'] : [])].join(', ')})`;
}

/** Each kind of hard block of which a design needs more than a device has. Mapping changes none of these. */
export function blockShortages({ hardCells = [] }: Ports, device: Device): string[] {
  return (Object.keys(BLOCK_NOUNS) as BlockKind[]).flatMap((kind) => {
    const countOf = (cells: readonly { type: string }[]): number => blocksTaken(cells, device.family, kind);
    return shortage(countOf(hardCells), BLOCK_NOUNS[kind], device[kind], largest(hardCells, countOf));
  });
}

/** All that a mapped design needs more of than a device has. */
export function shortages({ ports, netlist, fabric }: MappedDesign, device: Device): string[] {
  const area = areaOf(ports, netlist, fabric);
  const flipFlops = device.logicCells * TARGETS[device.family].toolchain.flipFlopsPerCell;
  const { latches } = ports;
  return [
    ...(area > AREA_MARGIN * device.logicCells ? shortage(area, 'logic cell', device.logicCells) : []),
    ...shortage(
      latches.length,
      'flip-flop',
      flipFlops,
      largest(latches, ({ length }) => length),
    ),
    ...blockShortages(ports, device),
  ];
}

export function misfit({ name }: Device, reasons: readonly string[]): string {
  return `the design does not fit the ${name}: ${reasons.join('; ')}`;
}
