<script lang="ts">
  import type { CircuitDetail } from '../../api/types.ts';
  import { count, percent } from '../../logic/text.ts';
  import { kept } from '../../state/kept.ts';
  import Badge from '../../ui/Badge.svelte';
  import Card from '../../ui/Card.svelte';
  import Meter from '../../ui/Meter.svelte';
  import Segmented from '../../ui/Segmented.svelte';
  import VirtualList from '../../ui/VirtualList.svelte';
  import DontCares from './DontCares.svelte';

  const { circuit }: { circuit: CircuitDetail } = $props();
  const shown = kept<'outputs' | 'inputs' | 'latches'>(
    () => `ports ${circuit.id}`,
    () => 'outputs',
  );
  const opened = kept<string | undefined>(
    () => `free output ${circuit.id}`,
    () => undefined,
  );
  const filter = kept(
    () => `port filter ${circuit.id}`,
    () => '',
  );
  const side = $derived(shown.value === 'latches' && circuit.latches.length === 0 ? 'outputs' : shown.value);
  const chosen = $derived(circuit.outputs.find(({ name }) => name === opened.value)?.name);
  const lists = $derived({
    outputs: circuit.outputs.map(({ name, role, dontCareShare }) => ({
      name,
      tag: { output: undefined, latch: 'next state', control: 'control' }[role],
      share: dontCareShare,
    })),
    inputs: circuit.inputs.map((name) => ({ name })),
    latches: circuit.latches.map(({ name, initial, clock }) => ({
      name,
      tag: `${clock ? `${clock}, ` : ''}starts ${initial}`,
    })),
  });
  const ports: { name: string; tag?: string; share?: number }[] = $derived(
    lists[side].filter(({ name }) => name.toLowerCase().includes(filter.value.toLowerCase())),
  );
  const sides = $derived(
    (
      [
        ['outputs', 'Outputs'],
        ['inputs', 'Inputs'],
        ['latches', 'Flip-flops'],
      ] as const
    )
      .filter(([name]) => name !== 'latches' || circuit.latches.length)
      .map(([name, title]) => ({ name, title: `${title} ${count(lists[name].length)}` })),
  );
</script>

<Card flush title="Ports">
  {#snippet actions()}<input
      type="search"
      aria-label="Filter ports"
      placeholder="Filter"
      bind:value={filter.value}
    />{/snippet}
  <div class="sides">
    <Segmented label="Kind of port" choices={sides} bind:value={() => side, (name) => (shown.value = name)} />
  </div>
  <div class="port heading row muted small">
    <span class="grow">Name</span>
    {#if side === 'outputs'}Share of rows that are don't cares{circuit.exactShares ? '' : ' (estimated)'}{/if}
  </div>
  <VirtualList label="Ports" count={ports.length} rowHeight={30}>
    {#snippet row(index)}
      {@const { name, tag, share } = ports[index]}
      <div class="port row grow">
        {#if share}
          <button
            class="link mono clip tail grow"
            title="Show its don't cares"
            aria-pressed={name === chosen}
            onclick={() => (opened.value = name === chosen ? undefined : name)}
          >
            {name}
          </button>
        {:else}
          <span class="mono clip tail grow" title={name}>{name}</span>
        {/if}
        {#if tag}<Badge>{tag}</Badge>{/if}
        {#if share !== undefined}
          <span class="meter"><Meter label="Don't cares of {name}" value={share} colour="var(--free)" /></span>
          <span class={['share number', { muted: share === 0 }]}>{percent(share)}</span>
        {/if}
      </div>
    {/snippet}
  </VirtualList>
  {#if chosen !== undefined && side === 'outputs'}
    <div class="free stack"><DontCares circuitId={circuit.id} revision={circuit.revision} output={chosen} /></div>
  {/if}
</Card>

<style>
  input {
    width: 150px;
    height: 26px;
  }
  .sides {
    padding: 10px 14px 4px;
  }
  .port {
    padding: 0 14px;
    border-bottom: 1px solid var(--line);
  }
  .heading {
    flex: none;
    height: 30px;
  }
  .free {
    flex: none;
    gap: 6px;
    padding: 10px 14px;
    border-top: 1px solid var(--line-strong);
  }
  [aria-pressed='true'] {
    font-weight: 700;
  }
  .meter {
    width: 34%;
  }
  .share {
    width: 50px;
  }
</style>
