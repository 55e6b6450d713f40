import type { CircuitSource, RevisionKey, StoredFile } from '../../db/circuits.ts';
import type { LearnOptionsRecord, MapOptionsRecord } from '../../db/records.ts';
import { completeOptions, inferenceFor, type MapOptions } from '../../engine/flow/options.ts';
import { stemOf } from '../../engine/formats/source.ts';
import type { Written } from '../../engine/formats/write.ts';
import { FAMILIES } from '../../engine/network/ports.ts';
import { InputError } from '../../engine/support/errors.ts';
import type { HeldBack, Id, MapSettings, RunDetail } from '../api.ts';
import { CHOICES, DEFAULT_SETTINGS } from '../catalogue.ts';
import { commandLine } from '../command-line.ts';
import type { HeldBackInput, LearnInput } from '../jobs/learning.ts';
import { choiceNamed } from '../../engine/support/choices.ts';
import { problemOf } from '../problems.ts';
import { type Project, runSummaryOf } from '../project.ts';
import type { RunRequest } from '../run-queue.ts';
import { VERSION } from '../version.ts';
import { circuitNameOf, findOrAddCircuit, latestRevision, storedDesign } from './circuits.ts';

/** Fills in the defaults, and refuses a name that neither the engine nor the project knows. */
export function optionsFor({ file }: Project, settings: Partial<MapSettings>): MapOptionsRecord {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  const options: MapSettings = { ...DEFAULT_SETTINGS, ...Object.fromEntries(given) };
  choiceNamed('fabric', [...CHOICES.fabrics, ...file.fabrics()], options.fabric);
  choiceNamed('method', CHOICES.methods, options.method);
  choiceNamed('objective', CHOICES.objectives, options.objective);
  choiceNamed('effort', CHOICES.efforts, options.effort);
  const fabricDescription = file.fabricDescription(options.fabric);
  // A bad script or clock is refused now, not when the run starts. The project's fabrics were checked when they were added.
  completeOptions({
    ...(options as MapOptions),
    fabric: fabricDescription ? JSON.parse(fabricDescription) : options.fabric,
  });
  return { ...options, fabricDescription };
}

/** The fabric and the objective, then whatever else differs from the defaults. */
function mappingNameOf(options: MapOptionsRecord): string {
  const { fabric, objective, maxDepth, method, effort, time, seed } = options;
  const parts = [
    fabric,
    maxDepth === undefined ? objective : `depth ≤ ${maxDepth}`,
    options.script === undefined ? method !== DEFAULT_SETTINGS.method && method : 'script',
    time === undefined ? options.script === undefined && effort !== DEFAULT_SETTINGS.effort && effort : `${time} s`,
    seed !== DEFAULT_SETTINGS.seed && `seed ${seed}`,
    ...Object.entries(options.clocks ?? {}).map(([clock, megahertz]) => `${clock} ${megahertz} MHz`.trim()),
    options.device,
    options.speed !== undefined && `speed grade ${options.speed}`,
    options.reachable && 'reachable',
    options.ignoreDontCares && "no don't cares",
  ];
  return parts.filter(Boolean).join(', ');
}

export function startMappings(
  project: Project,
  key: RevisionKey,
  optionSets: readonly MapOptionsRecord[],
  { name, repeats, jobs, reuse }: { name?: string; repeats?: Id; jobs?: number; reuse?: Id } = {},
): Id[] {
  const design = storedDesign(project, key);
  const earlier = reuse === undefined ? undefined : project.file.runs.netlist(reuse);
  // A repetition keeps the clocks of the run that it repeats.
  const board = repeats === undefined ? project.file.circuits.get(key.circuitId).board : undefined;
  const requestOf = (options: MapOptionsRecord): RunRequest => ({
    run: { name: name ?? mappingNameOf(options), origin: { ...key, kind: 'map', options }, version: VERSION, repeats },
    keepsBest: true,
    perform: (worker, onProgress) => worker.run('map', { ...design, options, jobs, earlier, board }, onProgress),
  });
  return project.queue.add(optionSets.map(requestOf));
}

export function learnInputOf(
  { file: { exampleSets } }: Project,
  exampleSetId: Id,
  options: LearnOptionsRecord,
): LearnInput {
  const heldBack = (part: HeldBack | undefined): HeldBackInput => {
    if (!part || 'share' in part) return part?.share ?? 0;
    if (part.exampleSetId === exampleSetId)
      throw new InputError('examples to hold back must be another set, or a share');
    return exampleSets.source(part.exampleSetId);
  };
  const train = exampleSets.source(exampleSetId);
  return { train, validation: heldBack(options.validation), test: heldBack(options.test), options };
}

export function startLearning(project: Project, exampleSetId: Id, options: LearnOptionsRecord, repeats?: Id): Id {
  choiceNamed('learner', CHOICES.learners, options.learner);
  const input = learnInputOf(project, exampleSetId, options);
  const name = options.maxGates === undefined ? options.learner : `${options.learner}, ≤ ${options.maxGates} gates`;
  const run = { name, origin: { kind: 'learn', exampleSetId, options }, version: VERSION, repeats } as const;
  const perform: RunRequest['perform'] = (worker, onProgress) => worker.run('learn', input, onProgress);
  return project.queue.add([{ run, keepsBest: true, perform }])[0];
}

export function repeatRun(project: Project, id: Id, ignoreDontCares?: boolean): Id {
  const { origin } = project.file.runs.get(id);
  if (origin.kind === 'import') throw new InputError("another tool's netlist cannot be made again here");
  if (origin.kind === 'learn') return startLearning(project, origin.exampleSetId, origin.options, id);
  // Unreachable states are don't cares too.
  const changes = ignoreDontCares ? { ignoreDontCares, reachable: false } : {};
  return startMappings(project, origin, [{ ...origin.options, ...changes }], { repeats: id })[0];
}

export function importNetlist(
  project: Project,
  circuitId: Id,
  source: CircuitSource,
  name = stemOf(source.files[0].name),
): Id {
  const key = latestRevision(project, circuitId);
  const design = storedDesign(project, key);
  const run = { name, origin: { ...key, kind: 'import' }, version: VERSION } as const;
  const perform: RunRequest['perform'] = async (worker, _, keep) => {
    const result = await worker.run('readImport', { ...design, files: source });
    keep(result);
    // It may be an export of one of the circuit's runs.
    const certificate = project.file.runs.certificateFor(result.figures.cells, circuitId);
    return worker.run('proveImport', { ...design, result, certificate });
  };
  return project.queue.add([{ run, keepsBest: false, perform }])[0];
}

export function addBaseline(
  project: Project,
  circuitId: Id,
  settings: Pick<MapSettings, 'fabric' | 'device' | 'infer'>,
): Id {
  const key = latestRevision(project, circuitId);
  const { logic, source } = storedDesign(project, key);
  const inference = inferenceFor(settings);
  if (!inference)
    throw new InputError(`Yosys has a flow for each of ${FAMILIES.join(', ')}, and none for ${settings.fabric}`);
  if (!source) throw new InputError("Yosys's flow needs a design in Verilog");
  const run = { name: `Yosys for ${settings.fabric}`, origin: { ...key, kind: 'import' }, version: VERSION } as const;
  const perform: RunRequest['perform'] = (worker) => worker.run('yosysBaseline', { logic, source, inference });
  return project.queue.add([{ run, keepsBest: false, perform }])[0];
}

export async function importRunFile(project: Project, runFile: StoredFile, name?: string): Promise<Id> {
  const { version, source, ...saved } = await project.pools.files.run('decodeRunFile', runFile);
  const { options, isFormer } = saved;
  let refusal: string | undefined;
  const key = await findOrAddCircuit(project, source).catch((error: unknown) => {
    // An earlier release took some sources that are refused now. Its run is kept, beside the reason.
    if (!isFormer || !(error instanceof InputError)) throw error;
    refusal = error.message;
    return project.file.circuits.add(circuitNameOf(source), source, { problem: problemOf(error) });
  });
  const claim = { ...saved, file: runFile.name };
  const run = { name: name ?? mappingNameOf(options), origin: { ...key, kind: 'map', options }, version } as const;
  const perform: RunRequest['perform'] = (worker) =>
    refusal === undefined
      ? worker.run('proveAgain', { ...storedDesign(project, key), ...claim })
      : worker.run('keepUnproved', { ...claim, reason: refusal });
  return project.queue.add([{ run, keepsBest: false, perform }])[0];
}

export function runDetail({ file }: Pick<Project, 'file'>, id: Id): RunDetail {
  const report = file.runs.report(id) ?? { stages: [], front: [], curve: [], warnings: [] };
  return { ...runSummaryOf(file.runs.get(id)), ...report };
}

export async function runWithCommand(project: Pick<Project, 'file'>, id: Id): Promise<RunDetail> {
  const { origin } = project.file.runs.get(id);
  const command =
    origin.kind === 'map' ? await commandLine(project.file.circuits.source(origin), origin.options) : undefined;
  return { ...runDetail(project, id), command };
}

/** What the reader said about the source of a run. It goes along with each file that is made from the run. */
export function sourceWarningsOf({ file }: Pick<Project, 'file'>, id: Id): string[] {
  return file.runs.report(id)?.warnings.slice(0, file.runs.get(id).figures?.sourceWarnings ?? 0) ?? [];
}

/** A netlist that is known to be wrong is never written. */
export async function exportRun(project: Project, id: Id, format: string): Promise<Written> {
  const { figures, status, origin } = project.file.runs.get(id);
  if (!figures) throw new InputError(`run ${id} has no netlist: it is ${status}`);
  if (figures.proof === 'different') throw new InputError(`run ${id} differs from its circuit, and is not exported`);
  const { bytes, warnings } = await project.pools.files.run('exportNetlist', {
    netlist: project.file.runs.netlist(id),
    annotations: project.file.runs.annotations(id),
    format,
  });
  warnings.unshift(...sourceWarningsOf(project, id));
  if (figures.proof === 'unproved' || figures.proof === 'skipped') warnings.unshift('this netlist has not been proved');
  if (origin.kind !== 'learn' && origin.revision !== latestRevision(project, origin.circuitId).revision) {
    warnings.unshift(`this netlist is of revision ${origin.revision}, and the circuit has been edited since`);
  }
  return { bytes, warnings };
}
