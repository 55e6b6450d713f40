import type { Fabric } from '../fabric/fabric.ts';
import { aigDepth } from '../network/aig.ts';
import { fullySpecified, type Specification } from '../network/circuit.ts';
import { netlistToAig, restated } from '../network/convert.ts';
import type { MethodContext } from '../network/method.ts';
import { type DelayModel, type Netlist, netlistSize } from '../network/netlist.ts';
import { encodePatches } from '../network/patch-bytes.ts';
import type { Vectors } from '../network/simulate.ts';
import type { CareSet } from '../search/rows.ts';
import { Budget } from '../support/budget.ts';
import { attempt } from '../support/errors.ts';
import { Random } from '../support/random.ts';
import { methodNamed } from './methods.ts';
import { depthAim, type PassContext } from './pass.ts';
import { passEntry } from './passes.ts';
import { type Realization, realize } from './realize.ts';
import type { Stage } from './run.ts';
import { settingsOf, type Step } from './script.ts';

/** What every task of a run shares. */
export interface Problem {
  specification: Specification;
  fabric: Fabric;
  /** Where there is one, every depth is measured by it. */
  delays?: DelayModel;
}

/** One pass on one netlist. It is plain data, and its result depends on nothing else, so any thread may do it. */
export interface Task {
  /** It sets `work`, `depth` and `seed`. */
  step: Step;
  /** A method needs none, and takes the logic of the specification. */
  netlist?: Netlist;
  hardRows?: Vectors;
  /** Where the netlist is a part of a larger one, it is its own specification, and has delays of its own. */
  part?: { delays: DelayModel };
  deadline: number;
  /** A method's AIG with more gates than this is not worth mapping. */
  mostGates: number;
}

export interface TaskResult {
  /** None where a method could not finish. */
  netlist?: Netlist;
  /** Of a method: what it built, before that was mapped. */
  built?: Stage;
  hardRows?: Vectors;
  /** Encoded. They lead from the task's netlist, if it has one, to this one. */
  patches: Uint8Array;
  work: number;
  seconds: number;
  statistics: Record<string, number>;
}

interface MethodSettings extends Realization {
  goal: MethodContext['goal'];
  variant: number;
  build: number;
}

/** Does the tasks of one problem on this thread. */
export class TaskRunner {
  private readonly problem: Problem;
  private readonly cancelled: () => boolean;
  private cares: CareSet | undefined;

  constructor(problem: Problem, cancelled: () => boolean) {
    this.problem = problem;
    this.cancelled = cancelled;
  }

  /** Of the whole circuit, or of a part. Quick mode does without it, and without the time to load it. */
  async careSet(part?: Netlist): Promise<CareSet> {
    const { CareSet } = await import('../search/rows.ts');
    return part ? CareSet.everywhere(part) : (this.cares ??= CareSet.of(this.problem.specification));
  }

  async run(task: Task): Promise<TaskResult> {
    const began = Date.now();
    const { fabric, specification } = this.problem;
    const { step, netlist, deadline } = task;
    const part = task.part && netlist;
    const settings = settingsOf(step) as Record<string, number>;
    const statistics: TaskResult['statistics'] = {};
    const context: PassContext = {
      fabric,
      lutSize: fabric.lutSize,
      maxDepth: settings.depth,
      delays: (task.part ?? this.problem).delays,
      budget: new Budget({ work: settings.work, deadline, cancelled: this.cancelled }),
      random: new Random(settings.seed),
      specification: () => (part ? fullySpecified(netlistToAig(part)) : specification),
      careSet: () => this.careSet(part),
      hardRows: { inputs: task.hardRows },
      patches: [],
      count: (name, amount) => (statistics[name] = (statistics[name] ?? 0) + amount),
    };
    const pass = passEntry(step.pass);
    const isIdle = context.budget.exhausted || netlist?.cells.length === 0;
    const made =
      pass.kind === 'pass' && netlist
        ? { netlist: isIdle ? netlist : await pass.run(netlist, context, settings) }
        : await runMethod(task, context);
    const { hardRows, budget } = context;
    const patches = encodePatches(context.patches, netlist && made.netlist);
    const seconds = (Date.now() - began) / 1000;
    return { ...made, hardRows: hardRows.inputs, patches, work: budget.spent, seconds, statistics };
  }
}

/** Given a netlist, the method works from its logic, and not from that of the file. */
async function runMethod(task: Task, context: PassContext): Promise<Pick<TaskResult, 'netlist' | 'built'>> {
  const { step, netlist, mostGates } = task;
  const { lutSize, budget, random, delays } = context;
  const settings = settingsOf(step) as object as MethodSettings;
  const { goal, variant, build } = settings;
  const method = await methodNamed(step.pass).load();
  const specification = netlist ? restated(context.specification(), netlist) : context.specification();
  const logic = attempt(() =>
    method(specification, {
      ...depthAim(context.maxDepth),
      lutSize,
      goal,
      variant,
      budget: budget.part(build),
      random,
    }),
  );
  if (!logic || ('aig' in logic && logic.aig.andCount > mostGates)) return {};
  const built: Stage =
    'aig' in logic
      ? { name: step.pass, unit: 'and', cells: logic.aig.andCount, depth: aigDepth(logic) }
      : { name: step.pass, unit: 'lut', ...netlistSize(logic, delays) };
  return { netlist: await realize(logic, context, settings), built };
}
