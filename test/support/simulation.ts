import { firstDifference, inputBuses, Replay, stimulusOf, TICKS } from '../../renderer/logic/bench.ts';
import { valueText } from '../../renderer/logic/buses.ts';
import { X } from '../../renderer/logic/simulator.ts';
import { waveRows } from '../../renderer/logic/wave-rows.ts';

/** An input that has these values, one in each cycle. */
export const listed = (text) => ({ changes: text.split(' ').map((value, cycle) => [cycle, value]) });

/** Runs models on one bench, as Waveforms does. The netlist comes last. */
export function simulated(models, bench) {
  const [rows, buses] = [waveRows(models), inputBuses(models)];
  const stimulus = stimulusOf(bench, buses);
  const names = rows.flatMap((row) => row.names);
  const replays = models.map((model) => new Replay(model, models.at(-1), bench, buses, stimulus, names));
  for (const replay of replays) replay.runTo(TICKS * bench.cycles - 1);
  const traces = replays.map((replay) => replay.traces);
  const ports = rows.flatMap((row) => (row.kind === 'input' || row.kind === 'output' ? row.names : []));
  /** A bus's value in each cycle, before the clock rises. */
  const valuesOf = (side, label, step = TICKS) => {
    const bits = rows.find((row) => row.label === label).names.map((name) => traces[side].get(name));
    return Array.from({ length: (TICKS * bench.cycles) / step }, (_, at) =>
      valueText(bits.map((trace) => trace?.[at * step])),
    );
  };
  const fault = firstDifference(traces[0], traces.at(-1), ports, (wanted, given) => wanted !== X && wanted !== given);
  return { rows, traces, valuesOf, fault };
}
