import { decodeRunFile } from '../run-file/decode.ts';
import { exportCircuit, readSource, sourceTexts } from './circuits.ts';
import { annotate, compareNetlists, exportNetlist, learnedFile, netlistView, timingView } from './netlists.ts';
import { truthTable } from './truth-tables.ts';

/** A job whose code is loaded on first use, so that a worker starts fast. */
function lazy<Module, Name extends keyof Module>(load: () => Promise<Module>, name: Name): Module[Name] {
  const job = async (...inputs: unknown[]): Promise<unknown> =>
    ((await load())[name] as (...inputs: unknown[]) => unknown)(...inputs);
  return job as Module[Name];
}

/** All the work of the engine, which only ever happens in a worker. Circuits and netlists travel as they are stored. */
export const JOBS = {
  readSource,
  sourceTexts,
  exportCircuit,
  truthTable,
  annotate,
  netlistView,
  timingView,
  compareNetlists,
  exportNetlist,
  learnedFile,
  decodeRunFile,
  map: lazy(() => import('./mapping.ts'), 'runMapping'),
  previewTable: lazy(() => import('./tables.ts'), 'previewTable'),
  readPaste: lazy(() => import('./tables.ts'), 'readPaste'),
  build: lazy(() => import('./builds.ts'), 'runBuild'),
  yosysBaseline: lazy(() => import('./baseline.ts'), 'yosysBaseline'),
  readImport: lazy(() => import('./proofs.ts'), 'readImport'),
  proveImport: lazy(() => import('./proofs.ts'), 'proveImport'),
  proveAgain: lazy(() => import('./proofs.ts'), 'proveAgain'),
  keepUnproved: lazy(() => import('./proofs.ts'), 'keepUnproved'),
  matchSignals: lazy(() => import('./matching.ts'), 'matchSignals'),
  netlistModel: lazy(() => import('./simulation.ts'), 'netlistModel'),
  sourceModel: lazy(() => import('./simulation.ts'), 'sourceModel'),
  lineSlacksView: lazy(() => import('./changes.ts'), 'lineSlacksView'),
  stateGraphsView: lazy(() => import('./changes.ts'), 'stateGraphsView'),
  bddView: lazy(() => import('./diagrams.ts'), 'bddView'),
  heuristicsView: lazy(() => import('./diagrams.ts'), 'heuristicsView'),
  dontCaresView: lazy(() => import('./dont-cares.ts'), 'dontCaresView'),
  dsdView: lazy(() => import('./dsd.ts'), 'dsdView'),
  readExamples: lazy(() => import('./learning.ts'), 'describeExamples'),
  countExamples: lazy(() => import('./learning.ts'), 'countExamples'),
  learn: lazy(() => import('./learning.ts'), 'learn'),
};

export type Jobs = typeof JOBS;
