<script lang="ts">
  import type { RunSummary } from '../../api/types.ts';
  import Spinner from '../../ui/Spinner.svelte';
  import { standingOf } from './standing.ts';

  const { run }: { run: RunSummary } = $props();
  const { icon: Icon, tone = 'muted', title } = $derived(standingOf(run));
</script>

{#if run.status === 'running'}<Spinner />{:else}<Icon color="var(--{tone})" role="img" aria-label={title} />{/if}
