<script lang="ts">
  import type { Snippet } from 'svelte';

  /** The child is given the id that ties a control to this label. */
  const { label, hint, children }: { label: string; hint?: string; children: Snippet<[string]> } = $props();
  const id = $props.id();
</script>

<div class="stack">
  <label for={id}>{label}</label>
  {@render children(id)}
  {#if hint}<p class="muted small">{hint}</p>{/if}
</div>

<style>
  div {
    gap: 4px;
  }
  label {
    font-size: 12px;
    font-weight: 540;
  }
</style>
