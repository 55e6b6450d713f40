<script lang="ts">
  import type { RunSummary } from '../../api/types.ts';
  import Badge from '../../ui/Badge.svelte';
  import { standingOf } from './standing.ts';

  const { run }: { run: RunSummary } = $props();
  const { icon, tone, title, text } = $derived(standingOf(run));
</script>

<Badge {icon} {tone} title={text}>{title}</Badge>
