<script lang="ts">
  import Binary from '@lucide/svelte/icons/binary';
  import type { Counterexample, Id } from '../../api/types.ts';
  import { groupBuses, hexOf } from '../../logic/buses.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import { inspect } from '../netlist/explorers.ts';

  const { id, counterexample }: { id: Id; counterexample: Counterexample } = $props();
  const { inputs, output, expected } = $derived(counterexample);
  const assignments = $derived(
    groupBuses(inputs.map(({ name }) => name)).map(({ label, bits }) => {
      const digits = hexOf(bits.map((bit) => Number(inputs[bit].value)));
      return `${label}=${bits.length > 1 ? `${bits.length}'h` : ''}${digits}`;
    }),
  );
</script>

<Card title="Counterexample">
  {#snippet actions()}
    <Button small icon={Binary} onclick={() => inspect(id, (explorer) => explorer.load(counterexample))}>
      Load into Values
    </Button>
  {/snippet}
  <p>For these inputs <strong class="mono">{output}</strong> should be {Number(expected)}.</p>
  <p class="code mono">{assignments.join(' ')}</p>
</Card>
