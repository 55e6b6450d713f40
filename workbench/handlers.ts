import type { CircuitSource } from '../db/circuits.ts';
import type { Written } from '../engine/formats/write.ts';
import { InputError } from '../engine/support/errors.ts';
import { setBoard, setToolsFolder, startBuild } from './actions/builds.ts';
import {
  circuitDetail,
  circuitFromRun,
  circuitNameOf,
  latestLogic,
  latestRevision,
  readOrExplain,
  saveTruthTable,
} from './actions/circuits.ts';
import { addExample, addExampleSet, addFabric, removeItems, replay } from './actions/items.ts';
import { changeOptions, findLinked, type Found, linkCircuit, previewOf, reloadCircuit } from './actions/links.ts';
import { reportOf } from './actions/reports.ts';
import { changeFiles, latestSource, revise } from './actions/revisions.ts';
import {
  addBaseline,
  exportRun,
  importNetlist,
  importRunFile,
  learnInputOf,
  optionsFor,
  repeatRun,
  runWithCommand,
  sourceWarningsOf,
  startLearning,
  startMappings,
} from './actions/runs.ts';
import {
  compareRuns,
  lineSlacksOf,
  matchRuns,
  netlistModelOf,
  netlistViewOf,
  sourceModelOf,
  stateGraphsOf,
  timingOfRun,
} from './actions/views.ts';
import type { Args, CallName, Id, LinkChoice, Result, SavedFile } from './api.ts';
import { catalogueOf, extensionOf } from './catalogue.ts';
import { exampleNamed } from './examples.ts';
import { fromFileData, toFileData } from './file-data.ts';
import type { Host } from './host.ts';
import { topOf } from './links/tops.ts';
import { safeFileName } from './names.ts';
import { entryOf, freshProjectPath } from './project-paths.ts';
import { contentsOf, type Project, runSummaryOf } from './project.ts';
import { runTableCsv } from './run-table.ts';
import { VERSION } from './version.ts';
import { moduleAreas } from './views/area.ts';
import type { Workspace } from './workspace.ts';

/** A handler with nothing to say gives nothing, which the page gets as null. */
type Answer<N extends CallName> = Result<N> extends null ? unknown : Result<N> | Promise<Result<N>>;
type Handlers = { [N in CallName]: (workspace: Workspace, args: Args<N>) => Answer<N> };

const LARGEST_SWEEP = 10_000;
const BITSTREAM_EXTENSIONS: Partial<Record<string, string>> = { ice40: '.bin', gowin: '.fs' };

/** A call that writes to the open project. */
function changing<A, R>(
  work: (project: Project, args: A) => R | Promise<R>,
): (workspace: Workspace, args: A) => Promise<R> {
  return (workspace, args) => workspace.change((project) => work(project, args));
}

function dialogsOf({ dialogs }: Host): NonNullable<Host['dialogs']> {
  if (!dialogs) throw new InputError('a browser has no file dialogs for projects: name one');
  return dialogs;
}

async function found(workspace: Workspace, choice: LinkChoice): Promise<Found> {
  return findLinked(workspace.isOpen ? workspace.project : undefined, await workspace.offers.linkFor(choice), choice);
}

function download(stem: string, extension: string, file: Written): SavedFile {
  return { ...toFileData({ name: `${safeFileName(stem)}${extension}`, bytes: file.bytes }), warnings: file.warnings };
}

function fileStemOf({ file }: Project, runId: Id): string {
  const { name, origin } = file.runs.get(runId);
  const subject = origin.kind === 'learn' ? 'learned' : file.circuits.get(origin.circuitId).name;
  return `${subject}-${name}`.replace(/[\s,'≤]+/g, '-');
}

/** The calls of the API, with arguments that are already checked. */
export const HANDLERS: Handlers = {
  startup: (workspace) => ({
    host: workspace.host.kind,
    version: VERSION,
    workers: workspace.host.workers,
    theme: workspace.host.session.state.theme,
    project: workspace.isOpen ? workspace.state() : null,
    problem: workspace.startupProblem,
  }),
  catalogue: ({ host }) => catalogueOf(host.examplesFolder),
  setTheme({ host }, { theme }) {
    host.session.update({ theme });
    host.send({ event: 'theme', data: theme });
  },
  saveView(workspace, { view }) {
    if (workspace.isOpen) workspace.host.session.remember(workspace.project.file.path, view);
  },

  listProjects: (workspace) => workspace.knownProjects().map(entryOf),
  async newProject(workspace, { name }) {
    const { host } = workspace;
    const path = name === undefined ? await dialogsOf(host).newProject() : freshProjectPath(host.projectsFolder, name);
    return path === undefined ? null : workspace.createProject(path);
  },
  async openProject(workspace, { key }) {
    const known = workspace.knownProjects().find((path) => entryOf(path).key === key);
    if (key !== undefined && known === undefined) throw new InputError('that project is no longer there');
    const path = known ?? (await dialogsOf(workspace.host).openProject());
    return path === undefined ? null : workspace.openProject(path);
  },
  uploadProject: (workspace, { file }) => workspace.openCopy(fromFileData(file)),
  closeProject: (workspace) => workspace.closeProject(),

  annotate: changing(({ file }, args) => file.items.annotate(args, args)),
  remove: changing((project, { items }) => removeItems(project, items)),
  undo: changing((project, { step }) => replay(project, 'undo', step)),
  redo: changing((project, { step }) => replay(project, 'redo', step)),

  addCircuit: changing(async (project, { files, care, settings = {}, name }) => {
    const source = { files: files.map(fromFileData), care: care && fromFileData(care), settings };
    const reading = await readOrExplain(project, source);
    return project.file.circuits.add(name ?? (await topOf(source)) ?? circuitNameOf(source), source, reading).circuitId;
  }),
  addExample(workspace, { key }) {
    const { examplesFolder, projectsFolder } = workspace.host;
    const example = exampleNamed(examplesFolder, key);
    if (!workspace.isOpen) workspace.createProject(freshProjectPath(projectsFolder, example.title));
    return workspace.change((project) => addExample(project, example, projectsFolder));
  },
  reviseCircuit: changing(async (project, { id, files, care, settings }) => {
    const old = latestSource(project, id);
    const source: CircuitSource = {
      files: files?.map(fromFileData) ?? old.files,
      care: care === null ? undefined : care ? fromFileData(care) : old.care,
      settings: settings ?? old.settings,
    };
    await (files ? revise(project, id, source, 'Edited the source') : changeOptions(project, id, source));
  }),
  changeFiles: changing((project, { id, files, remove = [] }) =>
    changeFiles(project, id, files.map(fromFileData), remove),
  ),
  listRevisions: ({ project }, { id }) => project.file.circuits.revisions(id),
  restoreRevision: changing(({ file }, { id, revision }) => void file.circuits.restore({ circuitId: id, revision })),
  listSourceFiles: ({ offers }) => offers.list(),
  chooseSources: ({ offers }, { kind }) => offers.ask(kind),
  previewLink: async (workspace, choice) => previewOf(await found(workspace, choice)),
  async linkCircuit(workspace, choice) {
    const design = await found(workspace, choice);
    if (!workspace.isOpen)
      workspace.createProject(freshProjectPath(workspace.host.projectsFolder, circuitNameOf(design.source)));
    return workspace.change((project) => linkCircuit(project, design, choice.id));
  },
  reloadCircuit: changing((project, { id, edits }) => reloadCircuit(project, id, edits)),
  checkLink: async ({ project }, { id }) => (await project.links.look(id)).state,
  unlinkCircuit: changing(({ file }, { id }) => file.circuits.setLink(id, null)),
  getCircuit: ({ project }, { id, revision }) => circuitDetail(project, id, revision),
  getTruthTable: ({ project, pools }, { id }) => pools.files.run('truthTable', latestLogic(project, id)),
  saveTruthTable: changing((project, { table, id, name }) => saveTruthTable(project, table, id, name)),
  readPaste: ({ pools }, args) => pools.files.run('readPaste', args),
  previewTable(workspace, { settings, ...table }) {
    const file = 'id' in table ? latestSource(workspace.project, table.id).files[0] : fromFileData(table.examples);
    return workspace.pools.files.run('previewTable', { file, settings, asExamples: 'examples' in table });
  },
  async exportCircuit({ project, pools }, { id, format }) {
    const { name } = project.file.circuits.get(id);
    const extension = extensionOf(format);
    return download(
      name,
      extension,
      await pools.files.run('exportCircuit', { logic: latestLogic(project, id), format }),
    );
  },

  addFabric: changing((project, { file }) => addFabric(project, fromFileData(file))),
  removeFabric: changing(({ file }, { name }) => file.removeFabric(name)),

  startRun: changing(
    (project, { circuitId, settings, reuse }) =>
      startMappings(project, latestRevision(project, circuitId), [optionsFor(project, settings)], { reuse })[0],
  ),
  startSweep: changing((project, { circuitId, settings, sweep: { methods, fabrics, objectives } }) => {
    if (methods.length * fabrics.length * objectives.length > LARGEST_SWEEP) {
      throw new InputError(`a sweep holds at most ${LARGEST_SWEEP} runs`);
    }
    const optionSets = fabrics.flatMap((fabric) =>
      objectives.flatMap((objective) =>
        // A device and a clock belong to the fabric that they were set for.
        methods.map((method) =>
          optionsFor(project, {
            ...settings,
            fabric,
            objective,
            method,
            ...(fabric !== settings.fabric && { device: undefined, speed: undefined, clocks: undefined }),
            ...(objective === 'depth' && { clocks: undefined }),
          }),
        ),
      ),
    );
    return startMappings(project, latestRevision(project, circuitId), optionSets);
  }),
  repeatRun: changing((project, { id, ignoreDontCares }) => repeatRun(project, id, ignoreDontCares)),
  stopRuns: changing(({ queue }, { ids }) => queue.stop(ids)),
  importNetlist: changing((project, { circuitId, files }) =>
    importNetlist(project, circuitId, { files: files.map(fromFileData), settings: {} }),
  ),
  addBaseline: changing((project, { circuitId, settings }) =>
    addBaseline(project, circuitId, optionsFor(project, settings)),
  ),
  importRunFile: changing((project, { file }) => importRunFile(project, fromFileData(file))),
  getRun: ({ project }, { id }) => runWithCommand(project, id),
  getNetlist: ({ project }, { id }) => netlistViewOf(project, id),
  getArea: async ({ project }, { id }) => moduleAreas(await netlistViewOf(project, id)),
  getTiming: ({ project }, { id }) => timingOfRun(project, id),
  getNetlistModel: ({ project }, { id }) => netlistModelOf(project, id),
  getSourceModel: ({ project }, { id }) => sourceModelOf(project, id),
  getLineSlacks: ({ project }, { id }) => lineSlacksOf(project, id),
  getStateGraphs: ({ project }, { id }) => stateGraphsOf(project, id),
  compareRuns: ({ project }, { left, right }) => compareRuns(project, left, right),
  matchSignals: ({ project }, { left, right }) => matchRuns(project, left, right),
  exportRun: async ({ project }, { id, format }) =>
    download(fileStemOf(project, id), extensionOf(format), await exportRun(project, id, format)),
  async exportReport({ project }, { id, baseline }) {
    const bytes = Buffer.from(await reportOf(project, id, baseline));
    return download(fileStemOf(project, id), '.html', { bytes, warnings: [] });
  },
  exportRunTable({ project: { file } }, { ids, baseline }) {
    const runs = ids.map((id) => runSummaryOf(file.runs.get(id)));
    const csv = runTableCsv(
      contentsOf(file),
      runs,
      baseline === undefined ? undefined : runSummaryOf(file.runs.get(baseline)),
    );
    return download(`${entryOf(file.path).name} runs`, '.csv', { bytes: Buffer.from(csv), warnings: [] });
  },

  setBoard: changing((project, { circuitId, board }) => setBoard(project, circuitId, board)),
  getToolsFolder: ({ host }) => host.session.state.toolsFolder ?? null,
  setToolsFolder: ({ host }, { folder }) => setToolsFolder(host.session, folder),
  startBuild(workspace, { id, seed, tries }) {
    startBuild(workspace.project, id, workspace.host.session.state.toolsFolder, seed, tries);
    workspace.changed();
  },
  stopBuild: changing(({ builder }, { id }) => builder.stop(id)),
  getChip: ({ project }, { buildId }) => project.file.builds.chip(buildId),
  getBuildLog: ({ project }, { buildId }) => project.file.builds.log(buildId),
  exportBitstream({ project }, { buildId }) {
    const { run, bitstream } = project.file.builds.bitstream(buildId);
    const { settings, figures, circuitId, revision } = runSummaryOf(project.file.runs.get(run));
    const extension = BITSTREAM_EXTENSIONS[settings?.fabric ?? figures?.fabric ?? ''] ?? '.bit';
    // Its name tells an older revision's bitstream from the present one.
    const isOlder = circuitId !== undefined && revision !== project.file.circuits.get(circuitId).revision;
    return download(`${fileStemOf(project, run)}${isOlder ? `-revision-${revision}` : ''}`, extension, {
      bytes: bitstream,
      warnings: sourceWarningsOf(project, run),
    });
  },

  getBdd: ({ project, pools }, { circuitId, output, heuristic = 'best' }) =>
    pools.analyses.run('bddView', { logic: latestLogic(project, circuitId), output, heuristic }),
  getHeuristics: ({ project, pools }, { circuitId, output }) =>
    pools.analyses.run('heuristicsView', { logic: latestLogic(project, circuitId), output }),
  getDontCares({ project, pools }, { circuitId, revision = latestRevision(project, circuitId).revision, output }) {
    return pools.analyses.run('dontCaresView', { logic: project.file.circuits.logic({ circuitId, revision }), output });
  },
  stopAnalyses: ({ pools }) => pools.analyses.stop(),
  getDsd: ({ project, pools }, { circuitId }) => pools.analyses.run('dsdView', latestLogic(project, circuitId)),

  addExampleSet: changing((project, { file, name, settings = {} }) =>
    addExampleSet(project, { ...fromFileData(file), settings }, name),
  ),
  countExamples: ({ project, pools }, { exampleSetId, settings }) =>
    pools.files.run('countExamples', learnInputOf(project, exampleSetId, settings)),
  startLearning: changing((project, { exampleSetId, settings, learners = [settings.learner] }) => {
    if (learners.length > 1) project.file.journal.describe(`Started ${learners.length} runs`);
    return learners.map((learner) => startLearning(project, exampleSetId, { ...settings, learner }))[0];
  }),
  circuitFromRun: changing((project, { id }) => circuitFromRun(project, id)),
};
