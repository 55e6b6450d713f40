<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import { messageOf } from '../logic/text.ts';
  import { selection } from '../state/selection.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Empty from '../ui/Empty.svelte';
  import BddView from '../views/analysis/BddView.svelte';
  import DsdView from '../views/analysis/DsdView.svelte';
  import AreaView from '../views/area/AreaView.svelte';
  import BuildView from '../views/build/BuildView.svelte';
  import ChangesView from '../views/changes/ChangesView.svelte';
  import ChipView from '../views/chip/ChipView.svelte';
  import CircuitView from '../views/circuit/CircuitView.svelte';
  import Unreadable from '../views/circuit/Unreadable.svelte';
  import CompareView from '../views/compare/CompareView.svelte';
  import ExportView from '../views/export/ExportView.svelte';
  import LearnView from '../views/learn/LearnView.svelte';
  import MapView from '../views/map/MapView.svelte';
  import NetlistView from '../views/netlist/NetlistView.svelte';
  import TimingView from '../views/timing/TimingView.svelte';
  import WavesView from '../views/waves/WavesView.svelte';
  import { VIEW_TABS } from './views.ts';

  const { view, circuit, exampleSet } = $derived(selection);
  /** The project's objects are new after every change. Views start afresh only when this does. */
  const identity = $derived([view, circuit?.id, circuit?.revision, exampleSet?.id].join());
</script>

<div role="tabpanel" aria-label={VIEW_TABS[view].title}>
  {#key identity}
    <svelte:boundary>
      {#if view === 'netlist'}
        <NetlistView />
      {:else if view === 'waves'}
        <WavesView />
      {:else if view === 'changes'}
        <ChangesView />
      {:else if view === 'area'}
        <AreaView />
      {:else if view === 'timing'}
        <TimingView />
      {:else if circuit && view === 'build'}
        <BuildView {circuit} />
      {:else if view === 'chip'}
        <ChipView />
      {:else if view === 'export'}
        <ExportView />
      {:else if exampleSet}
        <LearnView {exampleSet} />
      {:else if circuit && view === 'circuit'}
        <CircuitView id={circuit.id} />
      {:else if circuit && view === 'compare'}
        <CompareView {circuit} />
      {:else if circuit?.problem}
        <Unreadable problem={circuit.problem} />
      {:else if circuit && view === 'map'}
        <MapView {circuit} />
      {:else if circuit && view === 'bdd'}
        <BddView id={circuit.id} />
      {:else if circuit}
        <DsdView id={circuit.id} />
      {/if}
      {#snippet failed(error, reset)}
        <Empty icon={CircleAlert} title="This view failed" text={messageOf(error)}>
          <Button onclick={reset}>Try again</Button>
        </Empty>
      {/snippet}
    </svelte:boundary>
  {/key}
</div>

<style>
  div {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
</style>
