<script lang="ts">
  import type { Id, TimingPath } from '../../api/types.ts';
  import { SHAPES } from '../../graph/shapes.ts';
  import type { NetlistGraph, Node } from '../../logic/netlist-graph.ts';
  import { endName, pathEnd } from '../../logic/paths.ts';
  import { count, nanoseconds } from '../../logic/text.ts';
  import { inspectSource } from '../netlist/explorers.ts';

  /** A path from its start to its end. The hops wrap like words, so that it is whole and readable at any length. */
  const { id, graph, path }: { id: Id; graph: NetlistGraph; path: TimingPath } = $props();
  const steps = $derived.by(() => {
    const { hops, setup } = path;
    const last = {
      node: pathEnd(graph, path),
      name: endName(graph, path),
      delay: setup,
      arrival: hops[hops.length - 1].arrival + setup,
    };
    const all: (typeof last & { fanout?: number })[] = hops.map(({ signal, ...hop }) => ({
      ...hop,
      node: graph.shownAs(signal),
      name: graph.name(signal),
    }));
    all.push(last);
    return all;
  });
  const slowest = $derived(Math.max(...steps.map(({ delay }) => delay)));

  function show(node: Node): Promise<void> {
    return inspectSource(id, (explorer) => {
      explorer.showTimingPath(path);
      explorer.goTo(node);
    });
  }
</script>

<ol aria-label="Hops">
  {#each steps as { node, name, delay, arrival, fanout }, index (index)}
    {@const origin = node === undefined ? undefined : graph.origin(node)}
    {@const place = graph.view.places[origin?.places[0] ?? -1]}
    {@const shape = SHAPES[node === undefined ? 'output' : graph.kind(node)]}
    <li class="row">
      {#if index > 0}<span class="arrow muted" aria-hidden="true">→</span>{/if}
      <button
        class="small"
        title={name}
        disabled={node === undefined}
        style:--tone="var(--{shape.tone})"
        style:background="var(--{shape.tone}-soft)"
        onclick={() => node !== undefined && show(node)}
      >
        <strong class="mono clip tail">{name}</strong>
        <span class="row muted">
          <span class="clip grow">
            {(node !== undefined && (graph.cellType(node)?.name ?? graph.block(node)?.type)) || shape.title}
          </span>
          {fanout === undefined ? 'set-up' : `fan-out ${count(fanout)}`}
        </span>
        <span class="row">
          <strong class="grow">+{nanoseconds(delay)}</strong><span class="muted">{nanoseconds(arrival)}</span>
        </span>
        <span class="bar" style:width="{(100 * delay) / (slowest || 1)}%"></span>
        {#if place}
          <span
            class="link mono clip tail"
            title={origin?.approximate ? 'Approximate: the line on which its inputs meet' : undefined}
          >
            {origin?.approximate ? '≈ ' : ''}{place.file}:{place.line}
          </span>
        {/if}
      </button>
    </li>
  {/each}
</ol>

<style>
  ol {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(182px, 1fr));
    gap: 8px 0;
  }
  li {
    gap: 0;
  }
  li:first-child {
    padding-left: 20px;
  }
  .arrow {
    flex: none;
    width: 20px;
    text-align: center;
  }
  button {
    display: flex;
    flex: 1;
    flex-direction: column;
    align-items: stretch;
    min-width: 0;
    height: 100%;
    padding: 5px 8px;
    border: 1px solid var(--tone);
    border-radius: var(--radius);
    line-height: 1.35;
    white-space: nowrap;
  }
  button:hover {
    box-shadow: 0 0 0 1px var(--tone);
  }
  .bar {
    height: 3px;
    margin: 1px 0 3px;
    background: var(--critical);
  }
</style>
