import { type PinAt, tableOfBit } from '../../../targets/chains.ts';
import { TARGETS } from '../../../targets/targets.ts';
import { type CellView, type Gate, type Net, wire, withoutTiedPins, ZERO } from '../../../word/gates/gates.ts';

/** The nets that a cell drives, each with its gate. */
export type Drives = [Net | undefined, Gate][];

/** What a family's carry cell computes, if the cell is one. A design for another family takes it `asLuts`. */
export function carryCellOf(cell: CellView, asLuts: boolean): Drives | undefined {
  const { chains } = Object.values(TARGETS).find(({ fabric }) => fabric.carry === cell.type) ?? {};
  const carries = chains?.carryIn.map((pin) => cell.bit(pin, 0, ZERO)).filter((net) => net !== ZERO) ?? [];
  if (carries.length > 1) return undefined;
  let [carry = ZERO] = carries;
  const outputOn = (pin: PinAt | undefined): Net | undefined => pin && cell.bus(pin[0])[pin[1] ?? 0];
  return chains?.bitsOf(cell)?.flatMap((bit): Drives => {
    const inputs = [...bit.inputs.map(([pin, at = 0]) => cell.bit(pin, at, ZERO)), carry];
    const gate = (kind: 'carry' | 'sum'): Gate => {
      const whole = { kind: asLuts ? ('lut' as const) : kind, inputs, table: tableOfBit(bit, kind) };
      // A carry's pins tell which LUT shares its logic cell, so there even the tied ones stay.
      return chains.sharedPins ? whole : withoutTiedPins(whole);
    };
    const sum = gate('sum');
    carry = cell.graph.add(gate('carry'));
    return [
      [outputOn(bit.sum), sum],
      [outputOn(bit.carry), wire(carry)],
    ];
  });
}
