<script lang="ts">
  import Binary from '@lucide/svelte/icons/binary';
  import FileMinus from '@lucide/svelte/icons/file-minus';
  import FilePlus from '@lucide/svelte/icons/file-plus';
  import Files from '@lucide/svelte/icons/files';
  import Link from '@lucide/svelte/icons/link';
  import Pencil from '@lucide/svelte/icons/pencil';
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import Unlink from '@lucide/svelte/icons/unlink';
  import { askToLink, isSavedAlone, removeFile, replaceFiles } from '../../actions/revisions.ts';
  import { call } from '../../api/client.ts';
  import type { CircuitDetail, SourceText } from '../../api/types.ts';
  import { isDesignSource, isVerilog } from '../../logic/file-kinds.ts';
  import { byteSize } from '../../logic/text.ts';
  import { dialogs } from '../../state/dialogs.svelte.ts';
  import { kept } from '../../state/kept.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import Empty from '../../ui/Empty.svelte';
  import type { MenuItem } from '../../ui/menu-item.ts';
  import Menu from '../../ui/Menu.svelte';
  import SourceLines from './SourceLines.svelte';

  const { circuit }: { circuit: CircuitDetail } = $props();
  const { sources, problem, warnings } = $derived(circuit);
  // A new error shows its file, whichever was chosen before.
  const shown = kept(
    () => `source ${circuit.id} ${problem ? circuit.revision : ''}`,
    () => problem?.file,
  );
  const source = $derived(sources.find(({ name }) => name === shown.value) ?? sources[0]);
  const remarks = $derived(
    [...warnings, ...(problem ? [problem] : [])]
      .filter(({ file = source.name }) => file === source.name)
      .map((remark) => ({ ...remark, fatal: remark === problem })),
  );
  const isWhole = ({ text, truncated, sheet }: SourceText): boolean =>
    text !== undefined && !truncated && sheet === undefined;
  /** Where the files have an encoding of their own, an edit sends them all back in UTF-8. */
  const editable = $derived(
    isWhole(source) &&
      (isSavedAlone(circuit, source) || sources.every((other) => other.role === 'care' || isWhole(other))),
  );

  const fileMenu = $derived.by(() => {
    const { id } = circuit;
    const items: MenuItem[] = [{ title: 'Replace…', icon: RefreshCw, run: () => replaceFiles(circuit) }];
    if (isDesignSource(sources[0].name))
      items.push({ title: 'Add files…', icon: FilePlus, run: () => replaceFiles(circuit, true) });
    if (sources.length > 1)
      items.push({ title: `Remove ${source.name}`, icon: FileMinus, run: () => removeFile(id, source.name) });
    items.push({ title: 'Link to a folder or files…', icon: Link, run: () => askToLink(id) });
    if (selection.circuit?.link)
      items.push({ title: 'Unlink', icon: Unlink, run: () => call('unlinkCircuit', { id }) });
    return items;
  });
</script>

<Card
  flush
  title="Source"
  hint="{sources.length > 1 ? '' : `${source.name} · `}{source.sheet ? `${source.sheet} · ` : ''}{source.truncated
    ? 'the start of '
    : ''}{byteSize(source.bytes)}"
>
  {#snippet actions()}
    {#if sources.length > 1}
      <select aria-label="Source file" bind:value={() => source, ({ name }) => (shown.value = name)}>
        {#each sources as choice (choice)}<option value={choice}>
            {choice.name}{choice.role === 'care' ? ' (care)' : ''}
          </option>{/each}
      </select>
    {/if}
    <Menu small icon={Files} items={fileMenu}>Files</Menu>
    {#if editable}
      <Button small icon={Pencil} onclick={() => dialogs.open({ name: 'edit-source', circuit, source })}>
        Edit source…
      </Button>
    {/if}
  {/snippet}
  {#if source.text === undefined}
    <Empty icon={Binary} title="No text to show" text="{source.name} is binary, or cannot be unpacked." />
  {:else if source.bytes === 0}
    <Empty icon={FileMinus} title="An empty file" text="{source.name} has nothing in it." />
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
