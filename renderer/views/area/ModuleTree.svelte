<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { SvelteSet } from 'svelte/reactivity';
  import type { ModuleArea, Resources } from '../../api/types.ts';
  import { count, percent } from '../../logic/text.ts';
  import Meter from '../../ui/Meter.svelte';

  /** A hierarchy with more instances than this opens on the top's own. */
  const MOST_UNFOLDED = 40;
  const INDENT = 16;

  interface Props {
    /** The share of a chip that the whole design takes. */
    chip?: { name: string; share: number };
    areas: ModuleArea[];
    children: number[][];
    resources: { name: keyof Resources; title: string }[];
    nameOf: (module: number) => string;
    /** A module, or the complement of one for its own logic. */
    selected: number;
    onactivate: (id: number) => void;
  }

  let { chip, areas, children, resources, nameOf, selected = $bindable(), onactivate }: Props = $props();
  const toggled = new SvelteSet<number>();
  const isOpen = (module: number): boolean => (module === 0 || areas.length <= MOST_UNFOLDED) !== toggled.has(module);

  function rowsOf(module: number, depth: number): { id: number; depth: number; used: Resources }[] {
    const row = { id: module, depth, used: areas[module].total };
    if (children[module].length === 0 || !isOpen(module)) return [row];
    const below = children[module].flatMap((child) => rowsOf(child, depth + 1));
    return [row, ...below, { id: ~module, depth: depth + 1, used: areas[module].own }];
  }
</script>

<table aria-label="Modules">
  <thead>
    <tr>
      <th>Instance</th>
      <th class="wide">Module</th>
      {#each resources as { name, title } (name)}<th class="number">{title}</th>{/each}
      <th class="share" title="Of its logic cells, whether a LUT, a carry or a flip-flop takes them">
        Share of the design
      </th>
      {#if chip}<th class="number" title="The design's estimated logic cells, shared out as the column before has it">
          Of {chip.name}
        </th>{/if}
    </tr>
  </thead>
  <tbody>
    {#each rowsOf(0, 0) as { id, depth, used } (id)}
      {@const share = id < 0 ? areas[~id].share.own : areas[id].share.total}
      <tr class={{ selected: id === selected }} onclick={() => (selected = id)} ondblclick={() => onactivate(id)}>
        <th scope="row">
          <div class="row" style:padding-left="{depth * INDENT}px">
            {#if children[id]?.length}
              <button
                class="fold"
                aria-label="Fold {nameOf(id)}"
                aria-expanded={isOpen(id)}
                ondblclick={(event) => event.stopPropagation()}
                onclick={() => toggled.delete(id) || toggled.add(id)}
              >
                {#if isOpen(id)}<ChevronDown />{:else}<ChevronRight />{/if}
              </button>
            {:else}
              <span class="fold"></span>
            {/if}
            <button class={['clip', id < 0 ? 'muted' : 'mono']}>{id < 0 ? 'own logic' : nameOf(id)}</button>
          </div>
        </th>
        <td class="wide muted">{areas[id]?.module}</td>
        {#each resources as { name } (name)}<td class={['number', { muted: !used[name] }]}>
            {count(used[name])}
          </td>{/each}
        <td>
          <div class="row">
            <Meter label="Share of the design" value={share} /><span class="percent number">{percent(share)}</span>
          </div>
        </td>
        {#if chip}<td class="number">{percent(share * chip.share)}</td>{/if}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  th .row {
    gap: 2px;
  }
  tbody :is(th, td) {
    height: 28px;
  }
  .fold {
    display: flex;
    flex: none;
    width: 16px;
  }
  @media (max-width: 1200px) {
    .wide {
      display: none;
    }
  }
  .share {
    width: 20%;
  }
  .percent {
    flex: none;
    width: 48px;
  }
</style>
