import type { SimulationModel } from '../api/types.ts';
import { inputBuses, type InputBus } from './bench.ts';
import { type NamedBus, namedBuses } from './buses.ts';

/** How many of each kind are shown until the user chooses. */
const USUAL = { input: 16, output: 16, register: 12, signal: 0 };

export interface WaveRow extends NamedBus {
  kind: keyof typeof USUAL;
  /** There if the user drives it. */
  driven?: InputBus;
}

/** Every bus that can be shown: the inputs, the outputs, the registers, and then all other named signals. */
export function waveRows(models: readonly SimulationModel[]): WaveRow[] {
  const inputs = inputBuses(models);
  const taken = new Set(inputs.flatMap(({ names }) => names));
  const rows = (kind: WaveRow['kind'], names: (model: SimulationModel) => string[]): WaveRow[] => {
    const fresh = models.flatMap(names).filter((name) => taken.size < taken.add(name).size);
    return namedBuses(fresh, models[0].ascending).map((bus) => ({ ...bus, kind }));
  };
  return [
    ...inputs.map((driven): WaveRow => ({ label: driven.label, names: driven.names, kind: 'input', driven })),
    ...rows('output', ({ outputs }) => outputs),
    ...rows('register', ({ registers }) => registers.flatMap(({ names }) => names)),
    ...rows('signal', ({ signals }) => signals.map(([name]) => name)),
  ];
}

/** The first of each kind. Registers come from the top of the hierarchy first, and the words of memories not at all. */
export function usualRows(rows: readonly WaveRow[]): WaveRow[] {
  const depth = ({ kind, label }: WaveRow): number => (kind === 'register' ? label.split('.').length : 0);
  const wanted = rows
    .filter(({ kind, label }) => kind !== 'register' || !label.includes(']['))
    .sort((a, b) => depth(a) - depth(b));
  return Object.entries(USUAL).flatMap(([usual, most]) => wanted.filter(({ kind }) => kind === usual).slice(0, most));
}

/** The stretches of ticks from `first` up to `end` in which something keeps its text. */
export function stretches(
  first: number,
  end: number,
  textAt: (tick: number) => string,
): { from: number; to: number; text: string }[] {
  const found: { from: number; to: number; text: string }[] = [];
  for (let tick = first; tick < end; tick++) {
    const [text, last] = [textAt(tick), found.at(-1)];
    if (last?.text === text) last.to++;
    else found.push({ from: tick, to: tick + 1, text });
  }
  return found;
}
