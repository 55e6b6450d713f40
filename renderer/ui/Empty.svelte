<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { Snippet } from 'svelte';

  interface Props {
    icon: LucideIcon;
    title: string;
    text: string;
    children?: Snippet;
  }

  const { icon: Icon, title, text, children }: Props = $props();
</script>

<div class="empty">
  <span class="icon"><Icon /></span>
  <h2>{title}</h2>
  <p class="muted">{text}</p>
  {#if children}<div class="row wrap">{@render children()}</div>{/if}
</div>

<style>
  .empty {
    display: flex;
    flex: 1;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 6px;
    padding: 40px 24px;
    text-align: center;
  }
  .icon {
    display: flex;
    margin-bottom: 6px;
    padding: 12px;
    border-radius: 12px;
    background: var(--hover);
    color: var(--muted);
  }
  .icon :global(svg) {
    width: 22px;
    height: 22px;
  }
  h2 {
    font-size: 15px;
  }
  p {
    max-width: 420px;
    overflow-wrap: anywhere;
  }
  .row {
    justify-content: center;
    margin-top: 10px;
  }
</style>
