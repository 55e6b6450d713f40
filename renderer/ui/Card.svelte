<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    hint?: string;
    /** For tables and drawings, which reach the card's edges. */
    flush?: boolean;
    actions?: Snippet;
    children: Snippet;
  }

  const { title, hint, flush = false, actions, children }: Props = $props();
</script>

<section aria-label={title}>
  <header class="row">
    <h2 class="clip">{title}</h2>
    <span class="muted small clip grow" title={hint}>{hint}</span>
    {@render actions?.()}
  </header>
  <div class={['body', { flush }]}>{@render children()}</div>
</section>

<style>
  section,
  .body {
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }
  section {
    flex: none;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius-large);
    background: var(--surface);
  }
  header {
    flex: none;
    height: 42px;
    padding: 0 10px 0 14px;
    border-bottom: 1px solid var(--line);
  }
  .body {
    flex: 1;
    gap: 12px;
    padding: 14px;
  }
  .flush {
    position: relative;
    gap: 0;
    padding: 0;
    overflow: auto;
  }
</style>
