import { netlistSize } from '../network/netlist.ts';
import { encodePatches } from '../network/patch-bytes.ts';
import { Random } from '../support/random.ts';
import { advanced, type Candidate } from './candidate.ts';
import type { Lineage } from './lineage.ts';
import { passEntry } from './passes.ts';
import type { PassStatistics, Stage } from './run.ts';
import { settingsOf, type Step, stepText } from './script.ts';
import type { Problem, Task, TaskResult } from './tasks.ts';

/** What a script has made. */
export interface ScriptResult {
  /** Each follows from the one before. They end early where a method could not finish. */
  candidates: Candidate[];
  work: number;
}

interface Limits {
  deadline?: number;
  /** A method's AIG with more gates than this is not mapped. */
  mostGates?: number;
  /** Whether a netlist on the way is worth the rest of the script. */
  goesOn?: (candidate: Candidate) => boolean;
}

/** Runs scripts whose steps all set `work`, `depth` and `seed`, and keeps the statistics of their passes. */
export class ScriptRunner {
  /** Where the tasks go. */
  runTask: (task: Task) => Promise<TaskResult>;
  /** What each pass has done so far. */
  statistics: PassStatistics[] = [];
  private readonly problem: Problem;
  private readonly lineage: Lineage | undefined;

  constructor(problem: Problem, runTask: (task: Task) => Promise<TaskResult>, lineage?: Lineage) {
    this.problem = problem;
    this.lineage = lineage;
    this.runTask = runTask;
  }

  async run(script: readonly Step[], from: Candidate | undefined, limits: Limits = {}): Promise<ScriptResult> {
    const outcome: ScriptResult = { candidates: [], work: 0 };
    for (const steps of blocksOf(script)) {
      const { candidate, patches, work } =
        from && steps[0].pass === 'partition'
          ? await this.runInParts(steps, from, limits)
          : await this.runWhole(steps[0], from, limits);
      outcome.work += work;
      if (!candidate) break;
      if (from) this.lineage?.record(from, candidate, patches);
      outcome.candidates.push((from = candidate));
      if (limits.goesOn?.(candidate) === false) break;
    }
    return outcome;
  }

  private async runWhole(step: Step, from: Candidate | undefined, limits: Limits): Promise<Made> {
    const { fabric, delays } = this.problem;
    const { netlist, built, hardRows, patches, work } = await this.runStep(
      { step, netlist: from?.netlist, hardRows: from?.hardRows },
      limits,
    );
    if (!netlist) return { work };
    const origin = from ?? { method: step.pass, stages: [built as Stage], script: [], delays };
    const name = from ? stageOf(step) : 'mapping';
    return {
      work,
      patches,
      candidate: { ...advanced(origin, name, fabric.cell, netlist, [stepText(step)]), hardRows },
    };
  }

  /** The parts do not touch each other, so their gains add up. */
  private async runInParts(steps: Step[], from: Candidate, limits: Limits): Promise<Made> {
    const { Partition } = await import('../search/partition.ts');
    const { parts, depth, seed } = settingsOf(steps[0]) as Record<string, number>;
    const inner = steps.slice(1).filter(({ pass }) => pass !== 'merge');
    const partition = new Partition(from.netlist, parts, depth, from.delays, new Random(seed));
    let work = partition.work;
    const results = await Promise.all(
      partition.parts.map(async ({ netlist, depth, delays }, index) => {
        const share = netlist.cells.length / from.netlist.cells.length;
        const patches: Uint8Array[] = [];
        let hardRows: Task['hardRows'];
        for (const { pass, settings } of inner) {
          const own = { ...settings, depth, work: share * Number(settings.work), seed: Number(settings.seed) + index };
          const result = await this.runStep(
            { step: { pass, settings: own }, netlist, hardRows, part: { delays } },
            limits,
          );
          netlist = result.netlist ?? netlist;
          patches.push(result.patches);
          hardRows = result.hardRows;
          work += Math.round(result.work);
        }
        return { netlist, patches: Buffer.concat(patches) };
      }),
    );
    const name = inner.length > 0 ? stageOf(inner[0]) : 'partition';
    const script = [...[steps[0], ...inner].map(stepText), 'merge'];
    const merged = partition.merge(results);
    return { work, patches: encodePatches([merged]), candidate: advanced(from, name, 'lut', merged.netlist, script) };
  }

  private async runStep(task: Omit<Task, 'deadline' | 'mostGates'>, limits: Limits): Promise<TaskResult> {
    const { deadline = Infinity, mostGates = Infinity } = limits;
    const result = await this.runTask({ ...task, deadline, mostGates });
    const { pass } = task.step;
    const { delays } = task.part ?? this.problem;
    const saved =
      task.netlist && result.netlist
        ? netlistSize(task.netlist, delays).cells - netlistSize(result.netlist, delays).cells
        : 0;
    const run = {
      pass,
      runs: 1,
      work: Math.round(result.work),
      seconds: result.seconds,
      saved,
      counts: result.statistics,
    };
    this.statistics = totalled([...this.statistics, run]);
    return result;
  }
}

/** Adds up the entries that belong to the same pass. */
export function totalled(entries: readonly PassStatistics[]): PassStatistics[] {
  const totals = new Map<string, PassStatistics>();
  for (const { pass, runs, work, seconds, saved, counts } of entries) {
    const total = totals.get(pass) ?? { pass, runs: 0, work: 0, seconds: 0, saved: 0, counts: {} };
    totals.set(pass, total);
    total.runs += runs;
    total.work += work;
    total.seconds = Math.round(1000 * (total.seconds + seconds)) / 1000;
    total.saved += saved;
    for (const [name, count] of Object.entries(counts)) total.counts[name] = (total.counts[name] ?? 0) + count;
  }
  return [...totals.values()];
}

interface Made {
  candidate?: Candidate;
  patches?: Uint8Array;
  work: number;
}

/** Each step by itself, but those from `partition` to `merge` together. */
export function blocksOf(script: readonly Step[]): Step[][] {
  const blocks: Step[][] = [];
  for (const step of script) {
    const last = blocks.at(-1);
    if (last?.[0].pass === 'partition' && last.at(-1)?.pass !== 'merge') last.push(step);
    else blocks.push([step]);
  }
  return blocks;
}

function stageOf({ pass }: Step): string {
  const entry = passEntry(pass);
  return 'stage' in entry ? entry.stage : pass;
}
