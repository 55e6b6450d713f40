// Short forms for describing a family's LUTs and flip-flops.
import { range } from '../support/arrays.ts';
import type { ControlPin, LutPrimitive, ResetPin } from './fabric.ts';

export const EDGES = ['rising', 'falling'] as const;

export const high = (pin: string): ControlPin => ({ pin, activeHigh: true });
export const syncReset = (pin: string, value: boolean): ResetPin => ({ ...high(pin), value, asynchronous: false });
export const asyncReset = (pin: string, value: boolean): ResetPin => ({ ...high(pin), value, asynchronous: true });
export const numberedPins = (count: number): string[] => range(count).map((pin) => `I${pin}`);

export function lutsUpTo(size: number, output: string): LutPrimitive[] {
  return range(size).map((last) => ({
    name: `LUT${last + 1}`,
    inputs: numberedPins(last + 1),
    output,
    parameter: 'INIT',
  }));
}
