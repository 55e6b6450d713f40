<script lang="ts">
  import type { TablePreview, TableSettings } from '../../api/types.ts';
  import { Answer } from '../../state/answer.svelte.ts';
  import Notice from '../../ui/Notice.svelte';
  import Spinner from '../../ui/Spinner.svelte';
  import TableReading from './TableReading.svelte';

  interface Props {
    settings: TableSettings;
    read: (settings: TableSettings) => Promise<TablePreview>;
    asExamples?: boolean;
  }

  let { settings = $bindable(), read, asExamples = false }: Props = $props();
  const answer = new Answer(() => read(settings));
</script>

{#if answer.value}
  <TableReading preview={answer.value} bind:settings hasUnlisted={!asExamples} />
{:else if answer.failure}
  <Notice tone="bad">{answer.failure}</Notice>
{:else}
  <p class="row muted" role="status"><Spinner />Reading the table…</p>
{/if}
