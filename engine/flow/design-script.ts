import { hasFreeValues } from '../design/machine.ts';
import { InputError } from '../support/errors.ts';
import type { DesignFlow } from './design-flow.ts';
import { onLogic } from './logic-steps.ts';
import { type Objective, searches } from './options.ts';
import type { Settings } from './pass.ts';
import { passEntry } from './passes.ts';
import { parseScript, settingsOf, type Step, stepText } from './script.ts';
import { totalled } from './script-runner.ts';

const FOR_SPEED =
  'choose-codes share=0.1; choose-plan share=0.2; keep-steady; speed-up share=1 tries=6 plans=6; save-cells share=0.6; ' +
  'speed-up share=0.6 tries=6; save-cells share=0.3';

/** The search, by the objective or for a run that has a clock or a depth to meet. */
const DESIGN_SCRIPTS: Record<Objective | 'bound', string> = {
  area: 'choose-codes; choose-plan; keep-steady; save-cells slower=0.15; speed-up; save-cells slower=0.15',
  balanced:
    'choose-codes share=0.15; choose-plan share=0.25; keep-steady; speed-up share=0.6; save-cells share=0.7; speed-up tries=0; ' +
    'save-cells share=0.3',
  speed: FOR_SPEED,
  depth: FOR_SPEED,
  bound: FOR_SPEED,
};

/** Up to so many gates, quick mode spends the source's don't cares with the method that suits the logic's shape. */
const MOST_GATES_FOR_METHODS = 4000;

const isOnDesign = ({ pass }: Step): boolean => passEntry(pass).kind === 'design';

/** The steps of a run. A script that does not end with `finish` gets the dedicated multiplexers and that. */
function stepsOf({ goal, options }: DesignFlow): Step[] {
  const search = searches(options) && options.method === 'auto';
  const text = options.script ?? (search ? DESIGN_SCRIPTS[goal.bound === undefined ? options.objective : 'bound'] : '');
  const steps = text ? parseScript(text, goal.fabric) : [];
  return steps.at(-1)?.pass === 'finish' ? steps : [...steps, ...parseScript('dedicated-muxes; finish', goal.fabric)];
}

/** Each pass on the design by itself, and the methods and passes between two of those together. */
function groupsOf(steps: readonly Step[]): Step[][] {
  const groups: Step[][] = [];
  for (const step of steps) {
    const last = groups.at(-1);
    if (last && !isOnDesign(last[0]) && !isOnDesign(step)) last.push(step);
    else groups.push([step]);
  }
  return groups;
}

/** Runs the user's script on a design, or else the one for the objective. `afterStep` is called between two steps. */
export async function runDesignScript(flow: DesignFlow, afterStep: () => Promise<void>): Promise<void> {
  const { options } = flow;
  flow.reach('mapping');
  if (options.script !== undefined || options.method !== 'auto') {
    // The user has said how the design is to be mapped, so nothing else competes.
    await flow.replace(() => flow.givenLogic ?? flow.first);
  }
  await afterStep();
  if (options.script === undefined) {
    const { best } = flow;
    const mapAgain = (): ReturnType<typeof onLogic> =>
      onLogic(flow, best, 0, { isFromLogic: options.method === 'auto', ...limitsOf(flow) });
    const isSmall = best.lowered.specification.aig.andCount <= MOST_GATES_FOR_METHODS;
    if (options.method !== 'auto') await flow.replace(mapAgain);
    else if (!searches(options) && isSmall && hasFreeValues(flow.choiceOf(best).coded.prepared.machine))
      await mapAgain();
    flow.reach('search');
  }
  await runSteps(flow, stepsOf(flow), afterStep);
}

/** Runs some steps, whose searches divide the run's effort or time by their shares. */
export async function runSteps(
  flow: DesignFlow,
  steps: readonly Step[],
  afterStep?: () => Promise<void>,
): Promise<void> {
  flow.totalShare = steps.reduce((sum, step) => sum + Number(settingsOf(step).share ?? 0), 0);
  for (const [index, group] of groupsOf(steps).entries()) {
    const [step] = group;
    const pass = passEntry(step.pass);
    const isCutShort = index > 0 && (flow.host.signal?.aborted || Date.now() >= flow.deadline);
    if (isCutShort && step.pass !== 'finish') continue;
    if (pass.kind !== 'design') {
      const goesOn = index > 0 && step.pass !== 'given' && pass.kind !== 'method';
      const script = [...(goesOn ? ['given'] : []), ...group.map(stepText)].join('; ');
      const work = { script, isFromLogic: goesOn || step.pass === 'given', ...limitsOf(flow) };
      await flow.replace(() => onLogic(flow, flow.best, flow.change, work));
    } else {
      const [began, { cells }] = [Date.now(), flow.best];
      try {
        const run: (flow: DesignFlow, settings: Settings) => unknown = await pass.load();
        await run(flow, settingsOf(step));
      } catch (error) {
        throw error instanceof InputError ? new InputError(`the step '${stepText(step)}': ${error.message}`) : error;
      }
      const figures = { runs: 1, work: 0, seconds: (Date.now() - began) / 1000, saved: cells - flow.best.cells };
      flow.passes = totalled([...flow.passes, { pass: pass.name, ...figures, counts: {} }]);
    }
    flow.reach(pass.kind === 'design' ? pass.stage : 'search');
    if (step.pass !== 'finish') await afterStep?.();
  }
}

function limitsOf(flow: DesignFlow): { deadline: number; report: (fraction: number) => void } {
  return { deadline: flow.deadline, report: (fraction) => flow.host.clock.report('search', fraction, flow.best) };
}
