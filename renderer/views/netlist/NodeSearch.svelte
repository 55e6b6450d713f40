<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import { SHAPES } from '../../graph/shapes.ts';
  import type { NetlistGraph, Node } from '../../logic/netlist-graph.ts';

  const MOST_MATCHES = 10;

  const { graph, onpick }: { graph: NetlistGraph; onpick: (node: Node) => void } = $props();
  const id = $props.id();
  let text = $state('');
  let active = $state(0);
  const wanted = $derived(text.trim());
  const matches = $derived(wanted ? graph.search(wanted, MOST_MATCHES) : []);

  function pick(node: Node): void {
    onpick(node);
    text = '';
  }

  function onkeydown(event: KeyboardEvent): void {
    if (!matches.length) return;
    if (event.key === 'Enter') pick(matches[active]);
    else if (event.key === 'ArrowDown') active = (active + 1) % matches.length;
    else if (event.key === 'ArrowUp') active = (active + matches.length - 1) % matches.length;
    else return;
    event.preventDefault();
  }
</script>

<div class="search">
  <Search />
  <input
    type="search"
    role="combobox"
    aria-label="Find a node"
    aria-controls={id}
    aria-expanded={!!wanted}
    aria-activedescendant="{id}-{active}"
    placeholder="Find a net or cell"
    spellcheck="false"
    bind:value={text}
    oninput={() => (active = 0)}
    onblur={() => (text = '')}
    {onkeydown}
  />
  {#if wanted}
    <ul {id} role="listbox" aria-label="Matching nodes">
      {#each matches as node, index (node)}
        {@const found = graph.nameMatching(node, wanted)}
        <li
          id="{id}-{index}"
          class="row"
          role="option"
          aria-selected={index === active}
          onpointerdown={() => pick(node)}
        >
          <span class="mono clip tail grow">{graph.name(node)}</span>
          {#if found && found.name !== graph.name(node)}
            <span class="muted small clip tail">{found.isAbsorbed ? 'contains' : 'also'} {found.name}</span>
          {/if}
          <span class="muted small">
            {graph.cellType(node)?.name ?? graph.block(node)?.type ?? SHAPES[graph.kind(node)].title}
          </span>
        </li>
      {:else}
        <li class="muted">Nothing has that name.</li>
      {/each}
    </ul>
  {/if}
</div>

<style>
  .search {
    position: relative;
  }
  .search > :global(svg) {
    position: absolute;
    top: 8px;
    left: 9px;
    color: var(--muted);
  }
  input {
    width: 190px;
    padding-left: 30px;
  }
  ul {
    position: absolute;
    top: calc(100% + 4px);
    z-index: 10;
    width: 360px;
    padding: 4px;
    border-radius: 8px;
    background: var(--surface);
    box-shadow: var(--shadow);
  }
  li {
    padding: 5px 9px;
    border-radius: 5px;
  }
  [role='option']:hover,
  [aria-selected='true'] {
    background: var(--hover);
    cursor: pointer;
  }
</style>
