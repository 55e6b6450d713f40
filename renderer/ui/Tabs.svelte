<script lang="ts" generics="Name extends string">
  import type { LucideIcon } from '@lucide/svelte';
  import { moveFocus } from './arrow-keys.ts';

  interface Props {
    label: string;
    tabs: readonly { name: Name; title: string; icon: LucideIcon }[];
    value: Name;
    onchange: (name: Name) => void;
  }

  const { label, tabs, value, onchange }: Props = $props();
</script>

<div role="tablist" aria-label={label} tabindex="-1" onkeydown={(event) => moveFocus(event, 'button')?.click()}>
  {#each tabs as tab (tab.name)}
    {@const selected = tab.name === value}
    <button
      class="row"
      role="tab"
      aria-selected={selected}
      tabindex={selected ? 0 : -1}
      onclick={() => onchange(tab.name)}
    >
      <tab.icon />{tab.title}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    gap: 2px;
  }
  button {
    gap: 6px;
    height: 36px;
    padding: 0 10px;
    border-radius: var(--radius) var(--radius) 0 0;
    color: var(--muted);
    font-weight: 520;
  }
  button:hover {
    color: var(--text);
  }
  [aria-selected='true'] {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--text);
  }
  [aria-selected='true'] :global(svg) {
    color: var(--accent);
  }
  @media (max-width: 1180px) {
    button :global(svg) {
      display: none;
    }
  }
</style>
