import type { Encoding } from '../design/encodings.ts';
import { hasFreeValues } from '../design/machine.ts';
import { InputError } from '../support/errors.ts';
import type { DesignFlow } from './design-flow.ts';
import { DESIGN_PASSES, type DesignPassName } from './design-passes.ts';
import { type MapOptions, type Objective, searches } from './options.ts';
import type { Settings } from './pass.ts';
import { chooseCodes, choosePlan } from './plan-search.ts';
import { retime } from './retiming.ts';
import type { Stage } from './run.ts';
import { saveCells } from './save-cells.ts';
import { parseScript, passEntry, settingsOf, type Step, stepText } from './script.ts';
import { totalled } from './script-runner.ts';
import { keepSteady, shortenPaths } from './shortening.ts';
import { speedUp } from './speed-up.ts';

const ACTIONS: Record<DesignPassName, (flow: DesignFlow, settings: Settings) => void | Promise<void>> = {
  'choose-codes': (flow, { share }) => chooseCodes(flow, flow.allowance(Number(share))),
  'choose-plan': (flow, { share }) => choosePlan(flow, flow.allowance(Number(share))),
  'speed-up': (flow, { share, tries, plans }) =>
    speedUp(flow, flow.allowance(Number(share)), { tries: Number(tries), plans: Number(plans) }),
  'save-cells': (flow, { share, slower }) => saveCells(flow, flow.allowance(Number(share)), Number(slower)),
  // The flow has looked for this step before its first mapping.
  'use-states': () => undefined,
  recode: (flow, { register, codes }) => flow.recode(String(register), codes as Encoding),
  plan: (flow, settings) => flow.plan(settings),
  retime: (flow, { moves, tries }) => retime(flow, moves as number | undefined, Number(tries)),
  'shorten-paths': (flow, { moves }) => shortenPaths(flow, moves as number | undefined),
  'keep-steady': keepSteady,
  constrain: (flow, { change }) => flow.constrain(Number(change)),
  'dedicated-muxes': (flow, { goal }) => flow.addDedicatedMuxes(goal as 'area' | 'depth' | undefined),
  finish: (flow) => flow.finish(),
};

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
function stepsOf({ goal }: DesignFlow, options: MapOptions): Step[] {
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
export async function runDesignScript(flow: DesignFlow, afterStep: () => Promise<void>): Promise<Stage[]> {
  const { options, host } = flow;
  const stages: Stage[] = [];
  const reached = (name: string): void => {
    const { cells, depth } = flow.best;
    const last = stages.at(-1);
    if (last?.cells !== cells || last.depth !== depth) stages.push({ name, unit: 'lut', cells, depth });
    host.clock.report('search', flow.progress, flow.best);
  };
  const report = (fraction: number): void => host.clock.report('search', fraction, flow.best);
  reached('mapping');
  const steps = stepsOf(flow, options);
  flow.totalShare = steps.reduce((sum, step) => sum + Number(settingsOf(step).share ?? 0), 0);
  if (options.script !== undefined || options.method !== 'auto') {
    // The user has said how the design is to be mapped, so nothing else competes.
    await flow.replace(() => flow.givenLogic ?? flow.first);
  }
  await afterStep();
  if (options.script === undefined) {
    const { best, deadline } = flow;
    const mapAgain = (): ReturnType<DesignFlow['onLogic']> =>
      flow.onLogic(best, 0, { isFromLogic: options.method === 'auto', deadline, report });
    const isSmall = best.lowered.specification.aig.andCount <= MOST_GATES_FOR_METHODS;
    if (options.method !== 'auto') await flow.replace(mapAgain);
    else if (!searches(options) && isSmall && hasFreeValues(flow.choiceOf(best).coded.prepared.machine))
      await mapAgain();
    reached('search');
  }
  for (const [index, group] of groupsOf(steps).entries()) {
    const [step] = group;
    const pass = DESIGN_PASSES.find(({ name }) => name === step.pass);
    const isCutShort = index > 0 && (host.signal?.aborted || Date.now() >= flow.deadline);
    if (isCutShort && step.pass !== 'finish') continue;
    if (!pass) {
      const goesOn = index > 0 && step.pass !== 'given' && passEntry(step.pass).kind !== 'method';
      const script = [...(goesOn ? ['given'] : []), ...group.map(stepText)].join('; ');
      const work = { script, isFromLogic: goesOn || step.pass === 'given', deadline: flow.deadline, report };
      await flow.replace(() => flow.onLogic(flow.best, flow.change, work));
    } else {
      const [began, { cells }] = [Date.now(), flow.best];
      try {
        await ACTIONS[pass.name](flow, settingsOf(step));
      } catch (error) {
        throw error instanceof InputError ? new InputError(`the step '${stepText(step)}': ${error.message}`) : error;
      }
      const figures = { runs: 1, work: 0, seconds: (Date.now() - began) / 1000, saved: cells - flow.best.cells };
      flow.passes = totalled([...flow.passes, { pass: pass.name, ...figures, counts: {} }]);
    }
    reached(pass?.stage ?? 'search');
    if (step.pass !== 'finish') await afterStep();
  }
  return stages;
}
