<script lang="ts">
  import GitFork from '@lucide/svelte/icons/git-fork';
  import { call } from '../../api/client.ts';
  import type { Id } from '../../api/types.ts';
  import { count, percent } from '../../logic/text.ts';
  import { host } from '../../state/host.svelte.ts';
  import { kept } from '../../state/kept.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Empty from '../../ui/Empty.svelte';
  import Loaded from '../../ui/Loaded.svelte';
  import Segmented from '../../ui/Segmented.svelte';
  import Analysis from './Analysis.svelte';
  import BddPane from './BddPane.svelte';
  import Heuristics from './Heuristics.svelte';

  const FORMS = [
    { name: 'specification', title: "With don't cares" },
    { name: 'before', title: 'As listed' },
  ] as const;

  const props: { id: Id } = $props();
  const id = $derived(props.id);
  const { heuristics } = host.catalogue;
  const chosen = kept(
    () => 'heuristic',
    () => 'best',
  );
  const heuristic = $derived(chosen.value);
  const shown = kept<(typeof FORMS)[number]['name']>(
    () => 'diagram',
    () => 'specification',
  );
  const form = $derived(shown.value);
</script>

<Loaded what="the circuit" load={() => call('getCircuit', { id })}>
  {#snippet children({ outputs })}
    {@const output = Math.min(selection.saved.output ?? 0, outputs.length - 1)}
    {#if outputs.length}
      <div class="toolbar">
        <label class="row">
          Output
          <select bind:value={() => output, (index) => (selection.saved.output = index)}>
            {#each outputs as { name, dontCareShare }, index (index)}
              <option value={index}>{name}{dontCareShare ? ` (${percent(dontCareShare)} don't care)` : ''}</option>
            {/each}
          </select>
        </label>
        <label class="row">
          Heuristic
          <select bind:value={chosen.value}>
            {#each heuristics as { name, summary } (name)}<option value={name} title={summary}>
                {name}
              </option>{/each}
          </select>
        </label>
        <span class="grow"></span>
        <Segmented label="Diagram before minimisation" choices={FORMS} bind:value={shown.value} />
      </div>
      <div class="workspace">
        <Analysis what="the BDD" load={() => call('getBdd', { circuitId: id, output, heuristic })}>
          {#snippet children(bdd)}
            <BddPane
              title="Before"
              name={outputs[output].name}
              graph={bdd[form]}
              order={bdd.order}
              remark={form === 'before' ? 'as listed' : `${count(bdd.before.size)} as listed, with complement edges`}
            />
            <BddPane
              title="After"
              name={outputs[output].name}
              graph={bdd.after}
              order={bdd.order}
              remark={bdd.after.size === bdd.lowerBound ? 'at the lower bound' : `lower bound ${count(bdd.lowerBound)}`}
            />
          {/snippet}
        </Analysis>
        <aside class="side-panel" aria-label="Heuristics">
          <Heuristics circuitId={id} {output} bind:heuristic={chosen.value} />
          <section>
            <p class="muted small">
              <strong>{heuristic}:</strong>
              {heuristics.find(({ name }) => name === heuristic)?.summary}
            </p>
          </section>
        </aside>
      </div>
    {:else}
      <Empty icon={GitFork} title="No outputs" text="This circuit has no function to draw." />
    {/if}
  {/snippet}
</Loaded>

<style>
  select {
    max-width: 260px;
    margin-right: 6px;
  }
</style>
