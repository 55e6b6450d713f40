<script lang="ts">
  import { type Drive, RANDOM, UNKNOWN, withChange } from '../../logic/bench.ts';
  import { parseValue, type Radix, valueText } from '../../logic/buses.ts';

  /** In cycles. */
  const PERIODS = [1, 2, 3, 4, 5, 6, 8, 16];

  interface Props {
    label: string;
    /** Its value at the cursor, which stands in that cycle. */
    bits: (number | undefined)[];
    cycle: number;
    radix: Radix;
    drive: Drive;
    onchange: (drive: Drive) => void;
  }

  const { label, bits, cycle, radix, drive, onchange }: Props = $props();
  const mode = $derived(
    'period' in drive
      ? `${drive.period}`
      : drive.changes.findLast(([at]) => at <= cycle)?.[1] === RANDOM
        ? RANDOM
        : 'held',
  );

  function choose(chosen: string): void {
    if (chosen === RANDOM) onchange(withChange(drive, 'period' in drive ? 0 : cycle, RANDOM));
    else onchange(chosen === 'held' ? withChange(drive, cycle, valueText(bits)) : { period: Number(chosen) });
  }

  function typed(field: HTMLInputElement): void {
    const parsed = parseValue(field.value, bits.length, radix);
    const value = parsed ? valueText(parsed) : field.value.trim().toLowerCase() === UNKNOWN ? UNKNOWN : undefined;
    field.setCustomValidity(
      value === undefined ? `Type a number of ${bits.length} ${bits.length > 1 ? 'bits' : 'bit'}, or x.` : '',
    );
    if (value === undefined) field.reportValidity();
    else onchange(withChange(drive, cycle, value));
  }
</script>

<select class="small" aria-label="What drives {label}" title="From this cycle on" bind:value={() => mode, choose}>
  <option value="held">Held</option>
  <option value={RANDOM}>Random</option>
  {#each bits.length === 1 ? PERIODS : [] as period (period)}<option value={`${period}`}>
      Clock{period > 1 ? ` ÷${period}` : ''}
    </option>{/each}
</select>
<!-- Enter takes the value that is there too, which for a random input means to hold it. -->
<input
  class="mono grow"
  aria-label="Value of {label}"
  title="A value that you type holds from this cycle on"
  spellcheck="false"
  disabled={'period' in drive}
  value={valueText(bits, radix)}
  onchange={({ currentTarget }) => typed(currentTarget)}
  onkeydown={({ key, currentTarget }) => key === 'Enter' && typed(currentTarget)}
/>

<style>
  select,
  input {
    height: 20px;
    padding: 0 3px;
  }
  select {
    flex: none;
    width: 80px;
    padding: 0;
  }
  input {
    width: 0;
    text-align: right;
  }
</style>
