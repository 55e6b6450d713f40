<script lang="ts">
  import cytoscape, { type Core } from 'cytoscape';
  import { type Snippet, untrack } from 'svelte';
  import { counted } from '../logic/text.ts';
  import { theme } from '../state/theme.svelte.ts';
  import Spinner from '../ui/Spinner.svelte';
  import CanvasControls from './CanvasControls.svelte';
  import type { Box, Drawing, Layout } from './drawing.ts';
  import { elementsOf } from './elements.ts';
  import Minimap from './Minimap.svelte';
  import { requestLayout } from './request-layout.ts';
  import { type Mark, stylesheet } from './stylesheet.ts';
  import { bringIntoView, fit, keepFitted, nodeTowards, zoomBy } from './viewport.ts';

  const ZOOM_STEP = 1.3;

  interface Props {
    label: string;
    /** The name of a saved picture, without its extension. */
    fileName: string;
    drawing: Drawing;
    selected?: number;
    /** Each new object brings its node into view. */
    reveal?: { id: number };
    nodeMark?: (id: number) => Mark[];
    /** It gets the ids of an edge's ends, and its position in the drawing. */
    edgeMark?: (source: number, target: number, edge: number) => Mark[];
    onselect?: (id: number | undefined) => void;
    /** A double click, or Enter on the selection. */
    onactivate?: (id: number) => void;
    legend?: Snippet;
  }

  const { label, fileName, drawing, selected, reveal, nodeMark, edgeMark, onselect, onactivate, legend }: Props =
    $props();
  let cy = $state.raw<Core>();
  let drawn = $state.raw<Drawing>();
  let boxes = $state.raw<Box[]>([]);
  let failure = $state<string>();
  const busy = $derived(drawn !== drawing && !failure);

  function create(container: HTMLElement): () => void {
    const options = {
      minZoom: 0.02,
      maxZoom: 3,
      autoungrabify: true,
      autounselectify: true,
      boxSelectionEnabled: false,
    };
    const core = cytoscape({ container, ...options });
    core.on('tap', ({ target }) => {
      container.focus();
      onselect?.(target === core ? undefined : Number(target.id()));
    });
    core.on('dbltap', 'node', ({ target }) => onactivate?.(Number(target.id())));
    core.on('mouseover mouseout', 'node', ({ type, target }) => {
      const over = type === 'mouseover';
      container.style.cursor = over ? 'pointer' : '';
      container.title = over ? target.data('name') : '';
    });
    keepFitted(core);
    cy = core;
    // Cytoscape reports a resize a moment after it, even once destroyed, and a listener would then find no renderer.
    return () => core.removeAllListeners().destroy();
  }

  function draw(core: Core, laidOut: Drawing, layout: Layout): void {
    core.batch(() => {
      core.elements().remove();
      core.add(elementsOf(laidOut, layout));
    });
    fit(core.resize());
    [drawn, boxes] = [laidOut, layout.boxes];
  }

  function show(core: Core, id: number): void {
    for (const node of core.getElementById(`${id}`).nodes()) bringIntoView(core, node);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (!cy || busy || event.ctrlKey || event.metaKey) return;
    const next = nodeTowards(cy, cy.getElementById(`${selected}`), event.key, drawing.direction);
    if (next && onselect) {
      onselect(Number(next.id()));
      bringIntoView(cy, next);
    } else if (event.key === '+' || event.key === '=') zoomBy(cy, ZOOM_STEP);
    else if (event.key === '-') zoomBy(cy, 1 / ZOOM_STEP);
    else if (event.key === '0') fit(cy);
    else if (event.key === 'Escape') onselect?.(undefined);
    else if (event.key === 'Enter' && selected !== undefined) onactivate?.(selected);
    else return;
    event.preventDefault();
  }

  $effect(() => {
    void theme.shown;
    cy?.style(stylesheet());
  });

  $effect(() => {
    const [core, wanted] = [cy, drawing];
    failure = undefined;
    return (
      core &&
      requestLayout(
        wanted,
        (layout) => draw(core, wanted, layout),
        (reason) => (failure = reason),
      )
    );
  });

  $effect(() => {
    // Marks are those of the new drawing, and mean nothing on the one that it is about to replace.
    if (!cy || drawn !== drawing) return;
    cy.startBatch();
    for (const node of cy.nodes()) {
      const id = Number(node.id());
      node.classes([...(nodeMark?.(id) ?? []), ...(id === selected ? ['chosen'] : [])]);
    }
    for (const edge of cy.edges())
      edge.classes(edgeMark?.(Number(edge.data('source')), Number(edge.data('target')), edge.data('index')) ?? []);
    cy.endBatch();
  });

  $effect(() => {
    if (cy && drawn === drawing && reveal && reveal.id === untrack(() => selected)) show(cy, reveal.id);
  });
</script>

<div class="frame">
  <div class="stage">
    <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
    <div
      class="canvas"
      role="application"
      tabindex="0"
      aria-label={label}
      aria-busy={busy}
      {onkeydown}
      {@attach create}
    ></div>
    {#if cy}<Minimap {cy} {boxes} />{/if}
    {#if failure}
      <p class="over" role="alert">The drawing could not be laid out: {failure}</p>
    {:else if busy}
      <p class="over row muted" role="status"><Spinner />Laying out {counted(drawing.nodes.length, 'node')}…</p>
    {/if}
  </div>
  <div class="foot row">
    <div class="grow">{@render legend?.()}</div>
    {#if cy}<CanvasControls {cy} {fileName} step={ZOOM_STEP} />{/if}
  </div>
</div>

<style>
  .frame {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    background: var(--surface);
  }
  .stage {
    position: relative;
    flex: 1;
    overflow: hidden;
  }
  .canvas {
    position: absolute;
    inset: 0;
    outline-offset: -2px;
    outline-width: 1px;
    cursor: grab;
  }
  .over {
    position: absolute;
    inset: 50% auto auto 50%;
    padding: 8px 14px;
    border-radius: var(--radius);
    background: var(--surface);
    box-shadow: var(--shadow);
    transform: translate(-50%, -50%);
    animation: appear 0.2s 0.25s backwards;
  }
  .foot {
    min-height: 34px;
    padding: 3px 8px 3px 14px;
    border-top: 1px solid var(--line);
  }
</style>
