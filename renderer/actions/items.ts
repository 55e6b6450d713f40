import Pencil from '@lucide/svelte/icons/pencil';
import Trash from '@lucide/svelte/icons/trash-2';
import { call } from '../api/client.ts';
import type { Annotated, Item } from '../api/types.ts';
import { counted } from '../logic/text.ts';
import { dialogs } from '../state/dialogs.svelte.ts';
import { project } from '../state/project.svelte.ts';
import { selection } from '../state/selection.svelte.ts';
import { type Toast, toasts } from '../state/toasts.svelte.ts';
import type { MenuItem } from '../ui/menu-item.ts';

interface Deletion {
  token: number;
  item: Item;
  toast: Toast;
}

let deletions: Deletion[] = [];

async function restore(deletion: Deletion): Promise<void> {
  const { token, item, toast } = deletion;
  toasts.dismiss(toast);
  await call('restore', { token });
  deletions = deletions.filter((other) => other !== deletion);
  if (item.kind === 'run') selection.chooseRun(item.id);
  else selection.choose(item);
}

export async function deleteItem(kind: Item['kind'], { id, name }: Annotated): Promise<void> {
  const item = { kind, id };
  const runs = kind === 'run' ? 0 : project.runsOf(item).length;
  const { token } = await call('remove', { items: [item] });
  const text = `Deleted ${name}${runs ? ` and its ${counted(runs, 'run')}` : ''}.`;
  const deletion: Deletion = {
    token,
    item,
    toast: { tone: 'good', text, action: { title: 'Undo', run: () => restore(deletion) } },
  };
  deletions.push(deletion);
  toasts.show(deletion.toast);
}

export async function undoDeletion(): Promise<void> {
  const last = deletions.at(-1);
  if (last) await restore(last);
}

/** A token means nothing in another project. */
export function forgetDeletions(): void {
  for (const { toast } of deletions) toasts.dismiss(toast);
  deletions = [];
}

export function annotate(kind: Item['kind'], item: Annotated): void {
  dialogs.open({ name: 'annotate', kind, item });
}

export function itemMenu(kind: Item['kind'], item: Annotated): MenuItem[] {
  return [
    { title: 'Name and notes…', icon: Pencil, keys: 'F2', run: () => annotate(kind, item) },
    { title: 'Delete', icon: Trash, keys: 'Del', danger: true, run: () => deleteItem(kind, item) },
  ];
}
