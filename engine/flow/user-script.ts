import { Random } from '../support/random.ts';
import type { Candidate } from './candidate.ts';
import type { MapOptions } from './options.ts';
import type { Settings } from './pass.ts';
import { passEntry } from './passes.ts';
import { DEFAULT_WORK, type Step } from './script.ts';
import { blocksOf, type ScriptRunner } from './script-runner.ts';

interface ScriptHost {
  /** When a step that begins now has to end. */
  deadlineAfter: (current: Candidate | undefined) => number;
  signal: AbortSignal | undefined;
  /** The netlist for a script that does not begin with a method, or whose method cannot finish. */
  firstMapping: () => Promise<Candidate>;
  onStep: (progress: number, made: Candidate, origin: Candidate | undefined) => Promise<void>;
  warn: (message: string) => void;
}

/** Runs exactly the steps of a script, each on the result of the one before, and gives the last netlist. */
export async function runUserScript(
  script: readonly Step[],
  options: MapOptions,
  runner: ScriptRunner,
  { deadlineAfter, signal, firstMapping, onStep, warn }: ScriptHost,
): Promise<Candidate> {
  const random = new Random(options.seed);
  const blocks = blocksOf(script.filter(({ pass }) => pass !== 'given'));
  let current = passEntry(script[0].pass).kind === 'method' ? undefined : await firstMapping();
  for (const [index, block] of blocks.entries()) {
    const deadline = deadlineAfter(current);
    if (current && (signal?.aborted || Date.now() >= deadline)) break;
    const steps = block.map((step, place): Step => {
      const { depth, ...others } = defaultsOf(step, current, options, random);
      return { pass: step.pass, settings: { ...others, ...(place === 0 && { depth }), ...step.settings } };
    });
    const [made] = (await runner.run(steps, current, { deadline })).candidates;
    if (!made) warn(`the ${block[0].pass} method cannot finish on this circuit, so the script went on without it`);
    else await onStep((index + 1) / blocks.length, made, current);
    current = made ?? current ?? (await firstMapping());
  }
  return current as Candidate;
}

/** The parameters that depend on the run, and on the netlist that a step gets. */
function defaultsOf(step: Step, from: Candidate | undefined, options: MapOptions, random: Random): Settings {
  const { kind, parameters } = passEntry(step.pass);
  const { objective, maxDepth } = options;
  const seed = random.below(1e6);
  const isDepthFree = objective === 'area' && maxDepth === undefined;
  if (kind === 'method' || !from)
    return { seed, work: Infinity, depth: maxDepth ?? Infinity, goal: isDepthFree ? 'area' : 'depth' };
  const isReduction = ['reduce-depth', 'shorten'].includes(step.pass);
  const depth = maxDepth ?? (isReduction ? Math.max(0, from.depth - 1) : isDepthFree ? Infinity : from.depth);
  if (kind === 'control') return { seed, depth };
  const ends = Object.entries(step.settings).some(([name, value]) => parameters[name]?.endsPass && value !== Infinity);
  return { seed, depth, work: ends ? Infinity : DEFAULT_WORK.least + DEFAULT_WORK.perCell * from.cells };
}
