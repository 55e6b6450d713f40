<script lang="ts">
  import type { Core } from 'cytoscape';
  import type { Box } from './drawing.ts';

  const LARGEST = { width: 168, height: 112 };
  const MARGIN_SHARE = 0.03;

  /** The whole drawing in small, with a frame around the part that is in view. It hides while all of it is. */
  const { cy, boxes }: { cy: Core; boxes: Box[] } = $props();
  let view = $derived(cy.extent());
  const bounds = $derived.by(() => {
    const [left, top] = [boxes.map(({ x, width }) => x - width / 2), boxes.map(({ y, height }) => y - height / 2)];
    const [x, y] = [Math.min(...left), Math.min(...top)];
    const width = Math.max(...boxes.map((box, at) => left[at] + box.width)) - x;
    return { x, y, width, height: Math.max(...boxes.map((box, at) => top[at] + box.height)) - y };
  });
  const { x, y, width, height } = $derived(bounds);
  const margin = $derived(Math.max(width, height) * MARGIN_SHARE);
  const scale = $derived(Math.min(LARGEST.width / (width + 2 * margin), LARGEST.height / (height + 2 * margin)));
  const isCut = $derived(view.x1 > x || view.y1 > y || view.x2 < x + width || view.y2 < y + height);
  const shapes = $derived(
    boxes
      .map((box) => `M${box.x - box.width / 2},${box.y - box.height / 2}h${box.width}v${box.height}h${-box.width}z`)
      .join(''),
  );

  $effect(() => {
    const follow = (): void => void (view = cy.extent());
    void boxes;
    follow();
    cy.on('viewport resize', follow);
    return () => cy.off('viewport resize', follow);
  });

  function panTo({ buttons, clientX, clientY, currentTarget }: PointerEvent & { currentTarget: Element }): void {
    if (buttons !== 1) return;
    const { left, top } = currentTarget.getBoundingClientRect();
    const centre = { x: x - margin + (clientX - left) / scale, y: y - margin + (clientY - top) / scale };
    cy.pan({ x: cy.width() / 2 - centre.x * cy.zoom(), y: cy.height() / 2 - centre.y * cy.zoom() });
  }
</script>

{#if boxes.length && isCut}
  <svg
    role="img"
    aria-label="Minimap"
    width={(width + 2 * margin) * scale}
    height={(height + 2 * margin) * scale}
    viewBox="{x - margin} {y - margin} {width + 2 * margin} {height + 2 * margin}"
    onpointerdown={panTo}
    onpointermove={panTo}
  >
    <path d={shapes} />
    <rect x={view.x1} y={view.y1} width={view.w} height={view.h} />
  </svg>
{/if}

<style>
  svg {
    position: absolute;
    right: 10px;
    bottom: 10px;
    border-radius: 4px;
    background: var(--chrome);
    box-shadow: 0 0 0 1px var(--line-strong);
    cursor: crosshair;
  }
  path {
    fill: var(--wire);
  }
  rect {
    fill: var(--accent);
    fill-opacity: 0.12;
    stroke: var(--accent);
    vector-effect: non-scaling-stroke;
  }
</style>
