import type { Condition, MachineState } from '../api/types.ts';
import { formula } from './formula.ts';
import { shortened } from './text.ts';

export function stateTitle({ name, source }: MachineState): string {
  return name ?? `${BigInt(`0b${source}`)}`;
}

export function conditionText({ names, table }: Condition): string {
  if (table === undefined) return `depends on ${names.join(', ')}`;
  if (names.length === 0) return 'always';
  const text = formula(BigInt(`0x${table}`), names).replace(/~\(([^()]*) == (\d+)\)/g, '($1 != $2)');
  return names.length === 1 ? text.replace(/^\((.*)\)$/, '$1') : text;
}

/** A condition in lines that break after its operators and commas. */
export function wrapped(text: string, width: number, most: number): string[] {
  const lines: string[] = [];
  for (const part of text.split(/(?<=[&|^,]) /)) {
    const joined = `${lines.at(-1)} ${part}`;
    if (lines.length > 0 && joined.length <= width) lines[lines.length - 1] = joined;
    else lines.push(shortened(part, 2 * width));
  }
  return lines.length > most ? [...lines.slice(0, most - 1), '…'] : lines;
}
