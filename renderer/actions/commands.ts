import { tick } from 'svelte';
import { call } from '../api/client.ts';
import type { Id, MenuCommand } from '../api/types.ts';
import { isActive } from '../logic/runs.ts';
import { blankTable } from '../logic/truth-table.ts';
import { dialogs } from '../state/dialogs.svelte.ts';
import { project } from '../state/project.svelte.ts';
import { selection, type ViewName } from '../state/selection.svelte.ts';
import { toasts } from '../state/toasts.svelte.ts';
import { exportRunTable } from './exports.ts';
import { importCircuits, importExamples, importFabric, importNetlist } from './imports.ts';
import { leaveProject, newProject, openProject } from './projects.ts';
import { askToLink, reloadAndMap } from './revisions.ts';
import { startLearning, startMapping, stopRuns } from './runs.ts';
import { replay } from './undo.ts';

const NEW_TABLE = { inputs: 4, outputs: 2 };

function withCircuit(action: (circuitId: Id) => unknown): () => unknown {
  return () =>
    selection.circuit ? action(selection.circuit.id) : toasts.show({ tone: 'warn', text: 'Select a circuit first.' });
}

/** Goes to a view, by way of the first circuit or example set if the selection has no such view. */
function view(name: ViewName): () => void {
  return () => {
    const other = name === 'learn' ? project.exampleSets[0] : project.circuits[0];
    if (selection.views.includes(name)) selection.show(name);
    else if (other) selection.choose({ kind: name === 'learn' ? 'exampleSet' : 'circuit', id: other.id }, name);
    else if (name === 'learn') void importExamples();
  };
}

async function find(): Promise<void> {
  const searchBox = (): HTMLInputElement | null => document.querySelector('main input[type=search]');
  if (!searchBox()) selection.show('netlist');
  await tick();
  searchBox()?.select();
}

const COMMANDS: Record<MenuCommand, () => unknown> = {
  'new-project': () => leaveProject(newProject),
  'open-project': () => leaveProject(openProject),
  'close-project': () => leaveProject(() => call('closeProject')),
  'import-circuit': importCircuits,
  'import-netlist': withCircuit(importNetlist),
  'import-examples': importExamples,
  'import-fabric': importFabric,
  'new-table': () => dialogs.open({ name: 'truth-table', table: blankTable(NEW_TABLE.inputs, NEW_TABLE.outputs) }),
  export: view('export'),
  'export-table': () => exportRunTable(selection.runs, selection.baseline?.id),
  undo: () => replay('undo'),
  redo: () => replay('redo'),
  'link-circuit': () => askToLink(),
  reload: withCircuit(reloadAndMap),
  find,
  map: () => (selection.exampleSet ? startLearning(selection.exampleSet.id) : withCircuit(startMapping)()),
  sweep: withCircuit((circuitId) => dialogs.open({ name: 'sweep', circuitId })),
  stop: () => stopRuns(selection.run && isActive(selection.run) ? [selection.run] : project.activeRuns),
  'view-circuit': view('circuit'),
  'view-map': view('map'),
  'view-netlist': view('netlist'),
  'view-area': view('area'),
  'view-timing': view('timing'),
  'view-build': view('build'),
  'view-changes': view('changes'),
  'view-waves': view('waves'),
  'view-chip': view('chip'),
  'view-compare': view('compare'),
  'view-bdd': view('bdd'),
  'view-dsd': view('dsd'),
  'view-learn': view('learn'),
  shortcuts: () => dialogs.open({ name: 'shortcuts' }),
};

/** An open dialog may hold unsaved work, so commands wait until it is closed. */
export function runCommand(command: MenuCommand): void {
  if (dialogs.current) return;
  // A field hands on what was typed in it when it loses the focus.
  const focused = document.activeElement;
  if (focused instanceof HTMLInputElement || focused instanceof HTMLTextAreaElement) {
    focused.blur();
    focused.focus();
  }
  COMMANDS[command]();
}
