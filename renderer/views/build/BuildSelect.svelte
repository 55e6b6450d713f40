<script lang="ts">
  import { selection } from '../../state/selection.svelte.ts';
  import { placedBuilds, shownBuild } from './builds.ts';

  /** Chooses among the selected run's builds. */
  const builds = $derived(placedBuilds(selection.run?.id));
  const shown = $derived(shownBuild(selection.run?.id));
</script>

{#if builds.length > 0}
  <select
    aria-label="Build"
    bind:value={() => shown.value?.id, (id) => (shown.value = builds.find((build) => build.id === id))}
  >
    {#each builds as { id, board } (id)}<option value={id}>Build {id} for {board.device}</option>{/each}
  </select>
{/if}
