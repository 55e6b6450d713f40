<script lang="ts">
  import Grid from '@lucide/svelte/icons/grid-3x3';
  import History from '@lucide/svelte/icons/history';
  import Play from '@lucide/svelte/icons/play';
  import Settings from '@lucide/svelte/icons/settings-2';
  import { call } from '../../api/client.ts';
  import type { CircuitDetail, Id } from '../../api/types.ts';
  import { count, percent, problemText } from '../../logic/text.ts';
  import { dialogs } from '../../state/dialogs.svelte.ts';
  import { host } from '../../state/host.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Figures from '../../ui/Figures.svelte';
  import Loaded from '../../ui/Loaded.svelte';
  import Notice from '../../ui/Notice.svelte';
  import Ports from './Ports.svelte';
  import Source from './Source.svelte';

  const FLAG = /[ (]--[a-z]/;

  const props: { id: Id } = $props();
  const id = $derived(props.id);

  async function editTable(circuit: CircuitDetail): Promise<void> {
    dialogs.open({ name: 'truth-table', circuit, table: await call('getTruthTable', { id }) });
  }
</script>

<Loaded what="the circuit" load={() => call('getCircuit', { id })}>
  {#snippet children(circuit)}
    {@const { figures, problem, warnings } = circuit}
    <div class="page stack">
      <div class="top row wrap">
        <div class="grow">
          {#if figures}
            <Figures
              figures={[
                {
                  label: 'Format',
                  value: host.catalogue.formats.find(({ name }) => name === figures.format)?.summary ?? figures.format,
                },
                { label: 'AND gates', value: count(figures.ands) },
                { label: 'Depth', value: count(figures.depth) },
                { label: "Don't cares", value: percent(figures.dontCareShare) },
              ]}
            />
          {:else if problem}
            <Notice tone="bad" title="This circuit cannot be read">{problemText(problem)}</Notice>
          {/if}
        </div>
        <div class="row wrap">
          {#if circuit.revision > 1}<Button
              icon={History}
              onclick={() => dialogs.open({ name: 'history', circuitId: id })}
            >
              History…
            </Button>{/if}
          <Button icon={Settings} onclick={() => dialogs.open({ name: 'read-settings', circuit })}>
            Import options…
          </Button>
          {#if circuit.tabular}<Button icon={Grid} onclick={() => editTable(circuit)}>Edit truth table…</Button>{/if}
          {#if figures}<Button variant="primary" icon={Play} onclick={() => selection.show('map')}>
              Map this circuit…
            </Button>{/if}
        </div>
      </div>
      {#if warnings.length}
        <Notice tone="warn">
          <ul>
            {#each warnings as warning, index (index)}<li>{problemText(warning)}</li>{/each}
          </ul>
        </Notice>
      {/if}
      {#if [problem, ...warnings].some((remark) => remark && FLAG.test(remark.message))}
        <p class="muted small">The flags that these messages name are under Import options.</p>
      {/if}
      <div class={['panes', { both: figures }]}>
        {#if figures}<Ports {circuit} />{/if}
        <Source {circuit} />
      </div>
    </div>
  {/snippet}
</Loaded>

<style>
  .top > .grow {
    flex-basis: 380px;
    padding-left: 2px;
  }
  ul {
    max-height: 80px;
    overflow: auto;
  }
  .panes {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    gap: 12px;
    min-height: 280px;
  }
  .both {
    grid-template-columns: minmax(300px, 2fr) minmax(0, 3fr);
  }
</style>
