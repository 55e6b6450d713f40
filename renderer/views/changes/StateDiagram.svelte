<script lang="ts">
  import type { StateGraph } from '../../api/types.ts';
  import { conditionText, stateTitle, wrapped } from '../../logic/machines.ts';
  import type * as Layout from '../../logic/state-layout.ts';
  import { shortened } from '../../logic/text.ts';

  /** In pixels. A state has room at its sides for its loop and for the arrow of its reset. */
  const [LETTER, MARGIN, LOOP] = [6.7, 24, 22];
  const LINE = 13;
  /** In letters: a code, and a line of a condition. A longer condition than some lines hold is whole only in its tooltip. */
  const [LONGEST_CODE, LONGEST_LINE, MOST_LINES] = [32, 18, 4];
  /** A wide graph shrinks to this share of its size before it scrolls. */
  const LEAST_SCALE = 0.8;

  interface Props {
    machine: StateGraph;
    /** It is loaded with the first diagram. */
    layout: typeof Layout;
    selected: number | undefined;
  }

  let { machine, layout, selected = $bindable() }: Props = $props();
  const { register, states, transitions, resets, initial } = $derived(machine);
  const id = $props.id();
  const codes = $derived(states.map(({ source, netlist }) => shortened(netlist ?? source, LONGEST_CODE)));
  const edges = $derived(
    transitions
      .filter(({ from, to }) => from !== to)
      .map(({ from, to, condition }) => {
        const whole = conditionText(condition);
        const lines = whole === 'always' ? [''] : wrapped(whole, LONGEST_LINE, MOST_LINES);
        return {
          from,
          to,
          whole,
          lines,
          width: LETTER * Math.max(...lines.map(({ length }) => length)) + 4,
          height: LINE * lines.length + 2,
        };
      }),
  );
  const placed = $derived(
    layout.layOutStates(
      states.map((state, at) => ({
        width: LETTER * Math.max(4, stateTitle(state).length, codes[at].length) + 24 + 2 * LOOP,
        height: 38,
      })),
      edges,
    ),
  );
  const boxes = $derived(placed.states.map((box) => ({ ...box, width: box.width - 2 * LOOP })));
  const size = $derived({ width: placed.width + 2 * MARGIN, height: placed.height + 2 * MARGIN });
  const isDim = (from: number): boolean => selected !== undefined && selected !== from;
</script>

<div class="scroller grow">
  <svg
    role="group"
    aria-label="State graph of {register}"
    viewBox="0 0 {size.width} {size.height}"
    style:width="clamp({LEAST_SCALE * size.width}px, 100%, {size.width}px)"
  >
    <marker {id} viewBox="0 0 10 10" refX="9" refY="5" markerWidth="7" markerHeight="7" orient="auto">
      <polygon points="0,0 10,5 0,10" />
    </marker>
    <g transform="translate({MARGIN},{MARGIN})">
      {#each edges as { from, to }, at (at)}
        <path
          class={{ dim: isDim(from) }}
          d={layout.transitionPath(placed.transitions[at].points, boxes[from], boxes[to])}
          marker-end="url(#{id})"
        />
      {/each}
      {#each edges as { from, lines, whole }, at (at)}
        {@const { x, y } = placed.transitions[at].label}
        <text class={['label', { dim: isDim(from) }]}>
          <title>{whole}</title>
          {#each lines as line, row (row)}<tspan {x} y={y + 4 + LINE * (row - (lines.length - 1) / 2)}>
              {line}
            </tspan>{/each}
        </text>
      {/each}
      {#each boxes as { x, y, width, height }, state (state)}
        {@const loop = transitions.find(({ from, to }) => from === state && to === state)}
        {@const toggle = () => (selected = selected === state ? undefined : state)}
        {#if loop}
          <path
            class={{ dim: isDim(state) }}
            d="M{x + width / 2},{y - 9}c{LOOP},-12 {LOOP},30 0,18"
            marker-end="url(#{id})"
          >
            <title>{conditionText(loop.condition)}</title>
          </path>
        {/if}
        {#if resets.some(({ to }) => to === state) || initial === state}
          <path class="start" d="M{x - width / 2 - LOOP},{y}h{LOOP}" marker-end="url(#{id})" />
        {/if}
        <g
          role="button"
          tabindex="0"
          aria-label="State {stateTitle(states[state])}"
          aria-pressed={selected === state}
          onclick={toggle}
          onkeydown={({ key }) => key === 'Enter' && toggle()}
        >
          <rect x={x - width / 2} y={y - height / 2} {width} {height} rx="12" />
          <text class="name" {x} y={y - 3}>{stateTitle(states[state])}</text>
          <text class="code" {x} y={y + 12}>{codes[state]}</text>
        </g>
      {/each}
    </g>
  </svg>
</div>

<style>
  .scroller {
    display: flex;
    overflow: auto;
    background: var(--surface);
  }
  svg {
    margin: auto;
  }
  path {
    fill: none;
    stroke: var(--muted);
    stroke-width: 1.2;
  }
  polygon {
    fill: var(--muted);
  }
  .start {
    stroke-dasharray: 3 2;
  }
  .dim {
    opacity: 0.25;
  }
  [role='button'] {
    cursor: pointer;
  }
  rect {
    fill: var(--violet-soft);
    stroke: var(--violet);
  }
  [aria-pressed='true'] rect {
    stroke-width: 2.5;
  }
  text {
    fill: var(--text);
    font: 11px var(--mono);
    font-variant-ligatures: none;
    text-anchor: middle;
  }
  .name {
    font-weight: 700;
  }
  .code {
    fill: var(--muted);
  }
  .label {
    stroke: var(--surface);
    stroke-width: 6;
    paint-order: stroke;
  }
</style>
