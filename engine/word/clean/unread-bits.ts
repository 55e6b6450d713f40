import { range } from '../../support/arrays.ts';
import { type Design, inputsOf, isLogic, outputsOf, Patch } from '../design.ts';
import { isSet, type JsonBit, type JsonCell } from '../yosys-json.ts';
import { isSliceable, legsOf, resultOf, sliced } from './slices.ts';

/** The operators whose low bits depend on no higher bits of these pins. */
const LOW_FIRST: Record<string, string[] | undefined> = {
  $add: ['A', 'B'],
  $sub: ['A', 'B'],
  $mul: ['A', 'B'],
  $neg: ['A'],
  $shl: ['A'],
  $sshl: ['A'],
};

/** A signed operand of a logical shift is extended to the width of the result, so that width counts. */
function mayLoseTop({ type, parameters = {} }: JsonCell): boolean {
  return /^\$(sshr|shiftx|div|mod)/.test(type) || (/^\$(shr|shift)$/.test(type) && !isSet(parameters.A_SIGNED));
}

/**
 * Removes the bits and the cells that no port, no kept wire and no cell that `stays` depends on, in any number of cycles.
 * It is one patch, since such bits may read one another.
 */
export function dropUnreadBits(design: Design, stays: (cell: JsonCell) => boolean): Patch | undefined {
  const live = new Set<JsonBit>();
  const reached = new Map<JsonCell, { legs?: JsonBit[][]; width: number }>();
  const cells = Object.values(design.cells);
  const need = (bits: readonly JsonBit[] = []): void => bits.forEach((bit) => live.add(bit));
  for (const cell of cells) {
    const outputs = outputsOf(cell);
    const isNeeded = design.isFixed(cell) || stays(cell);
    if (isNeeded) reached.set(cell, { width: Infinity });
    if (isNeeded) need(inputsOf(cell));
    for (const net of outputs) if (design.readersOf(net).some(({ owner }) => !owner)) live.add(net);
  }
  for (const net of live) {
    const cell = design.driverOf(net);
    if (!cell) continue;
    const { type, connections } = cell;
    const ordered = LOW_FIRST[type];
    let state = reached.get(cell);
    if (!state) {
      const legs = isSliceable(cell) ? legsOf(cell) : undefined;
      reached.set(
        cell,
        (state = { legs, width: legs || ordered || (isLogic(cell) && mayLoseTop(cell)) ? 0 : Infinity }),
      );
      const apart = legs ? ['A', 'B', 'D'] : (ordered ?? []);
      for (const pin in connections)
        if (!apart.includes(pin) && cell.port_directions?.[pin] !== 'output') need(connections[pin]);
    }
    if (state.width === Infinity) continue;
    const position = resultOf(cell).indexOf(net);
    for (const leg of state.legs ?? []) live.add(leg[position]);
    for (const pin of ordered ?? []) need(connections[pin].slice(state.width, position + 1));
    state.width = Math.max(state.width, position + 1);
  }

  const patch = new Patch(design);
  for (const cell of cells) {
    const state = reached.get(cell);
    if (!state) patch.removed.push(cell);
    if (!state || state.width === Infinity) continue;
    const result = resultOf(cell);
    const positions = range(state.width).filter((at) => !state.legs || live.has(result[at]));
    if (positions.length === result.length) continue;
    const cut = ['Y', ...(LOW_FIRST[cell.type] ?? [])];
    const pins = Object.entries(cell.connections).map(([pin, bits]) => [
      pin,
      bits.slice(0, cut.includes(pin) ? state.width : undefined),
    ]);
    patch.removed.push(cell);
    patch.put(cell, state.legs ? sliced(cell, positions) : { ...cell, connections: Object.fromEntries(pins) });
  }
  return patch.removed.length > 0 ? patch : undefined;
}
