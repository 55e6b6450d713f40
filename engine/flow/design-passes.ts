import { ENCODINGS } from '../design/encodings.ts';
import type { Parameter, Settings } from './pass.ts';

/** A step on a whole design. It changes the best design or searches for a better one. */
interface DesignPass {
  name: string;
  summary: string;
  /** Its name among a run's stages. */
  stage: string;
  parameters: Record<string, Parameter>;
  /** Loads its code, so that the table of passes is light. That takes the run's `DesignFlow`. */
  load: () => Promise<(flow: never, settings: Settings) => void | Promise<void>>;
}

const share = (value: number): Parameter => ({
  default: value,
  most: 1,
  isFraction: true,
  help: 'its share of the effort or the time',
});
const threshold = (what: string): Parameter => ({ help: `${what} (default: the family's)` });
const MOVE_TRIES = { default: 3, least: 1, help: 'the most signals in a row to try in vain a cycle ahead' };

/** The first four search, and record the steps that led to their result. The others do exactly what they are told. */
export const DESIGN_PASSES = [
  {
    name: 'choose-codes',
    summary: 'Tries each state machine as one-hot and with searched codes, and keeps what costs less',
    stage: 'state codes',
    parameters: { share: share(0.2) },
    load: async () => (await import('./plan-search.ts')).chooseCodes,
  },
  {
    name: 'choose-plan',
    summary: 'Tries other carry chains and control pins, and keeps what costs less',
    stage: 'carry chains and control pins',
    parameters: { share: share(0.2) },
    load: async () => (await import('./plan-search.ts')).choosePlan,
  },
  {
    name: 'speed-up',
    summary: 'Retimes the design and shortens its critical paths, for as long as that pays',
    stage: 'shorter paths',
    parameters: {
      share: share(0.4),
      tries: { default: MOVE_TRIES.default, help: `${MOVE_TRIES.help}; with 0 it only shortens` },
      plans: { default: 0, help: 'the most other plans to try for the chains and control pins on those paths' },
    },
    load: async () => (await import('./speed-up.ts')).speedUp,
  },
  {
    name: 'save-cells',
    summary: 'Searches the logic for fewer cells within the clock period',
    stage: 'search',
    parameters: {
      share: share(0.4),
      slower: { default: 0, most: 100, isFraction: true, help: 'the share by which the period may grow' },
    },
    load: async () => (await import('./save-cells.ts')).saveCells,
  },
  {
    name: 'use-states',
    summary: "Makes the states that never occur don't cares, from the first mapping on",
    stage: 'state codes',
    parameters: { scale: { default: 1, least: 1, help: 'multiplies the work of finding them' } },
    // The flow looks for this step before its first mapping.
    load: async () => () => undefined,
  },
  {
    name: 'recode',
    summary: 'Gives a state machine other codes, and maps the design afresh',
    stage: 'state codes',
    parameters: {
      register: { isRequired: true, pattern: /./, help: "the register's name" },
      codes: { default: 'one-hot', choices: ENCODINGS, help: 'its new codes' },
    },
    load: async () => (await import('./plan-search.ts')).recode,
  },
  {
    name: 'plan',
    summary: 'Says which adders get carry chains and which controls get pins, and maps the design afresh',
    stage: 'carry chains and control pins',
    parameters: {
      chain: threshold('adders of up to so many bits become LUTs'),
      enable: threshold('an enable of up to so many flip-flops becomes logic'),
      reset: threshold('the same for a synchronous reset'),
      flip: {
        pattern: /^\d+(,\d+)*$/,
        help: 'the decisions on adders and controls that go the other way, by number, as in 0,7',
      },
      slack: { most: 99, help: 'the steps by which the period is longer than the least (default: the best)' },
    },
    load: async () => (await import('./plan-search.ts')).plan,
  },
  {
    name: 'retime',
    summary: 'Moves and copies flip-flops, for the clock or for fewer cells',
    stage: 'retiming',
    parameters: {
      moves: { least: 1, help: 'the moves to make (default: those up to the best design)' },
      tries: MOVE_TRIES,
    },
    load: async () => (await import('./retiming.ts')).retime,
  },
  {
    name: 'shorten-paths',
    summary: 'Decomposes LUTs for their late inputs and folds late controls into logic, where most critical paths meet',
    stage: 'shorter paths',
    parameters: { moves: { least: 1, help: 'the moves to make (default: those that pay)' } },
    load: async () => (await import('./shortening.ts')).shortenPaths,
  },
  {
    name: 'keep-steady',
    summary: 'Rebuilds the pins that have a hazard, and holds the LUTs on their sensitive paths in place',
    stage: 'hazards',
    parameters: {},
    load: async () => (await import('./shortening.ts')).keepSteady,
  },
  {
    name: 'constrain',
    summary: 'Turns the clock period into the times that the next methods and passes work to',
    stage: 'search',
    parameters: {
      change: { default: 0, least: -1e9, most: 1e9, help: 'the picoseconds to add to the present period' },
    },
    load: async () => (await import('./logic-steps.ts')).constrain,
  },
  {
    name: 'dedicated-muxes',
    summary: "Covers the logic with the family's dedicated multiplexers",
    stage: 'dedicated multiplexers',
    parameters: { goal: { choices: ['area', 'depth'], help: 'what to prefer (default: whichever costs less)' } },
    load: async () => (await import('./finishing.ts')).addDedicatedMuxes,
  },
  {
    name: 'finish',
    summary: 'Lets carry chains share their first cell, and rebuilds the pins that have a hazard. It comes last',
    stage: 'finishing',
    parameters: {},
    load: async () => (await import('./finishing.ts')).finish,
  },
] as const satisfies readonly DesignPass[];
