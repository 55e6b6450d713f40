<script lang="ts">
  import History from '@lucide/svelte/icons/history';
  import type { RunSummary } from '../../api/types.ts';
  import { problemText } from '../../logic/text.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Notice from '../../ui/Notice.svelte';
  import SourceWarnings from './SourceWarnings.svelte';
  import { standingOf } from './standing.ts';

  const { run }: { run: RunSummary } = $props();
  const { icon, tone, title, text } = $derived(standingOf(run));
  const { circuit } = $derived(selection);
  const outdated = $derived(project.isOutdated(run));
</script>

<Notice {icon} tone={outdated && tone === 'good' ? 'muted' : tone} {title}>
  {run.problem ? problemText(run.problem) : text}
  {#if outdated && run.figures?.proof}That holds for revision {run.revision} only.{/if}
  {#if run.figures && run.settings?.reachable}It may differ in states that cannot be reached.{/if}
  {#if run.figures && circuit?.learnedFrom !== undefined}That circuit was learned, and may miss some of its examples.{/if}
  {#if run.figures?.stopped}The search was stopped early, and this is its best result.{/if}
</Notice>
<SourceWarnings {run} />
{#if circuit && outdated}
  <Notice tone="warn" icon={History}>
    This run was made from revision {run.revision}. The circuit has been edited since, and is at revision {circuit.revision}.
  </Notice>
{/if}
