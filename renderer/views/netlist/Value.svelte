<script lang="ts">
  import { valueText } from '../../logic/buses.ts';

  /** Bits come lowest first. `free` says of each whether the circuit would accept either value. */
  const { bits, free = [] }: { bits: (number | undefined)[]; free?: boolean[] } = $props();
  const remark = $derived.by(() => {
    if (!free.includes(true)) return undefined;
    const where = free.includes(false) ? `The bits of the mask ${valueText(free.map(Number))} are` : 'It is';
    return `${where} free for these inputs: any value would be right.`;
  });
</script>

<span class={['mono', { high: bits.length === 1 && bits[0] === 1, bus: bits.length > 1, free: remark }]} title={remark}>
  {valueText(bits)}{#if remark}<span class="unseen">, free</span>{/if}
</span>

<style>
  .mono {
    position: relative;
    flex: none;
    min-width: 20px;
    max-width: 60%;
    padding: 0 5px;
    overflow: hidden;
    border-radius: 4px;
    background: var(--hover);
    color: var(--muted);
    line-height: 18px;
    text-align: center;
    text-overflow: ellipsis;
  }
  .bus {
    color: var(--text);
  }
  .high {
    background: var(--good);
    color: var(--surface);
    font-weight: 700;
  }
  .free {
    background: var(--warn-soft);
    box-shadow: inset 0 0 0 1px var(--free);
    color: var(--warn);
  }
</style>
