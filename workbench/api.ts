import type { BddView, DontCares, DsdView, HeuristicsView } from './api/analyses.ts';
import type { Board, ChipView } from './api/builds.ts';
import type { Catalogue, FabricInfo } from './api/catalogue.ts';
import type { LineSlack, StateGraph } from './api/changes.ts';
import type {
  CircuitDetail,
  CircuitInput,
  Edits,
  LinkChoice,
  LinkPreview,
  LinkState,
  Paste,
  ReadSettings,
  RevisionSummary,
  SourceFolder,
  TablePreview,
  TableSettings,
  TruthTable,
} from './api/circuits.ts';
import type { FileData, Id, Problem, SavedFile } from './api/common.ts';
import type { ClockTiming, Comparison, ModuleArea } from './api/designs.ts';
import type { ExampleCounts, LearnSettings } from './api/learning.ts';
import type { NetlistView, SignalMatches } from './api/netlists.ts';
import type { Item, ProjectEntry, ProjectState, Startup, Theme } from './api/projects.ts';
import type { MapSettings, RunDetail, RunProgress, Sweep } from './api/runs.ts';
import type { NetlistModel, SimulationModel } from './api/simulation.ts';

export type * from './api/analyses.ts';
export type * from './api/builds.ts';
export type * from './api/catalogue.ts';
export type * from './api/changes.ts';
export type * from './api/circuits.ts';
export type * from './api/common.ts';
export type * from './api/designs.ts';
export type * from './api/learning.ts';
export type * from './api/netlists.ts';
export type * from './api/projects.ts';
export type * from './api/runs.ts';
export type * from './api/simulation.ts';

/**
 * Every call that a page can make. Arguments and results are plain JSON, and none is a path of the page's own choosing. A call that changes the
 * project sends the `project` event before its reply.
 */
interface Calls {
  startup(): Startup;
  catalogue(): Catalogue;
  setTheme(args: { theme: Theme }): null;
  /** Keeps the page's selection and view for the open project, as `ProjectState.view` gives them back. */
  saveView(args: { view: string }): null;

  /** Recent projects first, then the others in the projects folder. */
  listProjects(): ProjectEntry[];
  /** A name makes the file in the projects folder. Without one the desktop asks where. Null if the user cancels. */
  newProject(args: { name?: string }): ProjectState | null;
  /** Without a key the desktop asks for the file. Null if the user cancels. */
  openProject(args: { key?: string }): ProjectState | null;
  /** Copies a project file into the projects folder and opens the copy, for a browser, which knows no paths. */
  uploadProject(args: { file: FileData }): ProjectState;
  /** A search under way keeps its best result, and other unfinished runs become interrupted. */
  closeProject(): null;

  annotate(args: Item & { name?: string; notes?: string }): null;
  /** Deletes items, and the runs made from them. */
  remove(args: { items: Item[] }): null;
  /**
   * Takes back the latest change, and gives its title, or null if there is none. With `step` it is refused unless that
   * is still `ProjectState.undo`.
   */
  undo(args: { step?: number }): string | null;
  redo(args: { step?: number }): string | null;

  /** A circuit that cannot be read is kept too, with its `problem`, so that its source can be shown and mended. */
  addCircuit(args: CircuitInput & { name?: string }): Id;
  /** Makes a project named after the example if none is open. */
  addExample(args: { key: string }): Item;
  /** Makes the next revision. What is left out stays as it was, and a null `care` drops the care file. */
  reviseCircuit(args: { id: Id; files?: FileData[]; care?: FileData | null; settings?: ReadSettings }): null;
  /** Makes the next revision, in which these files are added or replace their namesakes, and the other files stay. */
  changeFiles(args: { id: Id; files: FileData[]; remove?: string[] }): null;
  listRevisions(args: { id: Id }): RevisionSummary[];
  /** Makes the next revision a copy of an earlier one. */
  restoreRevision(args: { id: Id; revision: number }): null;
  /** Refused on the desktop, which has a file dialog instead. */
  listSourceFiles(): SourceFolder;
  /** Asks in a native dialog, so only on the desktop. Gives the paths, which the calls below then take. */
  chooseSources(args: { kind: 'folder' | 'files' }): string[];
  /** What `linkCircuit` would do. */
  previewLink(args: LinkChoice): LinkPreview;
  /** Makes a circuit follow files on disk, in a project named after it if none is open. */
  linkCircuit(args: LinkChoice): Id;
  /** How a circuit differs from its files now. `CircuitSummary.link` may be a moment behind. */
  checkLink(args: { id: Id }): LinkState;
  /** Reads a linked circuit's files as its next revision, unless nothing has changed. Conflicts need `edits`. */
  reloadCircuit(args: { id: Id; edits?: Edits }): null;
  unlinkCircuit(args: { id: Id }): null;
  /** The latest revision unless another is named. */
  getCircuit(args: { id: Id; revision?: number }): CircuitDetail;
  /** Refused for a circuit beyond `Catalogue.tableLimits`. */
  getTruthTable(args: { id: Id }): TruthTable;
  /** Makes a new circuit, or with `id` the next revision of one. */
  saveTruthTable(args: { id?: Id; name?: string; table: TruthTable }): Id;
  /** Reads what is pasted into the editor of a table with these columns. */
  readPaste(args: { text: string; into: Omit<TruthTable, 'rows'>; settings: TableSettings }): Paste;
  /** How a circuit's table, or a file of examples, would be read. */
  previewTable(args: ({ id: Id } | { examples: FileData }) & { settings: ReadSettings }): TablePreview;
  exportCircuit(args: { id: Id; format: string }): SavedFile;

  /** Adds a fabric from its JSON description, in place of the project's fabric of that name. */
  addFabric(args: { file: FileData }): FabricInfo;
  /** Earlier runs keep their own copy of the description. */
  removeFabric(args: { name: string }): null;

  /** `reuse` is a run of whose netlist all that is still right is kept. */
  startRun(args: { circuitId: Id; settings: Partial<MapSettings>; reuse?: Id }): Id;
  /** One run for each combination. */
  startSweep(args: { circuitId: Id; settings: Partial<MapSettings>; sweep: Sweep }): Id[];
  /** The same options on the same revision again; with `ignoreDontCares`, to show what they saved. */
  repeatRun(args: { id: Id; ignoreDontCares?: boolean }): Id;
  /** A mapping under way keeps its best result, and an imported netlist stays without a proof. Any other unfinished run is cancelled. */
  stopRuns(args: { ids: Id[] }): null;
  /** Another tool's netlist as a run, which is queued to be proved against the circuit. */
  importNetlist(args: { circuitId: Id; files: FileData[] }): Id;
  /** The bundled Yosys's own flow as a run. Of the settings, only the fabric and what is inferred count. */
  addBaseline(args: { circuitId: Id; settings: Partial<MapSettings> }): Id;
  /** Queues the proof of a file from `map --save-run`, and adds its circuit unless the project has it. */
  importRunFile(args: { file: FileData }): Id;
  getRun(args: { id: Id }): RunDetail;
  getNetlist(args: { id: Id }): NetlistView;
  getArea(args: { id: Id }): ModuleArea[];
  /** The slowest clock first. Null for a fabric that has no delay model. */
  getTiming(args: { id: Id }): ClockTiming[] | null;
  /** What the page simulates: a run's netlist, and the revision that it was made from. A learned netlist has no source. */
  getNetlistModel(args: { id: Id }): NetlistModel;
  getSourceModel(args: { id: Id }): SimulationModel | null;
  /** Empty for a fabric that has no delay model. */
  getLineSlacks(args: { id: Id }): LineSlack[];
  getStateGraphs(args: { id: Id }): StateGraph[];
  compareRuns(args: { left: Id; right: Id }): Comparison;
  matchSignals(args: { left: Id; right: Id }): SignalMatches;
  exportRun(args: { id: Id; format: string }): SavedFile;
  /** A self-contained HTML page on a run, or on how it differs from a baseline. */
  exportReport(args: { id: Id; baseline?: Id }): SavedFile;

  setBoard(args: { circuitId: Id; board: Board }): null;
  /** Where the placers and packers are looked for before the PATH. It is kept for the machine, not in the project. */
  getToolsFolder(): string | null;
  /** An empty text forgets it. Gives the full path. */
  setToolsFolder(args: { folder: string }): string | null;
  /** Places and routes a run for its circuit's board. `ProjectState.building` follows it. */
  startBuild(args: { id: Id; seed?: number; tries?: number }): null;
  /** It keeps the best try, if one is done. */
  stopBuild(args: { id: Id }): null;
  getChip(args: { buildId: Id }): ChipView;
  getBuildLog(args: { buildId: Id }): string;
  exportBitstream(args: { buildId: Id }): SavedFile;
  /** The runs as CSV in the order given, with differences from the baseline. */
  exportRunTable(args: { ids: Id[]; baseline?: Id }): SavedFile;

  /** `output` is a position in `CircuitDetail.outputs`. The heuristic is `best` unless another is named. */
  getBdd(args: { circuitId: Id; output: number; heuristic?: string }): BddView;
  /** Of all outputs unless one is named. */
  getHeuristics(args: { circuitId: Id; output?: number }): HeuristicsView;
  getDsd(args: { circuitId: Id }): DsdView;
  /** The output goes by its name, and the revision is the latest unless another is named. */
  getDontCares(args: { circuitId: Id; revision?: number; output: string }): DontCares;
  /** Ends the analyses that are under way: the calls above, and `matchSignals`. */
  stopAnalyses(): null;

  addExampleSet(args: { file: FileData; name?: string; settings?: ReadSettings }): Id;
  /** With `learners`, one run for each, of which it gives the first. */
  /** How many examples a run with these settings would train on, and hold back. */
  countExamples(args: { exampleSetId: Id; settings: LearnSettings }): ExampleCounts;
  startLearning(args: { exampleSetId: Id; settings: LearnSettings; learners?: string[] }): Id;
  /** Makes a learned netlist a circuit, to be mapped like any other. */
  circuitFromRun(args: { id: Id }): Id;
}

/** What a native menu asks the page to do. */
export type MenuCommand =
  | 'new-project'
  | 'open-project'
  | 'close-project'
  | 'import-circuit'
  | 'link-circuit'
  | 'reload'
  | 'import-netlist'
  | 'import-examples'
  | 'import-fabric'
  | 'new-table'
  | 'export'
  | 'export-table'
  | 'undo'
  | 'redo'
  | 'find'
  | 'map'
  | 'sweep'
  | 'stop'
  | 'view-circuit'
  | 'view-map'
  | 'view-netlist'
  | 'view-area'
  | 'view-timing'
  | 'view-build'
  | 'view-chip'
  | 'view-changes'
  | 'view-waves'
  | 'view-compare'
  | 'view-bdd'
  | 'view-dsd'
  | 'view-learn'
  | 'shortcuts';

/** Everything that a host tells a page unasked. */
interface Events {
  /** The whole state after any change, by this page, another page or the command line. Null once it is closed. */
  project: ProjectState | null;
  progress: RunProgress;
  theme: Theme;
  command: MenuCommand;
  /** A failure that belongs to no call, such as a double-clicked file that is no project. */
  problem: Problem;
}

export type CallName = keyof Calls;
export type Args<N extends CallName> = Parameters<Calls[N]>[0];
export type Result<N extends CallName> = ReturnType<Calls[N]>;
export type Reply<R = unknown> = { result: R } | { problem: Problem };
export type EventMessage = { [E in keyof Events]: { event: E; data: Events[E] } }[keyof Events];

/** What the desktop's preload script puts at `window.caremap`. */
export interface Bridge<DroppedFile = unknown> {
  call<N extends CallName>(name: N, args?: Args<N>): Promise<Reply<Result<N>>>;
  listen(listener: (message: EventMessage) => void): void;
  /** Opens a dropped `.caremap` file where it lies. */
  openDroppedProject(file: DroppedFile): Promise<Reply<ProjectState>>;
}

/** The WebSocket's messages, each one JSON text. */
export interface SocketRequest {
  id: number;
  name: CallName;
  args?: unknown;
}
export type SocketMessage = ({ id: number } & Reply) | EventMessage;
