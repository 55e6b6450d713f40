<script lang="ts">
  import { type Radix, valueText } from '../../logic/buses.ts';
  import { stretches } from '../../logic/wave-rows.ts';

  /** In pixels. */
  const [HIGH, LOW, MIDDLE, HEIGHT] = [3.5, 18.5, 11, 22];
  const [SLANT, LETTER] = [3, 6.7];

  interface Props {
    /** The ticks to draw, and the width of each. */
    first: number;
    end: number;
    scale: number;
    radix: Radix;
    colour: string;
    bitsAt: (tick: number) => (number | undefined)[];
    differsAt: (tick: number) => boolean;
  }

  const { first, end, scale, radix, colour, bitsAt, differsAt }: Props = $props();
  const isThere = $derived(bitsAt(0).some((bit) => bit !== undefined));
  const isBit = $derived(bitsAt(0).length === 1);
  const parts = $derived(isThere ? stretches(first, end, (tick) => valueText(bitsAt(tick), radix)) : []);
  const differences = $derived(
    stretches(first, end, (tick) => `${differsAt(tick)}`).filter(({ text }) => text === 'true'),
  );
  const x = (tick: number): number => (tick - first) * scale;

  function outline({ from, to, text }: (typeof parts)[number], at: number): string {
    const [left, right] = [x(from), x(to)];
    if (text === 'z') return `M${left},${MIDDLE}H${right}`;
    if (isBit && text !== 'x')
      return `M${left},${text === '1' ? LOW : HIGH}${at ? 'v' : 'm0,'}${(text === '1' ? -1 : 1) * (LOW - HIGH)}H${right}`;
    const slant = Math.min(SLANT, (right - left) / 2);
    return `M${left},${MIDDLE}L${left + slant},${HIGH}H${right - slant}L${right},${MIDDLE}L${right - slant},${LOW}H${left + slant}Z`;
  }

  function fitted({ from, to, text }: (typeof parts)[number]): string {
    const room = Math.floor(((to - from) * scale - SLANT) / LETTER);
    return text.length <= room ? text : room < 2 ? '' : `…${text.slice(1 - room)}`;
  }

  const pathOf = (unknown: boolean): string =>
    parts.map((part, at) => (/x/i.test(part.text) === unknown ? outline(part, at) : '')).join('');
</script>

<svg aria-hidden="true" width={Math.max(0, x(end))} height={HEIGHT} style:margin-left="{first * scale}px">
  {#each differences as { from, to } (from)}<rect x={x(from)} width={x(to) - x(from)} height={HEIGHT} />{/each}
  <path d={pathOf(false)} stroke={colour} />
  <path class="unknown" d={pathOf(true)} />
  {#each isBit ? [] : parts.filter(fitted) as part (part.from)}
    <text x={x((part.from + part.to) / 2)} y="15">{fitted(part)}</text>
  {/each}
</svg>

<style>
  svg {
    display: block;
  }
  path {
    fill: none;
    stroke-width: 1.25;
  }
  .unknown {
    fill: var(--muted-soft);
    stroke: var(--wire);
  }
  rect {
    fill: var(--difference);
    opacity: 0.25;
  }
  text {
    fill: var(--text);
    font: 11px var(--mono);
    text-anchor: middle;
  }
</style>
