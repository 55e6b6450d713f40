<script lang="ts">
  import type { FileChoice, LinkPreview } from '../../api/types.ts';
  import { count, counted } from '../../logic/text.ts';
  import Field from '../../ui/Field.svelte';
  import Notice from '../../ui/Notice.svelte';
  import Segmented from '../../ui/Segmented.svelte';
  import VirtualList from '../../ui/VirtualList.svelte';

  const MOST_NAMED = 6;

  interface Props {
    preview: LinkPreview;
    top: string | undefined;
    chosen: string[];
  }

  let { preview, top = $bindable(), chosen = $bindable() }: Props = $props();
  const { files, leftOut, lost, choices, warnings } = $derived(preview);
  const tops = $derived([...new Set([...preview.tops, ...(preview.top ? [preview.top] : [])])]);
  let side = $state<'files' | 'leftOut'>('files');
  const shown = $derived(side === 'files' ? files : leftOut);

  function choose(choice: FileChoice, file: string): void {
    chosen = [...chosen.filter((other) => !choice.files.includes(other)), file];
  }
</script>

{#if lost.length}
  <Notice tone="warn" title="This replaces {counted(lost.length, 'file')} of the design">
    {lost.slice(0, MOST_NAMED).join(', ')}{lost.length > MOST_NAMED ? ' and more' : ''}. History keeps the present
    revision.
  </Notice>
{/if}
{#each warnings as warning (warning)}<Notice tone="warn">{warning}</Notice>{/each}
{#if preview.top}
  <Field label="Top module">
    {#snippet children(id)}
      <select {id} bind:value={() => top ?? preview.top, (name) => (top = name)}>
        {#each tops as name (name)}<option>{name}</option>{/each}
      </select>
    {/snippet}
  </Field>
{/if}
{#each choices as choice (choice.name)}
  <Field label="File for {choice.name}" hint={choice.chosen ? undefined : 'Several files have it. Choose one.'}>
    {#snippet children(id)}
      <select {id} value={choice.chosen ?? ''} onchange={({ currentTarget }) => choose(choice, currentTarget.value)}>
        {#if !choice.chosen}<option value="" disabled>Choose…</option>{/if}
        {#each choice.files as file (file)}<option>{file}</option>{/each}
      </select>
    {/snippet}
  </Field>
{/each}
<Segmented
  label="Files to show"
  choices={[
    { name: 'files', title: `In the design ${count(files.length)}` },
    { name: 'leftOut', title: `Left out ${count(leftOut.length)}` },
  ]}
  bind:value={side}
/>
<div class="boxed">
  <VirtualList label={side === 'files' ? 'Files of the design' : 'Files left out'} count={shown.length} rowHeight={24}>
    {#snippet row(index)}<span class="mono clip" title={shown[index]}>{shown[index]}</span>{/snippet}
  </VirtualList>
</div>

<style>
  span {
    padding: 0 10px;
    line-height: 24px;
  }
</style>
