<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import type { Tone } from './tone.ts';

  interface Props {
    tone?: Tone;
    icon?: LucideIcon;
    title?: string;
    children: Snippet;
  }

  const { tone, icon: Icon, title, children }: Props = $props();
</script>

<span {title} style:color={tone && `var(--${tone})`} style:background={tone && `var(--${tone}-soft)`}>
  {#if Icon}<Icon />{/if}{@render children()}
</span>

<style>
  span {
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: 4px;
    height: 20px;
    padding: 0 7px;
    border-radius: 10px;
    background: var(--hover);
    color: var(--muted);
    font-size: 11.5px;
    font-weight: 540;
    vertical-align: middle;
    white-space: nowrap;
  }
  span :global(svg) {
    width: 12px;
    height: 12px;
  }
</style>
