<script lang="ts">
  import type { ComponentProps } from 'svelte';
  import { moveFocus } from './arrow-keys.ts';
  import Button from './Button.svelte';
  import type { MenuItem } from './menu-item.ts';

  const MARGIN = 8;

  const { items, ...button }: { items: MenuItem[] } & ComponentProps<typeof Button> = $props();
  let opener = $state<HTMLElement>();

  /** Below its button, or above where there is no room, and always inside the window. */
  function place(menu: HTMLElement): void {
    if (!opener) return;
    const { left, top, bottom } = opener.getBoundingClientRect();
    const fitsBelow = bottom + menu.offsetHeight + MARGIN < innerHeight;
    menu.style.left = `${Math.min(left, innerWidth - menu.offsetWidth - MARGIN)}px`;
    menu.style.top = `${fitsBelow ? bottom + MARGIN / 2 : top - menu.offsetHeight - MARGIN / 2}px`;
    menu.querySelector('button')?.focus();
  }

  function close(): void {
    opener?.focus();
    opener = undefined;
  }

  function onkeydown(event: KeyboardEvent): void {
    event.stopPropagation();
    if (event.key === 'Escape' || event.key === 'Tab') close();
    else moveFocus(event, 'button');
  }
</script>

<Button {...button} aria-haspopup="menu" aria-expanded={!!opener} onclick={(event) => (opener = event.currentTarget)} />
{#if opener}
  <div class="outside" role="presentation" onclick={close}></div>
  <div role="menu" tabindex="-1" {onkeydown} {@attach place}>
    {#each items as item, index (index)}
      <button
        type="button"
        role="menuitem"
        class={['row', { danger: item.danger }]}
        onclick={() => {
          const { run } = item;
          close();
          run();
        }}
      >
        <item.icon /><span class="grow">{item.title}</span>
        {#if item.keys}<span class="muted small" aria-hidden="true">{item.keys}</span>{/if}
      </button>
    {/each}
  </div>
{/if}

<style>
  .outside {
    position: fixed;
    inset: 0;
    z-index: 20;
  }
  [role='menu'] {
    position: fixed;
    z-index: 21;
    width: max-content;
    min-width: 200px;
    padding: 4px;
    border-radius: 8px;
    background: var(--surface);
    box-shadow: var(--shadow);
    color: var(--text);
    font-weight: 400;
  }
  button {
    width: 100%;
    height: var(--control);
    padding: 0 9px;
    border-radius: 5px;
    outline: 0;
  }
  button:hover,
  button:focus-visible {
    background: var(--hover);
  }
  .muted {
    margin-left: 16px;
  }
  .danger {
    color: var(--bad);
  }
</style>
