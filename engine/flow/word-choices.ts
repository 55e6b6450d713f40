import { builtFor, type Circuit } from '../network/circuit.ts';
import type { RunHost } from './explore.ts';
import type { MapOptions } from './options.ts';

/** Another choice is tried if it may gain this share, or more in proportion for a design of more gates. */
const LEAST_PROSPECT = { share: 0.02, gates: 2500 };
const MOST_TRIES = { normal: 2, patient: 8 };
/** Against the clock, no try begins after this share of the time. */
const SHARE_OF_TIME = 0.15;

/**
 * Makes a first mapping of a circuit, and of those with the other choices that are likeliest to pay, one pass at a time.
 * Gives them all, the best first.
 */
export async function tryOtherWords<Start extends { cost: number }>(
  circuit: Circuit,
  { effort, time, script, method }: MapOptions,
  { clock, signal, earlier }: RunHost,
  start: (circuit: Circuit) => Promise<Start>,
): Promise<Start[]> {
  const starts = [await start(circuit)];
  const isPatient = effort === 'deep' || time !== undefined;
  if (!circuit.words || earlier || script !== undefined || method !== 'auto' || (effort === 'quick' && !isPatient))
    return starts;
  const least = LEAST_PROSPECT.share * (isPatient ? 0.25 : Math.max(1, circuit.aig.andCount / LEAST_PROSPECT.gates));
  const prospects = circuit.words.prospects.filter(({ share }) => share >= least);
  let best = circuit;
  for (const { aims } of prospects.slice(0, MOST_TRIES[isPatient ? 'patient' : 'normal'])) {
    if (signal?.aborted || clock.seconds > SHARE_OF_TIME * (time ?? Infinity)) break;
    const other = await builtFor(circuit, { ...best.ports.inference?.aims, ...aims });
    if (other === best) continue;
    const tried = await start(other);
    if (tried.cost < starts[0].cost) best = other;
    starts.splice(best === other ? 0 : Infinity, 0, tried);
  }
  return starts;
}
