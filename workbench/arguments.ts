import { z, type ZodType } from 'zod';
import { boardRecord, learnOptionsRecord, mapOptionsRecord, readSettingsRecord } from '../db/records.ts';
import { InputError } from '../engine/support/errors.ts';
import type { Args, CallName } from './api.ts';
import { MOST_TRIES, TABLE_LIMITS } from './limits.ts';

const LONGEST_NAME = 1000;
const LONGEST_TEXT = 1_000_000;
const LONGEST_LIST = 100_000;
const LARGEST_SEED = 2 ** 32 - 1;

const none = z.undefined();
const id = z.int().positive();
const ids = z.array(id).max(LONGEST_LIST);
const name = z.string().trim().min(1).max(LONGEST_NAME);
const names = z.array(name).min(1).max(LONGEST_NAME);
const text = z.string().max(LONGEST_TEXT);
const file = z.object({ name, base64: z.string() });
const files = z.array(file).min(1).max(LONGEST_NAME);
const item = z.object({ kind: z.enum(['circuit', 'exampleSet', 'run']), id });
const byId = z.object({ id });
const inFormat = z.object({ id, format: name });
const ofCircuit = z.object({ circuitId: id });
const seed = z.int().min(0).max(LARGEST_SEED);
const mapping = ofCircuit.extend({
  settings: mapOptionsRecord.omit({ fabricDescription: true }).extend({ seed }).partial(),
});
const learning = z.object({ exampleSetId: id, settings: learnOptionsRecord.extend({ seed }) });
const columns = (most: number): ZodType<string[]> => z.array(z.string().max(LONGEST_NAME)).min(1).max(most);
const paths = z.array(text).max(LONGEST_LIST);
const linkChoice = z.object({
  id: id.optional(),
  picked: paths.min(1),
  includeFolders: paths.optional(),
  top: name.optional(),
  chosen: paths.optional(),
});
const table = z.object({
  inputs: columns(TABLE_LIMITS.inputs),
  outputs: columns(TABLE_LIMITS.outputs),
  rows: z.array(z.string().regex(/^[01-]*$/)),
});

const ARGUMENTS: { [N in CallName]: ZodType<Args<N>> } = {
  startup: none,
  catalogue: none,
  setTheme: z.object({ theme: z.enum(['system', 'light', 'dark']) }),
  saveView: z.object({ view: text }),
  listProjects: none,
  newProject: z.object({ name: name.optional() }),
  openProject: z.object({ key: name.optional() }),
  uploadProject: z.object({ file }),
  closeProject: none,
  annotate: item.extend({ name: name.optional(), notes: text.optional() }),
  remove: z.object({ items: z.array(item).max(LONGEST_LIST) }),
  undo: z.object({ step: id.optional() }),
  redo: z.object({ step: id.optional() }),
  addCircuit: z.object({
    files,
    care: file.optional(),
    settings: readSettingsRecord.optional(),
    name: name.optional(),
  }),
  addExample: z.object({ key: name }),
  reviseCircuit: z.object({
    id,
    files: files.optional(),
    care: file.nullish(),
    settings: readSettingsRecord.optional(),
  }),
  changeFiles: z.object({ id, files: z.array(file).max(LONGEST_NAME), remove: z.array(name).optional() }),
  listRevisions: byId,
  restoreRevision: z.object({ id, revision: id }),
  listSourceFiles: none,
  chooseSources: z.object({ kind: z.enum(['folder', 'files']) }),
  previewLink: linkChoice,
  linkCircuit: linkChoice,
  checkLink: byId,
  reloadCircuit: byId.extend({ edits: z.enum(['keep', 'discard', 'discard-conflicts']).optional() }),
  unlinkCircuit: byId,
  getCircuit: z.object({ id, revision: id.optional() }),
  getTruthTable: byId,
  saveTruthTable: z.object({ id: id.optional(), name: name.optional(), table }),
  readPaste: z.object({
    text: z.string(),
    into: table.omit({ rows: true }),
    settings: readSettingsRecord.pick({ top: true, inputs: true, columns: true, empty: true, unlisted: true }),
  }),
  previewTable: z.union([byId, z.object({ examples: file })]).and(z.object({ settings: readSettingsRecord })),
  exportCircuit: inFormat,
  addFabric: z.object({ file }),
  removeFabric: z.object({ name }),
  startRun: mapping.extend({ reuse: id.optional() }),
  startSweep: mapping.extend({ sweep: z.object({ methods: names, fabrics: names, objectives: names }) }),
  repeatRun: z.object({ id, ignoreDontCares: z.boolean().optional() }),
  stopRuns: z.object({ ids }),
  importNetlist: ofCircuit.extend({ files }),
  addBaseline: mapping,
  importRunFile: z.object({ file }),
  getRun: byId,
  getNetlist: byId,
  getArea: byId,
  getLineSlacks: byId,
  getStateGraphs: byId,
  getNetlistModel: byId,
  getSourceModel: byId,
  getTiming: byId,
  exportReport: z.object({ id, baseline: id.optional() }),
  setBoard: ofCircuit.extend({ board: boardRecord }),
  getToolsFolder: none,
  setToolsFolder: z.object({ folder: z.string().max(4096) }),
  startBuild: z.object({ id, seed: seed.optional(), tries: z.int().min(1).max(MOST_TRIES).optional() }),
  stopBuild: byId,
  getChip: z.object({ buildId: id }),
  getBuildLog: z.object({ buildId: id }),
  exportBitstream: z.object({ buildId: id }),
  compareRuns: z.object({ left: id, right: id }),
  matchSignals: z.object({ left: id, right: id }),
  exportRun: inFormat,
  exportRunTable: z.object({ ids, baseline: id.optional() }),
  getBdd: ofCircuit.extend({ output: z.int().nonnegative(), heuristic: name.optional() }),
  getHeuristics: ofCircuit.extend({ output: z.int().nonnegative().optional() }),
  getDsd: ofCircuit,
  getDontCares: ofCircuit.extend({ revision: id.optional(), output: text }),
  stopAnalyses: none,
  addExampleSet: z.object({ file, name: name.optional(), settings: readSettingsRecord.optional() }),
  countExamples: learning,
  startLearning: learning.extend({ learners: names.optional() }),
  circuitFromRun: byId,
};

/** Nothing that a page sends is trusted to be a call. */
export function checkCall(call: unknown, args: unknown): { name: CallName; args: unknown } {
  if (typeof call !== 'string' || !Object.hasOwn(ARGUMENTS, call)) throw new InputError('there is no such call');
  const parsed = ARGUMENTS[call as CallName].safeParse(args ?? undefined);
  if (parsed.success) return { name: call as CallName, args: parsed.data };
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(`${path.join('.') || call}: ${message}`);
}
