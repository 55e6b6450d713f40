import type { CircuitSource } from '../db/circuits.ts';
import type { Written } from '../engine/formats/write.ts';
import { InputError } from '../engine/support/errors.ts';
import {
  circuitDetail,
  circuitFromRun,
  circuitNameOf,
  latestLogic,
  latestRevision,
  readOrExplain,
  saveTruthTable,
} from './actions/circuits.ts';
import { addExample, addExampleSet, addFabric, removeItems } from './actions/items.ts';
import {
  exportRun,
  importNetlist,
  importRunFile,
  matchSignals,
  optionsFor,
  repeatRun,
  runDetail,
  startLearning,
  startMappings,
} from './actions/runs.ts';
import type { Args, CallName, Result, SavedFile } from './api.ts';
import { catalogueOf, extensionOf } from './catalogue.ts';
import { exampleNamed } from './examples.ts';
import { fromFileData, toFileData } from './file-data.ts';
import type { Host } from './host.ts';
import { safeFileName } from './names.ts';
import { entryOf, freshProjectPath } from './project-paths.ts';
import { contentsOf, type Project, runSummaryOf } from './project.ts';
import { runTableCsv } from './run-table.ts';
import { VERSION } from './version.ts';
import type { Workbench } from './workbench.ts';

/** A handler with nothing to say gives nothing, which the page gets as null. */
type Answer<N extends CallName> = Result<N> extends null ? unknown : Result<N> | Promise<Result<N>>;
type Handlers = { [N in CallName]: (workbench: Workbench, args: Args<N>) => Answer<N> };

const LARGEST_SWEEP = 10_000;

/** A call that writes to the open project. */
function changing<A, R>(
  work: (project: Project, args: A) => R | Promise<R>,
): (workbench: Workbench, args: A) => Promise<R> {
  return async (workbench, args) => {
    try {
      return await work(workbench.project, args);
    } finally {
      workbench.changed();
    }
  };
}

function dialogsOf({ dialogs }: Host): NonNullable<Host['dialogs']> {
  if (!dialogs) throw new InputError('a browser has no file dialogs for projects: name one');
  return dialogs;
}

function download(stem: string, extension: string, file: Written): SavedFile {
  return { ...toFileData({ name: `${safeFileName(stem)}${extension}`, bytes: file.bytes }), warnings: file.warnings };
}

/** The calls of the API, with arguments that are already checked. */
export const HANDLERS: Handlers = {
  startup: (workbench) => ({
    host: workbench.host.kind,
    version: VERSION,
    workers: workbench.host.workers,
    theme: workbench.host.session.state.theme,
    project: workbench.isOpen ? workbench.state() : null,
    problem: workbench.startupProblem,
  }),
  catalogue: ({ host }) => catalogueOf(host.examplesFolder),
  setTheme({ host }, { theme }) {
    host.session.update({ theme });
    host.send({ event: 'theme', data: theme });
  },
  saveView(workbench, { view }) {
    if (workbench.isOpen) workbench.host.session.remember(workbench.project.file.path, view);
  },

  listProjects: (workbench) => workbench.knownProjects().map(entryOf),
  async newProject(workbench, { name }) {
    const { host } = workbench;
    const path = name === undefined ? await dialogsOf(host).newProject() : freshProjectPath(host.projectsFolder, name);
    return path === undefined ? null : workbench.createProject(path);
  },
  async openProject(workbench, { key }) {
    const known = workbench.knownProjects().find((path) => entryOf(path).key === key);
    if (key !== undefined && known === undefined) throw new InputError('that project is no longer there');
    const path = known ?? (await dialogsOf(workbench.host).openProject());
    return path === undefined ? null : workbench.openProject(path);
  },
  uploadProject: (workbench, { file }) => workbench.openCopy(fromFileData(file)),
  closeProject: (workbench) => workbench.closeProject(),

  annotate: changing(({ file }, args) => file.items.annotate(args, args)),
  remove: changing((project, { items }) => ({ token: removeItems(project, items) })),
  restore: changing(({ file }, { token }) => file.items.restore(token)),

  addCircuit: changing(async (project, { files, care, settings = {}, name }) => {
    const source = { files: files.map(fromFileData), care: care && fromFileData(care), settings };
    const reading = await readOrExplain(project, source);
    return project.file.circuits.add(name ?? circuitNameOf(source), source, reading).circuitId;
  }),
  addExample(workbench, { key }) {
    const { examplesFolder, projectsFolder } = workbench.host;
    const example = exampleNamed(examplesFolder, key);
    if (!workbench.isOpen) workbench.createProject(freshProjectPath(projectsFolder, example.title));
    return changing(addExample)(workbench, example);
  },
  reviseCircuit: changing(async (project, { id, files, care, settings }) => {
    const old = project.file.circuits.source(latestRevision(project, id));
    const source: CircuitSource = {
      files: files?.map(fromFileData) ?? old.files,
      care: care === null ? undefined : care ? fromFileData(care) : old.care,
      settings: settings ?? old.settings,
    };
    project.file.circuits.revise(id, source, await readOrExplain(project, source));
  }),
  getCircuit: ({ project }, { id, revision }) => circuitDetail(project, id, revision),
  getTruthTable: ({ project, pools }, { id }) => pools.files.run('truthTable', latestLogic(project, id)),
  saveTruthTable: changing((project, { table, id, name }) => saveTruthTable(project, table, id, name)),
  parseTruthTable: ({ pools }, args) => pools.files.run('parseTruthTable', args),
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
    (project, { circuitId, settings }) =>
      startMappings(project, latestRevision(project, circuitId), [optionsFor(project, settings)])[0],
  ),
  startSweep: changing((project, { circuitId, settings, sweep: { methods, fabrics, objectives } }) => {
    if (methods.length * fabrics.length * objectives.length > LARGEST_SWEEP) {
      throw new InputError(`a sweep holds at most ${LARGEST_SWEEP} runs`);
    }
    const optionSets = fabrics.flatMap((fabric) =>
      objectives.flatMap((objective) =>
        methods.map((method) => optionsFor(project, { ...settings, fabric, objective, method })),
      ),
    );
    return startMappings(project, latestRevision(project, circuitId), optionSets);
  }),
  repeatRun: changing((project, { id, ignoreDontCares }) => repeatRun(project, id, ignoreDontCares)),
  stopRuns: changing(({ queue }, { ids }) => queue.stop(ids)),
  importNetlist: changing((project, { circuitId, files }) =>
    importNetlist(project, circuitId, { files: files.map(fromFileData), settings: {} }),
  ),
  importRunFile: changing((project, { file }) => importRunFile(project, fromFileData(file))),
  getRun: ({ project }, { id }) => runDetail(project, id),
  getNetlist: ({ project, pools }, { id }) => pools.files.run('netlistView', project.file.runs.netlist(id)),
  matchSignals: ({ project }, { left, right }) => matchSignals(project, left, right),
  async exportRun({ project }, { id, format }) {
    const { name, origin } = project.file.runs.get(id);
    const subject = origin.kind === 'learn' ? 'learned' : project.file.circuits.get(origin.circuitId).name;
    const stem = `${subject}-${name}`.replace(/[\s,'≤]+/g, '-');
    return download(stem, extensionOf(format), await exportRun(project, id, format));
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

  getBdd: ({ project, pools }, { circuitId, output, heuristic = 'best' }) =>
    pools.analyses.run('bddView', { logic: latestLogic(project, circuitId), output, heuristic }),
  getHeuristics: ({ project, pools }, { circuitId }) =>
    pools.analyses.run('heuristicsView', latestLogic(project, circuitId)),
  getDsd: ({ project, pools }, { circuitId }) => pools.analyses.run('dsdView', latestLogic(project, circuitId)),

  addExampleSet: changing((project, { file, name, inputs }) =>
    addExampleSet(project, { ...fromFileData(file), inputs }, name),
  ),
  startLearning: changing((project, { exampleSetId, settings }) => startLearning(project, exampleSetId, settings)),
  circuitFromRun: changing((project, { id }) => circuitFromRun(project, id)),
};
