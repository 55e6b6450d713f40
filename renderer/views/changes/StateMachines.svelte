<script lang="ts">
  import Orbit from '@lucide/svelte/icons/orbit';
  import type { SourcePlace, StateGraph } from '../../api/types.ts';
  import { busLabel } from '../../logic/buses.ts';
  import { conditionText, stateTitle } from '../../logic/machines.ts';
  import type { FinishedRun } from '../../logic/runs.ts';
  import { counted } from '../../logic/text.ts';
  import Empty from '../../ui/Empty.svelte';
  import Loaded from '../../ui/Loaded.svelte';
  import StateDiagram from './StateDiagram.svelte';

  interface Props {
    run: FinishedRun;
    machines: StateGraph[];
    place: Partial<SourcePlace>;
    /** Shows the source at the place. */
    onsource: () => void;
  }

  let { run, machines, place = $bindable(), onsource }: Props = $props();
  /** Instances of one module have their machines on one line. */
  let picked = $state<string>();
  const here = $derived(machines.filter(({ file, line }) => file === place.file && line === place.line));
  const machine = $derived(here.find(({ register }) => register === picked) ?? here[0] ?? machines[0]);
  let selected = $derived<number | undefined>(machine && undefined);

  function choose({ register, file, line }: StateGraph): void {
    [picked, place] = [register, { file, line }];
  }
</script>

{#if machine}
  {@const { register, file, line, states, transitions, resets, initial, flipFlops, isRecoded, unused } = machine}
  <div class="workspace">
    <Loaded what="the state graph" load={() => import('../../logic/state-layout.ts')}>
      {#snippet children(layout)}<StateDiagram {machine} {layout} bind:selected />{/snippet}
    </Loaded>
    <aside class="side-panel" aria-label="State machine">
      <section>
        <select aria-label="State machine" bind:value={() => machine, choose}>
          {#each machines as one (one.register)}<option value={one}>{one.register}</option>{/each}
        </select>
        <p>
          {counted(states.length, 'state')}{#if flipFlops.length}
            &nbsp;in {counted(flipFlops.length, 'flip-flop')},
            <span class="mono">
              {flipFlops.some((name) => name.startsWith('~')) ? flipFlops.join(' ') : busLabel(flipFlops, [])}
            </span>{/if}.
          {#if run.kind === 'import' && !isRecoded}
            The other tool does not say which codes it chose.
          {:else if isRecoded}
            Caremap chose new codes.
          {:else}
            Caremap kept the source's codes.
          {/if}
        </p>
        {#if line !== undefined}
          <button class="link mono clip" onclick={() => (choose(machine), onsource())}>{file}:{line}</button>
        {/if}
      </section>
      <table aria-label="Codes of {register}">
        <thead>
          <tr>
            <th>State</th><th>Source</th>{#if unused}<th>Netlist</th>{/if}
          </tr>
        </thead>
        <tbody>
          {#each states as state, at (at)}
            <tr
              class={['mono', { selected: at === selected }]}
              onclick={() => (selected = at === selected ? undefined : at)}
            >
              <th scope="row" class="clip" title={stateTitle(state)}><button>{stateTitle(state)}</button></th>
              <td>{state.source}</td>
              {#if unused}<td>{state.netlist}</td>{/if}
            </tr>
          {/each}
        </tbody>
      </table>
      {#if unused}
        <section aria-label="Don't cares">
          <h3 class="caption">Don't cares</h3>
          {#if unused.count === '0'}
            <p>Each code is a state's, so none is left.</p>
          {:else}
            <p>
              No state has the other {unused.count === '1' ? 'code' : `${unused.count} codes`}.
              {unused.areFree
                ? 'The logic is free to do anything there.'
                : 'The logic still does there what the source says, unless that is x.'}
            </p>
            {#if unused.cubes}<p class="code mono">{unused.cubes.join(' ')}</p>{/if}
          {/if}
        </section>
      {/if}
      <section>
        <h3 class="caption">{selected === undefined ? 'Transitions' : `From ${stateTitle(states[selected])}`}</h3>
        <ul class="stack" aria-label="Transitions">
          {#if selected === undefined}
            {#if initial !== undefined}<li>
                <span class="muted">Power-up →</span> <span class="mono">{stateTitle(states[initial])}</span>
              </li>{/if}
            {#each resets as { to, signals } (to)}
              <li class="mono"><span class="muted">Reset →</span> {stateTitle(states[to])}: {signals.join(' | ')}</li>
            {/each}
          {/if}
          {#each transitions.filter(({ from }) => from === (selected ?? from)) as { from, to, condition } (`${from} ${to}`)}
            <li class="mono">
              {stateTitle(states[from])} → {stateTitle(states[to])}:
              <span class="muted">{conditionText(condition)}</span>
            </li>
          {/each}
        </ul>
        {#if transitions.some(({ condition }) => condition.names.some((name) => /^f\d+\(/.test(name)))}
          <p class="muted small">Each f is a test of a vector that has no name in the source.</p>
        {/if}
      </section>
    </aside>
  </div>
{:else}
  <Empty
    icon={Orbit}
    title="No state machines"
    text="A state machine is a register of up to 64 states whose next value depends on its own, and which the source tests with a case or against names."
  />
{/if}

<style>
  table {
    border-bottom: 1px solid var(--line);
  }
  th,
  td {
    height: 26px;
    cursor: pointer;
  }
  tbody th {
    max-width: 130px;
  }
  ul {
    gap: 4px;
    overflow-wrap: anywhere;
  }
</style>
