<script lang="ts">
  import Network from '@lucide/svelte/icons/network';
  import { call } from '../../api/client.ts';
  import type { Id } from '../../api/types.ts';
  import { edgeLabel } from '../../logic/diagram-drawings.ts';
  import { count } from '../../logic/text.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Empty from '../../ui/Empty.svelte';
  import Facts from '../../ui/Facts.svelte';
  import VirtualList from '../../ui/VirtualList.svelte';
  import Analysis from './Analysis.svelte';
  import DsdTree from './DsdTree.svelte';

  const props: { id: Id } = $props();
  const id = $derived(props.id);
</script>

<Analysis what="the decomposition" load={() => call('getDsd', { circuitId: id })}>
  {#snippet children(dsd)}
    {@const { outputs } = dsd}
    {@const output = Math.min(selection.saved.output ?? 0, outputs.length - 1)}
    {#if outputs.length}
      <div class="workspace">
        <div class="outputs side-panel">
          <section>
            <h3 class="caption">Disjoint-support trees</h3>
            <Facts
              facts={[
                [
                  'Decomposable',
                  `${count(outputs.filter(({ decomposable }) => decomposable).length)} of ${count(outputs.length)}`,
                ],
                ['Largest fan-in', count(dsd.maxFanin)],
              ]}
            />
            {#if selection.circuit?.figures?.dontCareShare}
              <p class="muted small">These trees ignore don't cares: each is read as the value that the file lists.</p>
            {/if}
          </section>
          <VirtualList label="Outputs" count={outputs.length} rowHeight={28}>
            {#snippet row(index)}
              {@const { name, root } = outputs[index]}
              <button class="row grow" aria-current={index === output} onclick={() => (selection.saved.output = index)}>
                <span class="mono clip grow">{name}</span>
                <span class="muted small clip">{edgeLabel(dsd, root)}</span>
              </button>
            {/snippet}
          </VirtualList>
        </div>
        {#key output}<DsdTree {dsd} {output} />{/key}
      </div>
    {:else}
      <Empty icon={Network} title="No outputs" text="This circuit has no function to decompose." />
    {/if}
  {/snippet}
</Analysis>

<style>
  .outputs {
    display: flex;
    flex-direction: column;
    width: 220px;
    border-width: 0;
    border-right: 1px solid var(--line);
  }
  button {
    padding: 0 14px;
  }
  button:hover {
    background: var(--hover);
  }
  button[aria-current='true'] {
    background: var(--accent-soft);
  }
</style>
