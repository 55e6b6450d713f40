import { hasDontCares } from '../network/circuit.ts';
import { tidyLuts } from '../network/lut-builder.ts';
import type { Netlist } from '../network/netlist.ts';
import type { MappingRecord } from '../reuse/record.ts';
import { InputError } from '../support/errors.ts';
import { advanced, type Candidate, LogicFront } from './candidate.ts';
import type { RunClock } from './clock.ts';
import type { Lineage } from './lineage.ts';
import { METHODS } from './methods.ts';
import { type MapOptions, searches } from './options.ts';
import { localPool, type PoolFactory } from './pool.ts';
import { FALLBACK_METHOD, mapOnce } from './quick.ts';
import type { SearchRecord } from './run.ts';
import type { RunProver } from './run-prover.ts';
import { passEntry } from './passes.ts';
import { parseScript } from './script.ts';
import { ScriptRunner } from './script-runner.ts';
import { type Problem, TaskRunner } from './tasks.ts';
import { deadlineBeforeMuxes, offerDedicatedMuxes } from './vendor-cells.ts';

/** The search does not map a start that is so many times larger than the circuit itself. */
const MOST_GROWTH = 4;
/** On a larger netlist, repeating the first mapping's method would take much of the search. */
const MOST_REMAPPED_CELLS = 2000;

export interface RunHost {
  clock: RunClock;
  signal: AbortSignal | undefined;
  threads: PoolFactory | undefined;
  /** What to go on from. */
  earlier?: MappingRecord;
  /** Where the passes' patches go, in a run that is to be proved. */
  lineage?: Lineage;
}

/** For a run that explores several times. */
export interface Exploring {
  /** This search's work at a fixed effort, and the work without a gain after which it ends sooner. */
  work?: number;
  patience?: number;
  /** Its own end against the clock. */
  deadline?: number;
  /** With a given netlist: whether to do without the first mapping, and without any start from a method. */
  skips?: 'first mapping' | 'methods';
  /** Whether it is too short to be worth other threads. */
  isLocal?: boolean;
}

interface Host extends RunHost, Exploring {
  /** What will prove the result. A search against the clock leaves it time. */
  prover?: RunProver;
}

/** What a run has found. */
interface Findings {
  front: LogicFront;
  /** The best of the first mapping. */
  first: Candidate;
  /** What a run that ends with a candidate says about its search. */
  recordOf: (candidate: Candidate) => SearchRecord;
  warnings: string[];
}

/**
 * All of a run but its proof. `given` is a right netlist for the fabric. It is one more start, and unless a script
 * says what to do, the result is no worse than it.
 */
export async function explore(problem: Problem, options: MapOptions, host: Host, given?: Netlist): Promise<Findings> {
  const exploration = new Exploration(problem, options, host, given);
  await (options.script === undefined ? exploration.mapAndSearch() : exploration.runScript(options.script));
  return exploration.finish();
}

class Exploration {
  private readonly problem: Problem;
  private readonly options: MapOptions;
  private readonly host: Host;
  private readonly given: Netlist | undefined;
  private readonly tasks: TaskRunner;
  private readonly runner: ScriptRunner;
  private readonly warnings: string[] = [];
  /** Netlists that no local search has touched. */
  private readonly starts: Candidate[] = [];
  private front: LogicFront;
  private first: Candidate | undefined;
  private isOptimal: (candidate: Candidate) => boolean = ({ cells }) => cells === 0;

  constructor(problem: Problem, options: MapOptions, host: Host, given: Netlist | undefined) {
    this.problem = problem;
    this.options = options;
    this.host = host;
    this.given = given;
    this.front = new LogicFront(options);
    this.tasks = new TaskRunner(problem, () => {
      host.clock.pulse();
      return host.signal?.aborted ?? false;
    });
    this.runner = new ScriptRunner(problem, (task) => this.tasks.run(task), host.lineage);
  }

  async mapAndSearch(): Promise<void> {
    await this.mapFirst();
    if (searches(this.options)) await this.withPool((threads) => this.search(threads));
    // As it came, it may use cells that the passes turn into LUTs.
    if (this.given) this.front.offer(this.candidateOf(this.given));
  }

  async runScript(text: string): Promise<void> {
    const { runUserScript } = await import('./user-script.ts');
    const { options, given, host } = this;
    const script = parseScript(text, this.problem.fabric);
    const onDesign = script.find(({ pass }) => passEntry(pass).kind === 'design');
    if (onDesign) {
      throw new InputError(
        `the pass ${onDesign.pass} needs a design with flip-flops, and an output format that has the vendor's cells`,
      );
    }
    const isFromGiven = script[0].pass === 'given';
    if (isFromGiven && !given)
      throw new InputError('the script begins with `given`, but the input is no mapped netlist');
    const last = await this.withPool(() =>
      runUserScript(script, options, this.runner, {
        deadlineAfter: (current) =>
          Math.min(host.deadline ?? host.clock.deadline, (current && host.prover?.deadlineAfter(current)) ?? Infinity),
        signal: host.signal,
        firstMapping: async () => (isFromGiven && given ? this.tidied(given) : this.mapFirst()),
        warn: (message) => this.warnings.push(message),
        onStep: async (progress, made, origin) => {
          this.first ??= origin ?? made;
          host.clock.report('script', progress, made);
          if (progress < 1) await host.prover?.keepUp(progress, made, [made]);
        },
      }),
    );
    this.front = new LogicFront(options, [last]);
    this.starts.length = 0;
  }

  async finish(): Promise<Findings> {
    const { front, problem, runner, warnings, host } = this;
    const searched = front.best;
    if (problem.fabric.muxes?.length) {
      // Against the clock, the netlist without them is what the run keeps if the time runs out.
      if (this.options.time !== undefined) await host.prover?.prove(searched);
      await offerDedicatedMuxes(front, this.starts, problem.fabric, { ...host, deadline: host.clock.deadline });
    }
    const passes = runner.statistics;
    const moves = passes.reduce((sum, { counts }) => sum + (counts.moves ?? 0), 0);
    return {
      front,
      first: this.first ?? searched,
      recordOf: (candidate) => ({
        script: candidate.script.join('; '),
        optimal: this.isOptimal(candidate),
        passes,
        moves,
      }),
      warnings,
    };
  }

  private async mapFirst(): Promise<Candidate> {
    const { front, problem, options, given } = this;
    const own = given && problem.fabric.cell === 'lut' ? this.tidied(given) : undefined;
    // Of equal netlists the first stays, and an earlier run's should.
    if (own && this.host.earlier) front.offer(own);
    if (!own || !this.host.skips) {
      const { starts, warnings } = await mapOnce(this.runner, problem, options, front);
      this.starts.push(...starts);
      this.warnings.push(...warnings);
    }
    if (own) {
      front.offer(own);
      this.starts.push(own);
    }
    return (this.first = front.best);
  }

  private candidateOf(given: Netlist): Candidate {
    const { fabric, delays } = this.problem;
    return advanced({ method: 'given', stages: [], script: [], delays }, 'given', fabric.cell, given, ['given']);
  }

  private tidied(given: Netlist): Candidate {
    const tidy = this.candidateOf(tidyLuts(given));
    this.host.lineage?.record(this.candidateOf(given), tidy);
    return tidy;
  }

  private async search(threads: number): Promise<void> {
    const { search } = await import('./search.ts');
    const { OptimalityProver } = await import('./optimality.ts');
    const { problem, options, front, starts } = this;
    const { specification, fabric } = problem;
    const { clock, signal, work, patience, deadline = clock.deadline, skips, prover } = this.host;
    clock.report('search', 0, front.best);
    const careSet = await this.tasks.careSet();
    const optimality = new OptimalityProver(problem, careSet, options);
    this.isOptimal = (candidate) => optimality.proves(candidate);
    const isAuto = options.method === 'auto';
    // Where the first mapping did without the file's own structure, that is far larger than another start.
    const isSkipped = (name: string): boolean =>
      starts.some(({ method }) => method === name)
        ? front.best.cells > MOST_REMAPPED_CELLS
        : name === FALLBACK_METHOD && !this.given;
    const suited = METHODS.filter(({ isArithmetic }) => !isArithmetic || !skips);
    const named = isAuto ? suited.map(({ name }) => name).filter((name) => !isSkipped(name)) : [starts[0].method];
    const methods = named.filter((name) => name !== 'given' && !(this.given && skips === 'methods'));
    const facts = { isListed: careSet.listed !== undefined, hasDontCares: hasDontCares(specification) };
    await search({ options, fabric, methods, starts: [...starts], ...facts }, front, {
      runner: this.runner,
      threads,
      work,
      patience,
      deadline: deadlineBeforeMuxes(deadline, fabric, front.best.cells),
      mostGates: isAuto ? MOST_GROWTH * specification.aig.andCount : Infinity,
      isOver: () =>
        !!signal?.aborted || front.best.cells === 0 || (options.time === undefined && optimality.proves(front.best)),
      prover,
      onOutcome: (progress, candidates, origin) => {
        if (fabric.muxes?.length && !origin) starts.push(...candidates.slice(0, 1));
        clock.report('search', progress, front.best);
      },
    });
  }

  /** Sends the tasks to the host's threads, if it has any, for as long as `work` takes. */
  private async withPool<T>(work: (threads: number) => Promise<T>): Promise<T> {
    const { threads, signal, isLocal } = this.host;
    const pool = (!isLocal && (await threads?.(this.problem, signal))) || localPool((task) => this.tasks.run(task));
    this.runner.runTask = (task) => pool.run(task);
    try {
      return await work(pool.size);
    } finally {
      pool.close();
    }
  }
}
