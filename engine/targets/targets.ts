import type { Fabric } from '../fabric/fabric.ts';
import type { Netlist } from '../network/netlist.ts';
import type { Family, HardCell } from '../network/ports.ts';
import type { CellTiming, HardCellModel } from './cell-model.ts';
import { chainPrimitives } from './chains.ts';
import { ecp5 } from './ecp5/target.ts';
import { gowin } from './gowin/target.ts';
import { ice40 } from './ice40/target.ts';
import type { Primitive } from './primitive.ts';
import type { Target } from './target.ts';
import { xilinx7 } from './xilinx7/target.ts';

export const TARGETS: Record<Family, Target> = { ice40, ecp5, xilinx7, gowin };

/** Undefined unless the fabric is a vendor's. */
export function targetNamed(fabric: string): Target | undefined {
  return Object.hasOwn(TARGETS, fabric) ? TARGETS[fabric as Family] : undefined;
}

/** Undefined for a cell that we know nothing of. Its pins are then timed as the design's ports are. */
export function modelOf({ type }: Pick<HardCell, 'type'>, family: string): HardCellModel | undefined {
  return targetNamed(family)?.cellModels.find(({ types }) => types.test(type));
}

export function cellTiming(cell: Pick<HardCell, 'type' | 'parameters'>, family: string): CellTiming {
  const model = modelOf(cell, family);
  return model?.timing?.(cell) ?? model ?? {};
}

/** What the clock pins of a cell that has no model are usually called. */
const USUAL_CLOCK_PIN = /^(C|CB|CK|CLOCK|([DEORSW]|RD|WR|PS|REF|INPUT_|OUTPUT_)?CLK(N|A|B|DIV)?)$/;

/** The names of the pins that clock a hard cell's registers. */
export function clockPinsOf(
  cell: Pick<HardCell, 'type' | 'parameters'> & { pins: readonly { name: string; direction: string }[] },
  family: string,
): string[] {
  const flipFlop = targetNamed(family)?.fabric.flipFlops?.find(({ name }) => name === cell.type);
  if (flipFlop) return [flipFlop.clock];
  const patterns = modelOf(cell, family)
    ? (cellTiming(cell, family).clocked ?? []).map(({ clock }) => clock)
    : [USUAL_CLOCK_PIN];
  return cell.pins.flatMap(({ name, direction }) =>
    direction === 'input' && patterns.some((clock) => clock.test(name)) ? [name] : [],
  );
}

/** A netlist's carry and sum cells as its fabric's primitives. */
export function carryPrimitives(netlist: Netlist, { name }: Fabric): Primitive[] {
  const target = targetNamed(name);
  return target ? chainPrimitives(netlist, target.chains) : [];
}
