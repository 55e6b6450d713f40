import { placerInput } from '../engine/flow/placer-input.ts';
import { verifyRun } from '../engine/flow/prove-run.ts';
import { InputError } from '../engine/support/errors.ts';
import { deviceNamed } from '../engine/targets/devices.ts';
import { TARGETS } from '../engine/targets/targets.ts';
import type { Try } from './api.ts';
import type { Placeable, Placement } from './placement.ts';
import { type BuildJob, Tries } from './tries.ts';

/** The best of a build's tries. `kept` is its position among them. */
export interface Built extends Placement {
  bitstream: Uint8Array;
  tries: Try[];
  kept: number;
}

/** Places, routes and packs a design. A request to stop keeps the best try that is done. */
export async function buildBitstream(job: BuildJob): Promise<Built> {
  const { floor: known } = TARGETS[deviceNamed(job.target.device).family];
  const floor = job.design.ports.hardCells?.some(({ type }) => known?.resume.exceptWith?.test(type))
    ? undefined
    : known;
  const own = { design: job.design, input: await placerInput(job.design, job.target) };
  for (const warning of own.input.warnings) job.onWarning?.(warning);
  const tries = new Tries(job, own.input);
  try {
    const started = Date.now();
    const best = await placeSideBySide(tries, own, floor ? 1 : job.tries);
    const { routes } = best;
    if (floor && routes && job.tries > 1) {
      const { TimingClosure } = await import('./timing-closure.ts');
      const closure = new TimingClosure(tries, { ...best, routes }, floor, (Date.now() - started) / 1000);
      if (!(await closure.close())) await placeSideBySide(tries, own, job.tries - tries.all.length);
    }
    const kept = tries.best ?? best;
    return { ...kept, bitstream: await tries.placer.bitstreamOf(kept.output), tries: tries.all, kept: tries.kept };
  } finally {
    tries.placer.close();
  }
}

/** About half of the tries go to further seeds, and the rest to the run's other netlists. It fails only if all of them do. */
async function placeSideBySide(tries: Tries, own: Placeable, count: number): Promise<Placement> {
  const { runnersUp, circuit, options, seed, signal, jobs } = tries.job;
  const designs = [own];
  for (const other of runnersUp.slice(0, Math.floor(count / 2))) {
    if (!circuit || (options.verify && (await verifyRun(await circuit(), other, options)).status !== 'proved'))
      continue;
    const placeable = await tries.placeable(other);
    if (placeable) designs.push(placeable);
  }
  const seeds = designs.map(() => seed + tries.all.length);
  const outcomes: Promise<Placement | Error>[] = [];
  const work = async (): Promise<void> => {
    while (outcomes.length < count && !signal?.aborted) {
      const index = outcomes.length;
      const which = index % 2 === 0 || designs.length === 1 ? 0 : 1 + ((index >> 1) % (designs.length - 1));
      await (outcomes[index] = tries.place(designs[which], seeds[which]++).catch((error: Error) => error));
    }
  };
  await Promise.all(Array.from({ length: Math.min(jobs, count) }, work));
  for (const outcome of await Promise.all(outcomes)) {
    if (!(outcome instanceof Error)) tries.add({ how: 'placed' }, outcome);
    else if (!signal?.aborted) tries.add({ how: 'placed', problem: outcome.message });
  }
  if (tries.best) return tries.best;
  throw signal?.aborted ? new InputError('stopped before any placement was done') : await outcomes[0];
}
