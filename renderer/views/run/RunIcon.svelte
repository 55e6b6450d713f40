<script lang="ts">
  import History from '@lucide/svelte/icons/history';
  import type { RunSummary } from '../../api/types.ts';
  import { project } from '../../state/project.svelte.ts';
  import Spinner from '../../ui/Spinner.svelte';
  import { standingOf } from './standing.ts';

  const { run }: { run: RunSummary } = $props();
  const { icon: Icon, tone = 'muted', title } = $derived(standingOf(run));
</script>

{#if run.status === 'running'}<Spinner
  />{:else if run.figures?.proof !== 'different' && project.isOutdated(run)}<History
    color="var(--muted)"
    role="img"
    aria-label="{title}, of an older revision"
  />{:else}<Icon color="var(--{tone})" role="img" aria-label={title} />{/if}
