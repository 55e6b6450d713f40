import { type Candidate, Front } from './candidate.ts';
import type { RunClock } from './clock.ts';
import { METHODS } from './methods.ts';
import { type MapOptions, searches } from './options.ts';
import { localPool, type PoolFactory } from './pool.ts';
import { mapOnce } from './quick.ts';
import { type Problem, TaskRunner } from './tasks.ts';
import { Ancestries } from './ancestry.ts';
import { offerDedicatedMuxes } from './vendor-cells.ts';

/** The portfolio does not map a start that is so many times larger than the circuit itself. */
const MOST_GROWTH = 4;
/** On a larger netlist, repeating the first mapping's method would take much of the search. */
const MOST_REMAPPED_CELLS = 2000;

interface Host {
  clock: RunClock;
  signal: AbortSignal | undefined;
  threads: PoolFactory | undefined;
}

/** What a run has found, none of it proved yet. */
interface Findings {
  front: Front;
  /** Ancestors of the front's best, and at last that one. */
  ancestry: Candidate[];
  /** The best of the first mapping. */
  first: Candidate;
  /** Netlists that no walk has touched. */
  starts: Candidate[];
  /** What a run that ends with a candidate says about its search. */
  recordOf: (candidate: Candidate) => { moves: number };
  warnings: string[];
}

/** All of a run but its proof. */
export async function explore(problem: Problem, options: MapOptions, host: Host): Promise<Findings> {
  const { fabric } = problem;
  const found = await mapAndSearch(problem, options, host);
  if (fabric.muxes?.length) await offerDedicatedMuxes(found.front, found.starts, fabric);
  const { best } = found.front;
  return { ...found, ancestry: [...found.ancestry.filter(({ netlist }) => netlist !== best.netlist), best] };
}

async function mapAndSearch(problem: Problem, options: MapOptions, host: Host): Promise<Findings> {
  const { clock, signal, threads } = host;
  const { specification, fabric } = problem;
  const front = new Front(options);
  const runner = new TaskRunner(problem, () => {
    clock.pulse();
    return signal?.aborted ?? false;
  });
  const { starts, warnings } = await mapOnce(runner, problem, options, front);
  const first = front.best;
  if (!searches(options)) return { front, ancestry: [first], first, starts, recordOf: () => ({ moves: 0 }), warnings };

  clock.report('search', 0, first);
  const pool = (await threads?.(problem, signal)) ?? localPool((task) => runner.run(task));
  try {
    const { searchPortfolio } = await import('./portfolio.ts');
    const repeated = first.cells > MOST_REMAPPED_CELLS ? starts.at(-1)?.method : undefined;
    const isAuto = options.method === 'auto';
    const settings = {
      options,
      fabric,
      methods: isAuto ? METHODS.map(({ name }) => name).filter((name) => name !== repeated) : [starts[0].method],
      deadline: clock.deadline,
      mostGates: isAuto ? MOST_GROWTH * specification.aig.andCount : Infinity,
      listed: (await runner.loadSearch()).rows !== undefined,
    };
    const ancestries = new Ancestries();
    const onResult = (fraction: number, candidates: Candidate[], origin: Candidate | undefined): void => {
      ancestries.record(origin ? [origin, ...candidates] : candidates);
      if (fabric.muxes?.length && candidates.length > 1) starts.push(candidates[0]);
      clock.report('search', fraction, front.best);
    };
    const moves = await searchPortfolio(settings, front, pool, { signal, onResult });
    return { front, ancestry: ancestries.leadingTo(front.best), first, starts, recordOf: () => ({ moves }), warnings };
  } finally {
    pool.close();
  }
}
