import type { HardCell } from '../network/ports.ts';

type Configured = Pick<HardCell, 'parameters'>;

/** A text parameter. Yosys's JSON ends one with a blank where it could pass for bits. */
export function textOf({ parameters }: Configured, name: string, fallback = ''): string {
  return parameters[name]?.trimEnd() ?? fallback;
}

/** A parameter that is an integer, a real or a number in quotes. */
export function numberOf({ parameters }: Configured, name: string, fallback: number): number {
  const value = parameters[name] ?? '';
  const number = /^[01]+$/.test(value) ? parseInt(value, 2) : parseFloat(value);
  return Number.isNaN(number) ? fallback : number;
}
