import { call, desktop, unwrap } from '../api/client.ts';
import { fileData } from '../api/files.ts';
import type { Theme } from '../api/types.ts';
import { dialogs } from '../state/dialogs.svelte.ts';
import { host } from '../state/host.svelte.ts';
import { project } from '../state/project.svelte.ts';
import { selection } from '../state/selection.svelte.ts';
import { applyTheme } from '../state/theme.svelte.ts';

/** Leaving a project interrupts its unfinished runs, so that is asked first. */
export function leaveProject(leave: () => unknown): void {
  const runs = project.activeRuns.length;
  if (runs > 0) dialogs.open({ name: 'leave-project', runs, leave });
  else leave();
}

export async function newProject(): Promise<void> {
  if (desktop) await call('newProject', {});
  else dialogs.open({ name: 'new-project' });
}

export async function openProject(): Promise<void> {
  if (desktop) await call('openProject', {});
  else dialogs.open({ name: 'open-project' });
}

export async function openProjectFile(file: File): Promise<void> {
  if (desktop) unwrap(await desktop.openDroppedProject(file));
  else await call('uploadProject', { file: await fileData(file) });
}

/** Work can begin without a project: one is made for it. */
export async function ensureProject(name: string): Promise<void> {
  if (!project.state) await call('newProject', { name });
}

export async function addExample(key: string): Promise<void> {
  const title = host.catalogue.examples.find((example) => example.key === key)?.title ?? 'the example';
  await ensureProject(title);
  const arrive = selection.guard();
  const item = await host.during(`Reading ${title}`, () => call('addExample', { key }));
  const { device } = project.circuits.find(({ id }) => item.kind === 'circuit' && id === item.id)?.board ?? {};
  const fabric = host.catalogue.devices.find(({ name }) => name === device)?.family;
  if (fabric) Object.assign(selection.saved.mapSettings, { fabric, device: undefined });
  arrive(`Added ${title}.`, () => selection.choose(item, 'circuit'));
}

export async function setTheme(theme: Theme): Promise<void> {
  applyTheme(theme);
  await call('setTheme', { theme });
}
