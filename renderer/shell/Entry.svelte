<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import type { Snippet } from 'svelte';
  import { annotate, deleteItem, itemMenu } from '../actions/items.ts';
  import type { Annotated, Item } from '../api/types.ts';
  import Menu from '../ui/Menu.svelte';

  interface Props {
    kind: Item['kind'];
    item: Annotated;
    current: boolean;
    /** Below the name, and beside it. */
    detail?: string;
    aside?: string;
    onclick: () => void;
    /** The icon. */
    children: Snippet;
  }

  const { kind, item, current, detail, aside, onclick, children }: Props = $props();

  function onkeydown({ key }: KeyboardEvent): void {
    if (key === 'F2') annotate(kind, item);
    else if (key === 'Delete') void deleteItem(kind, item);
  }

  function keepInSight(entry: HTMLElement): void {
    if (current) entry.scrollIntoView({ block: 'nearest' });
  }
</script>

<div class={['entry', kind, { current }]} {@attach keepInSight}>
  <button
    class="row grow"
    data-entry
    aria-current={current}
    title={item.name}
    {onclick}
    {onkeydown}
    ondblclick={() => annotate(kind, item)}
  >
    {@render children()}
    <span class="grow">
      <span class="name clip">{item.name}</span>
      {#if detail}<span class="detail clip muted">{detail}</span>{/if}
    </span>
    {#if aside}<span class="muted small">{aside}</span>{/if}
  </button>
  <span class="menu">
    <Menu small variant="quiet" icon={Ellipsis} label="Actions for {item.name}" items={itemMenu(kind, item)} />
  </span>
</div>

<style>
  .entry {
    position: relative;
    display: flex;
    align-items: center;
    border-radius: var(--radius);
  }
  .entry:hover,
  .current {
    background: var(--hover);
  }
  .run.current {
    background: var(--accent-soft);
  }
  button {
    min-height: 30px;
    padding: 4px 8px;
    border-radius: inherit;
  }
  .name,
  .detail {
    display: block;
    line-height: 1.35;
  }
  .current .name {
    font-weight: 560;
  }
  .run .name {
    font-size: 12.5px;
  }
  .detail {
    font-size: 11.5px;
  }
  .menu {
    position: absolute;
    right: 3px;
    display: flex;
    border-radius: inherit;
    background: inherit;
    opacity: 0;
  }
  .entry:hover .menu,
  .menu:focus-within {
    opacity: 1;
  }
</style>
