<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import { ignoreSecondClick } from './double-click.ts';

  interface Props {
    icon: LucideIcon;
    title: string;
    text: string;
    /** Its name for a screen reader, where the title needs its surroundings. */
    label?: string;
    onclick: () => unknown;
  }

  const { icon: Icon, title, text, label, onclick }: Props = $props();
</script>

<button type="button" aria-label={label} {onclick} onclickcapture={ignoreSecondClick}>
  <span class="icon"><Icon /></span>
  <span class="grow">
    <strong class="clip">{title}</strong>
    <span class="text muted small" title={text}>{text}</span>
  </span>
</button>

<style>
  button {
    display: flex;
    align-items: flex-start;
    gap: 10px;
    width: 100%;
    height: 100%;
    padding: 11px 12px;
    border: 1px solid var(--line);
    border-radius: 8px;
    background: var(--surface);
    transition: border-color 0.1s;
  }
  button:hover {
    border-color: var(--accent);
  }
  .icon {
    display: flex;
    margin-top: 2px;
    padding: 8px;
    border-radius: 7px;
    background: var(--accent-soft);
    color: var(--accent);
  }
  strong {
    display: block;
  }
  .text {
    display: -webkit-box;
    overflow: hidden;
    overflow-wrap: anywhere;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    line-clamp: 2;
  }
</style>
