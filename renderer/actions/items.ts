import Pencil from '@lucide/svelte/icons/pencil';
import Trash from '@lucide/svelte/icons/trash-2';
import { call } from '../api/client.ts';
import type { Annotated, Item } from '../api/types.ts';
import { dialogs } from '../state/dialogs.svelte.ts';
import type { MenuItem } from '../ui/menu-item.ts';
import { offeringUndo } from './undo.ts';

export function deleteItem(kind: Item['kind'], { id }: Annotated): Promise<void> {
  return offeringUndo(() => call('remove', { items: [{ kind, id }] }));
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
