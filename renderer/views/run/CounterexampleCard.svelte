<script lang="ts">
  import Activity from '@lucide/svelte/icons/activity';
  import Binary from '@lucide/svelte/icons/binary';
  import type { Counterexample, Id } from '../../api/types.ts';
  import { groupBuses, valueText } from '../../logic/buses.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import Loaded from '../../ui/Loaded.svelte';
  import { explorerOf, inspect } from '../netlist/explorers.ts';
  import { openCounterexample } from '../waves/models.ts';

  const { id, counterexample }: { id: Id; counterexample: Counterexample } = $props();
  const { inputs, output, expected } = $derived(counterexample);

  function assignments(ascending: string[]): string[] {
    return groupBuses(
      inputs.map(({ name }) => name),
      ascending,
    ).map(({ label, bits }) => {
      const digits = valueText(bits.map((bit) => Number(inputs[bit].value)));
      return `${label}=${bits.length > 1 ? `${bits.length}'h` : ''}${digits}`;
    });
  }
</script>

<Loaded what="the counterexample" load={() => explorerOf(id)}>
  {#snippet children({ graph: { view } })}
    {@const isSequential = view.inputs.length > view.portInputCount}
    <Card title="Counterexample">
      {#snippet actions()}
        {#if isSequential}
          <Button small icon={Activity} onclick={() => openCounterexample(id, counterexample)}>
            Open in Waveforms
          </Button>
        {/if}
        <Button small icon={Binary} onclick={() => inspect(id, (explorer) => explorer.load(counterexample))}>
          Load into Values
        </Button>
      {/snippet}
      <p>
        For these inputs{isSequential ? ' and registers' : ''} <strong class="mono">{output}</strong> should be {Number(
          expected,
        )}.
      </p>
      <p class="code mono">{assignments(view.ascending).join(' ')}</p>
    </Card>
  {/snippet}
</Loaded>
