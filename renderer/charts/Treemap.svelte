<script lang="ts">
  import { hierarchy, treemap } from 'd3-hierarchy';
  import { seriesColour } from './axes.ts';

  const HEADING = 20;
  const LEAST_LABELLED = { width: 44, height: 18 };

  export interface Tile {
    id: number;
    name: string;
    /** Its own share, without that of its children. */
    value: number;
    children: Tile[];
  }

  interface Props {
    label: string;
    format: (value: number) => string;
    root: Tile;
    selected?: number;
    onselect: (id: number) => void;
    onactivate: (id: number) => void;
  }

  const { label, format, root, selected, onselect, onactivate }: Props = $props();
  let width = $state(0);
  let height = $state(0);
  const tiles = $derived(
    treemap<Tile>()
      .size([width, height])
      .paddingOuter(3)
      .paddingInner(3)
      .paddingTop(HEADING)
      .round(true)(
        hierarchy(root)
          .sum(({ value }) => value)
          .sort((a, b) => (b.value ?? 0) - (a.value ?? 0)),
      )
      .descendants()
      .filter(({ x0, x1, y0, y1 }) => x1 > x0 && y1 > y0),
  );
</script>

<figure aria-label={label} bind:clientWidth={width} bind:clientHeight={height}>
  {#each tiles as tile, index (tile.data.id)}
    {@const { data, value = 0, x0, x1, y0, y1 } = tile}
    <button
      class="small"
      title="{data.name}: {format(value)}"
      aria-pressed={data.id === selected}
      style:inset="{y0}px {width - x1}px {height - y1}px {x0}px"
      style:--tone={tile.children ? 'var(--line-strong)' : seriesColour(index)}
      onclick={() => onselect(data.id)}
      ondblclick={() => onactivate(data.id)}
    >
      {#if x1 - x0 >= LEAST_LABELLED.width && y1 - y0 >= LEAST_LABELLED.height}
        <span class="clip"><strong>{data.name}</strong> {format(value)}</span>
      {/if}
    </button>
  {/each}
</figure>

<style>
  figure {
    position: relative;
    flex: 1;
    min-height: 0;
    margin: 10px;
  }
  button {
    position: absolute;
    display: flex;
    align-items: flex-start;
    overflow: hidden;
    border-radius: 4px;
    background: color-mix(in srgb, var(--tone) 20%, transparent);
    box-shadow: inset 0 0 0 1px var(--tone);
  }
  button:hover {
    background: color-mix(in srgb, var(--tone) 34%, transparent);
  }
  [aria-pressed='true'] {
    box-shadow: inset 0 0 0 2px var(--text);
  }
  span {
    padding: 1px 6px;
  }
</style>
