<script lang="ts">
  import type { Id } from '../../api/types.ts';
  import { figuresText, isFinished } from '../../logic/runs.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';

  const { label, value, except, onchange }: { label: string; value: Id; except?: Id; onchange: (id: Id) => void } =
    $props();
</script>

<select aria-label={label} bind:value={() => value, onchange}>
  {#each selection.runs.filter(isFinished) as run (run.id)}
    <option value={run.id} disabled={run.id === except}>
      {project.isOutdated(run) ? `Revision ${run.revision}: ` : ''}{run.name} ({figuresText(run.figures)})
    </option>
  {/each}
</select>

<style>
  select {
    max-width: 380px;
  }
</style>
