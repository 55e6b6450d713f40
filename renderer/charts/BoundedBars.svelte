<script lang="ts">
  import { count } from '../logic/text.ts';
  import Legend from '../ui/Legend.svelte';

  interface Bar {
    name: string;
    value: number;
  }

  interface Props {
    label: string;
    /** What the others set out to beat. */
    reference: Bar;
    bars: Bar[];
    /** What none can go below. */
    bound: number;
    chosen: string;
  }

  let { label, reference, bars, bound, chosen = $bindable() }: Props = $props();
  const longest = $derived(Math.max(1, reference.value, ...bars.map(({ value }) => value)));
  const least = $derived(Math.min(...bars.map(({ value }) => value)));
</script>

{#snippet line({ name, value }: Bar, colour: string)}
  <span class="name clip">{name}</span>
  <span class="track grow">
    <span class="bar" style:width="{(value / longest) * 100}%" style:background={colour}></span>
    <span class="bound" style:left="{(bound / longest) * 100}%"></span>
  </span>
  <span class="value number">{count(value)}</span>
{/snippet}

<figure aria-label={label} class="small">
  <div class="line row muted">{@render line(reference, 'var(--line-strong)')}</div>
  {#each bars as bar (bar.name)}
    <button class="line row" aria-pressed={bar.name === chosen} onclick={() => (chosen = bar.name)}>
      {@render line(bar, bar.value === least ? 'var(--series-0)' : 'var(--series-5)')}
    </button>
  {/each}
</figure>
<Legend
  entries={[
    { label: 'Smallest', colour: 'var(--series-0)' },
    { label: `Lower bound: ${count(bound)}`, colour: 'var(--critical)', mark: 'line' },
  ]}
/>

<style>
  figure {
    margin: 0 -6px;
  }
  .line {
    width: 100%;
    height: 24px;
    padding: 0 6px;
    border-radius: 5px;
  }
  button:hover,
  [aria-pressed='true'] {
    background: var(--hover);
  }
  [aria-pressed='true'] {
    font-weight: 600;
  }
  .name {
    width: 64px;
  }
  .value {
    width: 44px;
  }
  .track {
    position: relative;
    height: 100%;
  }
  .bar,
  .bound {
    position: absolute;
  }
  .bar {
    inset: 7px auto 7px 0;
    border-radius: 0 3px 3px 0;
  }
  .bound {
    height: 100%;
    margin-left: -1px;
    border-left: 2px solid var(--critical);
  }
</style>
