<script lang="ts">
  import Binary from '@lucide/svelte/icons/binary';
  import Pencil from '@lucide/svelte/icons/pencil';
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import { call } from '../../api/client.ts';
  import { fileData, pickFiles } from '../../api/files.ts';
  import type { CircuitDetail } from '../../api/types.ts';
  import { isVerilog } from '../../logic/file-kinds.ts';
  import { byteSize } from '../../logic/text.ts';
  import { dialogs } from '../../state/dialogs.svelte.ts';
  import { host } from '../../state/host.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import Empty from '../../ui/Empty.svelte';
  import SourceLines from './SourceLines.svelte';

  const { circuit }: { circuit: CircuitDetail } = $props();
  const { sources, problem, warnings } = $derived(circuit);
  let source = $derived(sources.find(({ name }) => name === problem?.file) ?? sources[0]);
  const remarks = $derived(
    [...warnings, ...(problem ? [problem] : [])]
      .filter(({ file = source.name }) => file === source.name)
      .map((remark) => ({ ...remark, fatal: remark === problem })),
  );
  /** An edit sends all the circuit's files back, so each must be here whole. */
  const editable = $derived(
    sources.every(
      (other) => (other !== source && other.role === 'care') || (other.text !== undefined && !other.truncated),
    ),
  );

  async function replace(): Promise<void> {
    const files = await Promise.all((await pickFiles({ multiple: true })).map(fileData));
    if (files.length)
      await host.during(`Reading ${files[0].name}`, () => call('reviseCircuit', { id: circuit.id, files }));
  }
</script>

<Card flush title="Source" hint="{source.name} · {source.truncated ? 'the start of ' : ''}{byteSize(source.bytes)}">
  {#snippet actions()}
    {#if sources.length > 1}
      <select aria-label="Source file" bind:value={source}>
        {#each sources as choice (choice)}<option value={choice}>
            {choice.name}{choice.role === 'care' ? ' (care)' : ''}
          </option>{/each}
      </select>
    {/if}
    <Button small icon={RefreshCw} title="Read a newer copy of the files as the next revision" onclick={replace}>
      Replace…
    </Button>
    {#if editable}
      <Button small icon={Pencil} onclick={() => dialogs.open({ name: 'edit-source', circuit, source })}>
        Edit source…
      </Button>
    {/if}
  {/snippet}
  {#if source.text === undefined}
    <Empty icon={Binary} title="A binary file" text="{source.name} has no text to show." />
  {:else}
    {#key source}<SourceLines text={source.text} verilog={isVerilog(source.name)} {remarks} />{/key}
  {/if}
</Card>

<style>
  select {
    max-width: 180px;
    height: 24px;
  }
</style>
