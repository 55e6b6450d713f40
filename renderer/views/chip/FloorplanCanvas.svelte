<script lang="ts">
  import Focus from '@lucide/svelte/icons/focus';
  import Scan from '@lucide/svelte/icons/scan';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { type Box, type Floorplan, outlineOf } from '../../logic/floorplan.ts';
  import Button from '../../ui/Button.svelte';
  import { groupColour } from './colours.ts';

  const ZOOM_STEP = 1.4;
  /** In tiles. */
  const LEAST_VIEW = 3;
  /** A press that moves further, in pixels, is a drag and no click. */
  const CLICK_SLOP = 4;

  interface Props {
    plan: Floorplan;
    /** The points of the selected path, and of the others. */
    path: [number, number][];
    others: [number, number][][];
    /** Where there are any, all other cells fade. */
    marked: number[];
    selected: number[];
    describe: (cell: number) => string;
    onselect: (cell: number | undefined) => void;
    onactivate: (cell: number) => void;
  }

  const { plan, path, others, marked, selected, describe, onselect, onactivate }: Props = $props();
  const whole = $derived({ x: -0.5, y: -0.5, width: plan.chip.width + 1, height: plan.chip.height + 1 });
  const tiles = $derived(plan.tiles);
  let view: Box = $derived(plan.used);
  let [width, height] = $state([1, 1]);
  const scale = $derived(Math.min(width / view.width, height / view.height));
  let hovered = $state<number>();
  let press: { x: number; y: number; isDrag: boolean } | undefined;
  const isMarked = $derived(new Set(marked));
  const shapeOf = (cells: readonly number[]): string => outlineOf(cells.map((cell) => plan.boxes[cell]));

  function pointOf({ currentTarget, clientX, clientY }: MouseEvent): [number, number] {
    const frame = (currentTarget as Element).getBoundingClientRect();
    return [
      view.x + view.width / 2 + (clientX - frame.left - width / 2) / scale,
      view.y + view.height / 2 + (clientY - frame.top - height / 2) / scale,
    ];
  }

  function zoom(factor: number, [x, y] = [view.x + view.width / 2, view.y + view.height / 2]): void {
    const size = Math.max(view.width, view.height);
    const share = Math.min(Math.max(1 / factor, LEAST_VIEW / size), (2 * whole.width) / size);
    view = {
      x: x + (view.x - x) * share,
      y: y + (view.y - y) * share,
      width: view.width * share,
      height: view.height * share,
    };
  }

  function pan(dx: number, dy: number): void {
    view = { ...view, x: view.x + dx, y: view.y + dy };
  }

  function onpointermove(event: PointerEvent): void {
    if (!press || event.buttons === 0) return void (hovered = plan.cellAt(...pointOf(event)));
    const [dx, dy] = [event.clientX - press.x, event.clientY - press.y];
    if (!press.isDrag && Math.hypot(dx, dy) < CLICK_SLOP) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    press = { x: event.clientX, y: event.clientY, isDrag: true };
    pan(-dx / scale, -dy / scale);
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = view.width / 8;
    const actions: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => pan(-step, 0),
      ArrowRight: () => pan(step, 0),
      ArrowUp: () => pan(0, -step),
      ArrowDown: () => pan(0, step),
      '+': () => zoom(ZOOM_STEP),
      '-': () => zoom(1 / ZOOM_STEP),
      Escape: () => onselect(undefined),
    };
    const action = event.ctrlKey || event.metaKey ? undefined : actions[event.key];
    if (action) event.preventDefault();
    action?.();
  }
</script>

<figure aria-label="Floorplan" bind:clientWidth={width} bind:clientHeight={height}>
  <!-- svelte-ignore a11y_no_noninteractive_element_interactions, a11y_no_noninteractive_tabindex -->
  <svg
    role="application"
    aria-label="Cells of the chip"
    tabindex="0"
    viewBox="{view.x} {view.y} {view.width} {view.height}"
    onwheel={(event) => (event.preventDefault(), zoom(Math.exp(-event.deltaY / 400), pointOf(event)))}
    onpointerdown={({ clientX, clientY }) => (press = { x: clientX, y: clientY, isDrag: false })}
    onpointerleave={() => (hovered = undefined)}
    onclick={(event) => !press?.isDrag && onselect(plan.cellAt(...pointOf(event)))}
    ondblclick={() => hovered !== undefined && onactivate(hovered)}
    {onpointermove}
    {onkeydown}
  >
    <rect class="die" width={plan.chip.width} height={plan.chip.height} rx="0.3" />
    <path d={outlineOf(tiles.logic)} fill="var(--hover)" />
    <path d={outlineOf(tiles.blocks)} fill="var(--line-strong)" opacity="0.6" />
    {#each plan.groups as { cells }, group (group)}
      <g style:fill={groupColour(group, plan.groups.length)}>
        <path d={shapeOf(cells)} opacity={marked.length > 0 ? 0.2 : 1} />
        <path class="marked" d={shapeOf(cells.filter((cell) => isMarked.has(cell)))} />
      </g>
    {/each}
    {#each others as points, at (at)}<polyline class="other" points={points.join(' ')} />{/each}
    <polyline class="halo" points={path.join(' ')} />
    <polyline class="path" points={path.join(' ')} />
    {#each path as [x, y], at (at)}
      <circle cx={x} cy={y} r={(at === 0 ? 5 : 3) / scale} class={{ start: at === 0 }} />
    {/each}
    <path class="selected" d={shapeOf([...selected, ...(hovered === undefined ? [] : [hovered])])} />
  </svg>
  {#if hovered !== undefined}<figcaption class="mono clip">{describe(hovered)}</figcaption>{/if}
  <div class="row">
    <Button small variant="quiet" icon={ZoomOut} label="Zoom out" onclick={() => zoom(1 / ZOOM_STEP)} />
    <Button small variant="quiet" icon={ZoomIn} label="Zoom in" onclick={() => zoom(ZOOM_STEP)} />
    <Button small variant="quiet" icon={Focus} label="Zoom to the design" onclick={() => (view = plan.used)} />
    <Button small variant="quiet" icon={Scan} label="Show the whole chip" onclick={() => (view = whole)} />
  </div>
</figure>

<style>
  figure {
    position: relative;
    flex: 1;
    min-height: 0;
  }
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
    outline-offset: -2px;
    cursor: crosshair;
    touch-action: none;
  }
  polyline,
  circle,
  .die,
  .selected {
    vector-effect: non-scaling-stroke;
    stroke-linejoin: round;
  }
  .die {
    fill: var(--surface);
    stroke: var(--line-strong);
  }
  polyline {
    fill: none;
    stroke: var(--critical);
  }
  .other {
    opacity: 0.55;
  }
  .halo {
    stroke: var(--surface);
    stroke-width: 5;
  }
  .path {
    stroke-width: 2.5;
  }
  circle {
    fill: var(--critical);
    stroke: var(--surface);
  }
  .start {
    fill: var(--surface);
    stroke: var(--critical);
    stroke-width: 2.5;
  }
  .selected {
    fill: none;
    stroke: var(--text);
    stroke-width: 2;
  }
  figcaption,
  div {
    position: absolute;
    bottom: 8px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
  }
  figcaption {
    left: 8px;
    max-width: calc(100% - 150px);
    padding: 3px 8px;
    pointer-events: none;
  }
  div {
    right: 8px;
    gap: 2px;
  }
</style>
