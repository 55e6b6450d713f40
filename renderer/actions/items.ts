import Pencil from '@lucide/svelte/icons/pencil';
import Trash from '@lucide/svelte/icons/trash-2';
import { call } from '../api/client.ts';
import type { Annotated, Item } from '../api/types.ts';
import { counted } from '../logic/text.ts';
import { dialogs } from '../state/dialogs.svelte.ts';
import { project } from '../state/project.svelte.ts';
import { selection } from '../state/selection.svelte.ts';
import type { MenuItem } from '../ui/menu-item.ts';
import { offerUndo } from './undo.ts';

export async function deleteItem(kind: Item['kind'], { id, name }: Annotated): Promise<void> {
  const item = { kind, id };
  const runs = kind === 'run' ? 0 : project.runsOf(item).length;
  const { token } = await call('remove', { items: [item] });
  offerUndo(`Deleted ${name}${runs ? ` and its ${counted(runs, 'run')}` : ''}.`, async () => {
    await call('restore', { token });
    if (kind === 'run') selection.chooseRun(id);
    else selection.choose(item);
  });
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
