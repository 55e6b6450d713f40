<script lang="ts">
  import StepForward from '@lucide/svelte/icons/step-forward';
  import type { NetlistModel } from '../../api/types.ts';
  import { groupBuses, type NamedBus, namedBuses } from '../../logic/buses.ts';
  import { type Simulator, X } from '../../logic/simulator.ts';
  import { kept } from '../../state/kept.ts';
  import Button from '../../ui/Button.svelte';
  import VirtualList from '../../ui/VirtualList.svelte';
  import Unmodelled from '../waves/Unmodelled.svelte';
  import type { Explorer } from './explorer.svelte.ts';
  import Value from './Value.svelte';
  import ValueField from './ValueField.svelte';

  const MOST_UNFILTERED = 24;

  /** `moment` is new after each change of the simulator's values. */
  const { explorer, moment }: { explorer: Explorer; moment: { simulator: Simulator; model: NetlistModel } } = $props();
  const model = $derived(moment.model);
  const clocks = $derived(model.inputs.filter(({ isClock }) => isClock));
  const all = $derived({
    inputs: namedBuses(
      model.inputs.map(({ name }) => name),
      model.ascending,
    ),
    registers: namedBuses(
      model.registers.flatMap(({ names }) => names),
      model.ascending,
    ),
    outputs: groupBuses(model.outputs, model.ascending),
  });
  const filter = kept(
    () => 'filter of values',
    () => '',
  );
  const isWanted = ({ label }: { label: string }): boolean => label.toLowerCase().includes(filter.value.toLowerCase());
  const inputs = $derived(all.inputs.filter(isWanted));
  const registers = $derived(all.registers.filter(isWanted));
  const moved = $derived(namedBuses(model.moved, model.ascending).filter(isWanted));
  const outputs = $derived(all.outputs.filter(isWanted));
  const height = $derived(explorer.selected !== undefined ? '96px' : all.registers.length ? '20vh' : '30vh');

  function setInputs({ names }: NamedBus, bits: number[]): undefined {
    explorer.simulate((simulator) => simulator.assign(new Map(names.map((name, at) => [name, bits[at]]))));
  }

  function setRegister({ label, names }: NamedBus, bits: number[]): string | undefined {
    const wanted = new Map(names.map((name, at) => [name, bits[at]]));
    const before = new Map(names.map((name) => [name, moment.simulator.stateOf(name) ?? X]));
    let isHeld = true;
    explorer.simulate((simulator) => {
      simulator.assign(wanted);
      isHeld = names.every((name) => simulator.stateOf(name) === wanted.get(name));
      if (!isHeld) simulator.assign(before);
    }, false);
    return isHeld ? undefined : `${label} never has that value, so the netlist's flip-flops cannot hold it.`;
  }

  /** Each register gets one of the values that it can have. */
  function setAll(share: () => number): void {
    explorer.simulate((simulator) => {
      const pick = <Choice,>(choices: Choice[]): Choice =>
        choices[Math.min(choices.length - 1, Math.floor(share() * choices.length))];
      const ports = model.inputs.map(({ name, isClock }): [string, number] => [name, isClock ? 0 : pick([0, 1])]);
      simulator.assign(new Map(ports));
      // A state machine comes before the flip-flops of its codes, and is set after them.
      for (const { names, codes } of model.registers.toReversed()) {
        const code = pick(codes.map(([source]) => source).sort());
        simulator.assign(new Map(names.map((name, at) => [name, Number(code[at])])));
      }
    }, false);
  }

  function step(literal: number): void {
    const level = moment.simulator.get(literal) === 1 ? 1 : 0;
    for (const value of [1 - level, level]) explorer.simulate((simulator) => simulator.set(literal, value));
  }
</script>

<section aria-label="Values">
  <div class="row">
    <h3 class="caption grow">Values</h3>
    <Button small onclick={() => setAll(() => 0)}>All 0</Button>
    <Button small onclick={() => setAll(() => 1)}>All 1</Button>
    <Button small repeats onclick={() => setAll(Math.random)}>Random</Button>
  </div>
  {#if clocks.length}
    <div class="row wrap">
      {#each clocks as { name, literal } (name)}
        <Button small repeats icon={StepForward} title="One cycle of this clock" onclick={() => step(literal)}>
          Step {name}
        </Button>
      {/each}
      <Button small title="All flip-flops and memories as they are at power-up" onclick={() => explorer.showValues()}>
        Power up
      </Button>
    </div>
  {/if}
  {#if Object.values(all).flat().length > MOST_UNFILTERED}
    <input type="search" aria-label="Filter values" placeholder="Filter" bind:value={filter.value} />
  {/if}
  <div class="column" style:max-height={height}>
    <VirtualList label="Input values" count={inputs.length} rowHeight={24}>
      {#snippet row(index)}
        {@const bus = inputs[index]}
        <ValueField
          label={bus.label}
          bits={bus.names.map((name) => moment.simulator.valueOf(name) ?? X)}
          onchange={(bits) => setInputs(bus, bits)}
        />
      {/snippet}
    </VirtualList>
  </div>
  {#if all.registers.length}
    <h3 class="caption row"><span class="grow">Registers</span>Now → next</h3>
    <div class="column" style:max-height={height}>
      <VirtualList label="Register values" count={registers.length} rowHeight={24}>
        {#snippet row(index)}
          {@const bus = registers[index]}
          <span class="row grow">
            <ValueField
              label={bus.label}
              bits={bus.names.map((name) => moment.simulator.stateOf(name) ?? X)}
              onchange={(bits) => setRegister(bus, bits)}
            />
            <span class="muted">→</span>
            <Value bits={bus.names.map((name) => moment.simulator.nextOf(name) ?? X)} />
          </span>
        {/snippet}
      </VirtualList>
    </div>
  {/if}
  {#if model.moved.length}
    <h3 class="caption">Moved by retiming</h3>
    <div class="column" style:max-height="96px">
      <VirtualList label="Moved registers" count={moved.length} rowHeight={24}>
        {#snippet row(index)}
          {@const { label, names } = moved[index]}
          {@const bits = names.map((name) => moment.simulator.valueOf(name))}
          <span class="row grow">
            <span class="mono clip tail grow" title={label}>{label}</span>
            {#if bits.every((bit) => bit === undefined)}<span class="muted small">no longer held</span>{:else}<Value
                {bits}
              />{/if}
          </span>
        {/snippet}
      </VirtualList>
    </div>
  {/if}
  <h3 class="caption">Outputs</h3>
  <div class="column" style:max-height={height}>
    <VirtualList label="Output values" count={outputs.length} rowHeight={24}>
      {#snippet row(index)}
        {@const { label, bits } = outputs[index]}
        <span class="row grow">
          <span class="mono clip tail grow" title={label}>{label}</span>
          <Value
            bits={bits.map((output) => moment.simulator.valueOf(model.outputs[output]) ?? X)}
            free={bits.map((output) => explorer.free[output])}
          />
        </span>
      {/snippet}
    </VirtualList>
  </div>
  <p class="muted small">
    Buses are in hexadecimal.
    {#if all.registers.length}A register has the source's value, however its flip-flops store that.{/if}
    {#if explorer.graph.hasFreePorts}An amber output is free for these inputs.{/if}
  </p>
  <Unmodelled inputs={model.inputs} />
</section>
