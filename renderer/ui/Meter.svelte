<script lang="ts">
  import { percent } from '../logic/text.ts';

  interface Props {
    label: string;
    /** From 0 to 1. */
    value: number;
    colour?: string;
    role?: 'meter' | 'progressbar';
  }

  const { label, value, colour = 'var(--accent)', role = 'meter' }: Props = $props();
</script>

<div {role} aria-label={label} aria-valuenow={Math.round(value * 100)} aria-valuetext={percent(value)}>
  <span style:width="{value * 100}%" style:background={colour}></span>
</div>

<style>
  div {
    width: 100%;
    min-width: 40px;
    height: 6px;
    overflow: hidden;
    border-radius: 3px;
    background: var(--line);
  }
  span {
    display: block;
    height: 100%;
    border-radius: 3px;
  }
</style>
