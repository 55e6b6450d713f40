import { call } from '../../api/client.ts';
import type { Counterexample, Id, NetlistModel, SimulationModel } from '../../api/types.ts';
import { type Bench, counterexampleBench } from '../../logic/bench.ts';
import type { Radix } from '../../logic/buses.ts';
import { kept } from '../../state/kept.ts';
import { project } from '../../state/project.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { explorerOf } from '../netlist/explorers.ts';

const FIRST_CYCLES = 32;

export interface Models {
  source: SimulationModel | undefined;
  netlist: NetlistModel;
}

/** What Waveforms has on show. */
export interface Waves {
  bench: Bench;
  /** The labels of the signals. Without this, the usual ones are shown. */
  shown?: string[];
  radix: Radix;
  /** A tick. */
  cursor: number;
}

export async function modelsOf(id: Id): Promise<Models> {
  const [source, netlist] = await Promise.all([
    call('getSourceModel', { id }),
    explorerOf(id).then((explorer) => explorer.model()),
  ]);
  return { source: source ?? undefined, netlist };
}

/** A circuit's runs share it, so that the same inputs can be tried on each. */
export function wavesOf(id: () => Id): { value: Waves } {
  return kept<Waves>(
    () => `waves ${project.run(id())?.circuitId ?? `of run ${id()}`}`,
    () => ({ bench: { cycles: FIRST_CYCLES, drives: {} }, radix: 'hex', cursor: 0 }),
  );
}

/** Shows the cycle in which a wrong netlist leaves its source, and what follows from it. */
export async function openCounterexample(id: Id, counterexample: Counterexample): Promise<void> {
  const { source, netlist } = await modelsOf(id);
  const waves = wavesOf(() => id);
  const bench = counterexampleBench(source ? [source, netlist] : [netlist], counterexample, FIRST_CYCLES);
  waves.value = { ...waves.value, bench, shown: undefined, cursor: 0 };
  selection.chooseRun(id, 'waves');
}
