<script lang="ts">
  import { parseValue, valueText } from '../../logic/buses.ts';
  import Value from './Value.svelte';

  interface Props {
    label: string;
    /** Lowest first. */
    bits: number[];
    /** Gives the reason if it refuses them. */
    onchange: (bits: number[]) => string | undefined;
  }

  const { label, bits, onchange }: Props = $props();

  function typed(field: HTMLInputElement): void {
    const parsed = parseValue(field.value, bits.length);
    field.setCustomValidity((parsed ? onchange(parsed) : `Type a hexadecimal number of ${bits.length} bits.`) ?? '');
    if (field.reportValidity()) field.value = valueText(bits);
  }
</script>

{#if bits.length > 1}
  <label class="row grow">
    <span class="mono clip tail grow" title={label}>{label}</span>
    <input
      class="mono"
      spellcheck="false"
      style:width="{Math.min(16, Math.ceil(bits.length / 4)) + 2}ch"
      value={valueText(bits)}
      onchange={({ currentTarget }) => typed(currentTarget)}
    />
  </label>
{:else}
  <button
    class="row grow"
    role="switch"
    aria-checked={bits[0] === 1}
    aria-label={label}
    onclick={() => onchange([Number(bits[0] !== 1)])}
  >
    <span class="link mono clip tail grow" title={label}>{label}</span><Value {bits} />
  </button>
{/if}

<style>
  input {
    height: 20px;
    padding: 0 4px;
    text-align: right;
  }
</style>
