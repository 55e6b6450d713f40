<script lang="ts">
  import type { Id } from '../../api/types.ts';
  import { figuresText, isFinished } from '../../logic/runs.ts';
  import { selection } from '../../state/selection.svelte.ts';

  const { label, value, except, onchange }: { label: string; value: Id; except?: Id; onchange: (id: Id) => void } =
    $props();
</script>

<select aria-label={label} bind:value={() => value, onchange}>
  {#each selection.runs.filter(isFinished) as { id, name, figures } (id)}
    <option value={id} disabled={id === except}>{name} ({figuresText(figures)})</option>
  {/each}
</select>

<style>
  select {
    max-width: 380px;
  }
</style>
