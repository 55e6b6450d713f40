<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import { ignoreSecondClick } from './double-click.ts';

  interface Props extends HTMLButtonAttributes {
    variant?: 'plain' | 'primary' | 'quiet';
    icon?: LucideIcon;
    /** Its name and tooltip, where it shows only an icon or its text needs its surroundings. */
    label?: string;
    small?: boolean;
    /** Whether it steps, so that each click counts. Else a double click acts once, unless the button is only an icon. */
    repeats?: boolean;
  }

  const { variant = 'plain', icon: Icon, label, small = false, repeats = false, children, ...rest }: Props = $props();
</script>

<button
  type="button"
  class={[variant, { small, square: !children }]}
  aria-label={label}
  title={label}
  onclickcapture={repeats || !children ? undefined : ignoreSecondClick}
  {...rest}
>
  {#if Icon}<Icon />{/if}
  {@render children?.()}
</button>

<style>
  button {
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: var(--control);
    padding: 0 11px;
    border: 1px solid transparent;
    border-radius: var(--radius);
    font-weight: 520;
    white-space: nowrap;
    transition: background 0.1s;
  }
  .small {
    --control: 24px;
    padding: 0 8px;
  }
  .square {
    width: var(--control);
    padding: 0;
  }
  .plain {
    border-color: var(--line-strong);
    background: var(--surface);
  }
  .quiet {
    color: var(--muted);
  }
  button:enabled:hover {
    background: var(--hover);
    color: var(--text);
  }
  button[aria-pressed='true'],
  button[aria-pressed='true']:hover {
    border-color: var(--accent);
    background: var(--accent-soft);
    color: var(--accent);
  }
  .primary {
    outline-offset: 2px;
    background: var(--accent);
    color: var(--on-accent);
  }
  button.primary:enabled:hover {
    background: var(--accent-hover);
    color: var(--on-accent);
  }
</style>
