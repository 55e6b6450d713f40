import type { BuildOutcome } from '../../db/builds.ts';
import { pack } from '../../db/encode.ts';
import type { MapOptionsRecord, ReportRecord, RunFiguresRecord } from '../../db/records.ts';
import type { RunResult } from '../../db/runs.ts';
import { completeOptions, inferenceFor } from '../../engine/flow/options.ts';
import type { BuildTarget } from '../../engine/flow/placer-input.ts';
import type { Try } from '../api.ts';
import { buildBitstream } from '../build-bitstream.ts';
import { engineOptionsOf } from '../map-options.ts';
import { problemOf } from '../problems.ts';
import { annotated, resultOf } from '../results.ts';
import { chipViewOf } from '../views/chip.ts';
import type { JobHooks } from './hooks.ts';
import { namedDesign } from './netlists.ts';
import { type Reading, readingFor, type StoredDesign } from './reading.ts';

export interface BuildInput {
  netlist: Uint8Array;
  annotations?: Uint8Array;
  /** Of a run that was mapped here. The netlist of any other stays as it is. */
  run?: { design: StoredDesign; options: MapOptionsRecord; figures: RunFiguresRecord; report?: ReportRecord };
  target: BuildTarget;
  seed: number;
  tries: number;
  toolsFolder?: string;
  /** For the tools' files. */
  folder: string;
}

export interface BuildResult extends BuildOutcome {
  log: string;
  /** The netlist that was placed, if that is no longer the run's. */
  changed?: RunResult;
}

/** Only the end of a longer log is kept. */
const MOST_LOG_LINES = 5000;

/** What nextpnr prints as it enters each stage, and about how far along a try is then. */
const STAGES = [
  { sign: /Packing/, stage: 'packing', fraction: 0.05 },
  { sign: /Creating initial .*placement|Running main analytical placer/, stage: 'placing', fraction: 0.15 },
  { sign: /simulated annealing/, stage: 'refining the placement', fraction: 0.35 },
  { sign: /Routing\.\.|Setting up routing/, stage: 'routing', fraction: 0.55 },
  { sign: /Routing complete/, stage: 'writing the results', fraction: 0.92 },
];

/** Follows the tools' output. It keeps the log of the best try, and tells the host how far the build is. */
class BuildLog {
  kept: string[] = [];
  lines: string[] = [];
  private step = { stage: 'starting', fraction: 0 };
  private tries: readonly Try[] = [];
  private tool: number | undefined;
  private readonly hooks: JobHooks;

  constructor(hooks: JobHooks) {
    this.hooks = hooks;
  }

  readonly onLine = (line: string): void => {
    if (this.lines.push(line) > MOST_LOG_LINES) this.lines.shift();
    const next = STAGES.find(({ sign, fraction }) => fraction > this.step.fraction && sign.test(line));
    if (next) this.report(next);
  };

  readonly onTry = (tries: readonly Try[], kept: number): void => {
    if (kept === tries.length - 1 && this.lines.length > 0) this.kept = this.lines;
    [this.lines, this.tries] = [[], tries];
    this.report({ stage: 'mending the critical paths', fraction: 0.35 });
  };

  readonly onTool = (pid: number | undefined): void => {
    this.tool = pid;
    this.report(this.step);
  };

  private report({ stage, fraction }: BuildLog['step']): void {
    this.step = { stage, fraction };
    this.hooks.onProgress({
      stage,
      fraction,
      seconds: 0,
      curve: [],
      build: { tries: [...this.tries], tool: this.tool },
    });
  }
}

export async function runBuild(input: BuildInput, hooks: JobHooks): Promise<BuildResult> {
  const { run, target, seed, tries, toolsFolder, folder } = input;
  const [started, log, warnings] = [Date.now(), new BuildLog(hooks), [] as string[]];
  const textOf = (): string =>
    [...warnings.map((warning) => `Warning: ${warning}`), ...log.kept, ...log.lines].join('\n');
  try {
    const design = await namedDesign(input);
    const options = run
      ? await engineOptionsOf(run.options)
      : completeOptions({ fabric: design.fabric, objective: 'speed' });
    let reading: Promise<Reading> | undefined;
    const sourceOf = (stored: StoredDesign): Promise<Reading> =>
      (reading ??= readingFor(stored, design.ports.inference ?? inferenceFor(options), hooks.signal));
    const circuit = run && (async () => (await sourceOf(run.design)).circuit);
    const { onLine, onTry, onTool } = log;
    const built = await buildBitstream({
      ...{ design, runnersUp: [], circuit, options, target, seed, tries, jobs: 1, toolsFolder, folder },
      ...{ signal: hooks.signal, onLine, onTry, onTool, onWarning: (warning) => warnings.push(warning) },
    });
    const seconds = (Date.now() - started) / 1000;
    const chip = chipViewOf(built, target.device);
    const figures = { ...built.figures, seed, seconds, tries: built.tries, kept: built.kept };
    const result = { log: textOf(), bitstream: built.bitstream, figures, chip: chip && pack(chip) };
    if (!run || built.design === design) return result;
    const { method, proof } = run.figures;
    const { warnings: ofRun, changes } = run.report ?? {};
    const changed = resultOf(
      built.design,
      { method, proof, stopped: false, seconds },
      { warnings: ofRun ?? [], changes },
      options,
    );
    return { ...result, changed: await annotated(changed, await sourceOf(run.design), built.design) };
  } catch (error) {
    return { log: textOf(), problem: problemOf(error) };
  }
}
