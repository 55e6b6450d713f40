<script lang="ts" generics="Match">
  import Search from '@lucide/svelte/icons/search';
  import type { Snippet } from 'svelte';

  /** A search field that offers its matches as the user types. */
  interface Props {
    label: string;
    placeholder: string;
    /** What it says where nothing matches. */
    none: string;
    suggest: (text: string) => Match[];
    onpick: (match: Match) => void;
    children: Snippet<[Match]>;
  }

  const { label, placeholder, none, suggest, onpick, children }: Props = $props();
  const id = $props.id();
  let text = $state('');
  let active = $state(0);
  const wanted = $derived(text.trim());
  const matches = $derived(wanted ? suggest(wanted) : []);

  function pick(match: Match): void {
    onpick(match);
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
    aria-label={label}
    aria-controls={id}
    aria-expanded={!!wanted}
    aria-activedescendant="{id}-{active}"
    {placeholder}
    spellcheck="false"
    bind:value={text}
    oninput={() => (active = 0)}
    onblur={() => (text = '')}
    {onkeydown}
  />
  {#if wanted}
    <ul {id} role="listbox" aria-label="Matches">
      {#each matches as match, index (index)}
        <li
          id="{id}-{index}"
          class="row"
          role="option"
          aria-selected={index === active}
          onpointerdown={() => pick(match)}
        >
          {@render children(match)}
        </li>
      {:else}
        <li class="muted">{none}</li>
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
    width: 440px;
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
