<script lang="ts">
  import History from '@lucide/svelte/icons/history';
  import type { RunSummary } from '../../api/types.ts';
  import { project } from '../../state/project.svelte.ts';
  import Badge from '../../ui/Badge.svelte';

  const { run }: { run: RunSummary } = $props();
</script>

{#if project.isOutdated(run)}
  <Badge tone="warn" icon={History} title="The circuit has been edited since this run">Revision {run.revision}</Badge>
{/if}
