<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import type { Snippet } from 'svelte';
  import type { Tone } from './tone.ts';

  interface Props {
    tone?: Tone | 'muted';
    icon?: LucideIcon;
    title?: string;
    children: Snippet;
  }

  const { tone = 'muted', icon: Icon = CircleAlert, title, children }: Props = $props();
</script>

<div
  class="notice"
  role={tone === 'bad' ? 'alert' : 'note'}
  style:color="var(--{tone})"
  style:background="var(--{tone}-soft)"
>
  <Icon />
  <div class="grow">
    {#if title}<strong>{title}</strong>{/if}
    <div class="text">{@render children()}</div>
  </div>
</div>

<style>
  .notice {
    display: flex;
    gap: 9px;
    padding: 9px 12px;
    border-radius: var(--radius);
  }
  .notice > :global(svg) {
    margin-top: 2px;
  }
  .text {
    color: var(--text);
    overflow-wrap: anywhere;
  }
</style>
