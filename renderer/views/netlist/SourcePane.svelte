<script lang="ts">
  import { call } from '../../api/client.ts';
  import type { RunSummary } from '../../api/types.ts';
  import { isVerilog } from '../../logic/file-kinds.ts';
  import Loaded from '../../ui/Loaded.svelte';
  import SourceLines from '../circuit/SourceLines.svelte';
  import type { Explorer } from './explorer.svelte.ts';

  /** The source of the run's own revision. It follows the selection, and a click on it selects cells. */
  const { explorer, run }: { explorer: Explorer; run: RunSummary } = $props();
  const { graph, hierarchy, node } = $derived(explorer);
  const id = $derived(run.circuitId ?? 0);
  const revision = $derived(run.revision);
  const origin = $derived(node === undefined ? undefined : explorer.origin(node));
  const places = $derived(origin?.places.map((place) => graph.view.places[place]) ?? []);
  const place = $derived(explorer.place ?? places[0]);
  // svelte-ignore state_referenced_locally
  let file = $state((place ?? graph.view.places[0]).file);
  const marked = $derived(new Set([...places, place].filter((at) => at?.file === file).map(({ line }) => line)));
  const cells = $derived(hierarchy.linesOf(file));
  const signals = $derived(hierarchy.signalsOf(file));

  $effect(() => {
    if (place) file = place.file;
  });

  function showSignal(name: string, line: number): void {
    explorer.showNodes(`Signal ${name}`, [...new Set(signals.get(name))]);
    explorer.place = { file, line };
  }
</script>

<section class="column" aria-label="Source">
  <Loaded what="the source" load={() => call('getCircuit', { id, revision })}>
    {#snippet children({ sources })}
      <header class="row small">
        <select aria-label="Source file" bind:value={file}>
          {#each sources as { name } (name)}<option value={name}>{name}</option>{/each}
        </select>
        <span class="muted clip grow">Click a line's count of cells, or an underlined signal, to draw them.</span>
        <span class="muted">Revision {revision}</span>
      </header>
      {#key file}
        <SourceLines
          text={sources.find(({ name }) => name === file)?.text ?? ''}
          verilog={isVerilog(file)}
          current={place?.file === file ? place.line : undefined}
          probe={{
            marked,
            cells,
            signals,
            approximate: origin?.approximate ?? false,
            online: (line) => explorer.showLine({ file, line }),
            onsignal: showSignal,
          }}
        />
      {/key}
    {/snippet}
  </Loaded>
</section>

<style>
  section {
    flex: 0 0 32%;
    border-top: 1px solid var(--line-strong);
    background: var(--surface);
  }
  header {
    flex: none;
    height: 32px;
    padding: 0 12px 0 8px;
    border-bottom: 1px solid var(--line);
    background: var(--chrome);
    white-space: nowrap;
  }
  select {
    max-width: 200px;
    height: 24px;
  }
</style>
