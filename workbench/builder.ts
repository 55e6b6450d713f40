import type { BuildOutcome } from '../db/builds.ts';
import type { ProjectFile } from '../db/project-file.ts';
import type { BuildTarget, PlacerInput } from '../engine/flow/placer-input.ts';
import { InputError } from '../engine/support/errors.ts';
import type { Board, BuildProgress, Id } from './api.ts';
import { checkToolchain, placeAndRoute } from './place-and-route.ts';
import { problemOf } from './problems.ts';
import type { QueueListeners } from './run-queue.ts';

/** Only the end of a longer log is kept. */
const MOST_LOG_LINES = 5000;

/** What nextpnr prints as it enters each stage, and about how far along it is then. */
const STAGES = [
  { sign: /Packing/, stage: 'packing', fraction: 0.05 },
  { sign: /Creating initial .*placement|Running main analytical placer/, stage: 'placing', fraction: 0.15 },
  { sign: /simulated annealing/, stage: 'refining the placement', fraction: 0.35 },
  { sign: /Routing\.\.|Setting up routing/, stage: 'routing', fraction: 0.55 },
  { sign: /Routing complete/, stage: 'writing the bitstream', fraction: 0.92 },
];

interface BuildRequest {
  board: Board;
  target: BuildTarget;
  seed: number;
  toolsFolder?: string;
  /** Writes the files for the placer. */
  prepare: () => Promise<PlacerInput>;
}

/** A project's builds under way. One is stored when it ends, unless it was stopped. */
export class Builder {
  private readonly file: ProjectFile;
  private readonly listeners: QueueListeners;
  private readonly active = new Map<Id, { progress: BuildProgress; controller: AbortController }>();

  constructor(file: ProjectFile, listeners: QueueListeners) {
    this.file = file;
    this.listeners = listeners;
  }

  get progress(): BuildProgress[] {
    return [...this.active.values()].map(({ progress }) => progress);
  }

  /** Throws at once where the tools are missing. */
  start(runId: Id, request: BuildRequest): void {
    if (this.active.has(runId)) throw new InputError('this run is being built already');
    checkToolchain(request);
    const build = { progress: { runId, stage: 'starting', fraction: 0 }, controller: new AbortController() };
    this.active.set(runId, build);
    void this.perform(build.progress, request, build.controller.signal)
      .catch((error: unknown) => this.listeners.onProblem(problemOf(error)))
      .finally(() => {
        if (this.active.get(runId) === build) this.stop(runId);
      });
  }

  stop(runId: Id): void {
    this.active.get(runId)?.controller.abort();
    if (this.active.delete(runId)) this.listeners.onChange();
  }

  close(): void {
    for (const runId of this.active.keys()) this.stop(runId);
  }

  private async perform(
    progress: BuildProgress,
    { board, target, seed, toolsFolder, prepare }: BuildRequest,
    signal: AbortSignal,
  ): Promise<void> {
    const started = Date.now();
    const log: string[] = [];
    const onLine = (line: string): void => {
      if (log.push(line) > MOST_LOG_LINES) log.shift();
      const next = STAGES.find(({ sign, fraction }) => fraction > progress.fraction && sign.test(line));
      if (!next) return;
      Object.assign(progress, { stage: next.stage, fraction: next.fraction });
      this.listeners.onChange();
    };
    let outcome: BuildOutcome;
    try {
      const input = await prepare();
      log.push(...input.warnings.map((warning) => `Warning: ${warning}`));
      const { bitstream, ...placed } = await placeAndRoute(input, { target, seed, toolsFolder, signal, onLine });
      outcome = { bitstream, figures: { ...placed, seed, seconds: (Date.now() - started) / 1000 } };
    } catch (error) {
      outcome = { problem: problemOf(error) };
    }
    if (!signal.aborted) this.file.builds.add(progress.runId, board, log.join('\n'), outcome);
  }
}
