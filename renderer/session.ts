import { call, connect } from './api/client.ts';
import type { EventMessage, ProjectState } from './api/types.ts';
import { withdrawStaleOffer } from './actions/undo.ts';
import { runCommand } from './actions/commands.ts';
import { isActive } from './logic/runs.ts';
import { problemText } from './logic/text.ts';
import { dialogs } from './state/dialogs.svelte.ts';
import { host } from './state/host.svelte.ts';
import { project } from './state/project.svelte.ts';
import { selection } from './state/selection.svelte.ts';
import { applyTheme } from './state/theme.svelte.ts';
import { toasts } from './state/toasts.svelte.ts';

/** A run that fails out of sight would otherwise go unnoticed. */
function reportFailures(state: ProjectState): void {
  const watched = selection.view === 'map' || selection.view === 'learn' ? selection.run?.id : undefined;
  for (const { id } of project.activeRuns) {
    const run = state.runs.find((candidate) => candidate.id === id);
    if (run?.status !== 'failed' || id === watched) continue;
    toasts.show({
      tone: 'bad',
      text: `${run.name} failed.`,
      action: { title: 'Show', run: () => selection.chooseRun(id, 'map') },
    });
  }
}

function adopt(state: ProjectState | null): void {
  if (state && state.key === project.state?.key) reportFailures(state);
  else {
    selection.restore(state?.view);
    withdrawStaleOffer(null);
    project.stopping.clear();
    project.progress.clear();
    if (project.state) dialogs.close();
  }
  project.state = state;
  withdrawStaleOffer(state);
  for (const id of project.progress.keys()) {
    const run = project.run(id);
    if (!run || !isActive(run)) project.progress.delete(id);
  }
}

function receive({ event, data }: EventMessage): void {
  // What comes before the answer to `startup` is part of that answer.
  if (!host.startup) return;
  if (event === 'project') adopt(data);
  else if (event === 'progress') project.progress.set(data.id, data);
  else if (event === 'theme') applyTheme(data);
  else if (event === 'command') runCommand(data);
  else toasts.fail(problemText(data));
}

async function start(): Promise<void> {
  host.catalogue = await call('catalogue');
  const startup = await call('startup');
  applyTheme(startup.theme);
  adopt(startup.project);
  host.startup = startup;
  if (startup.problem) toasts.fail(problemText(startup.problem));
}

export function startSession(): void {
  connect((connected) => {
    host.connection = connected ? 'open' : 'lost';
    if (connected) void start();
  }, receive);
}
