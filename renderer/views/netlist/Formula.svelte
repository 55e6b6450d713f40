<script lang="ts">
  import { formula } from '../../logic/formula.ts';

  const ONE_LINE = 34;

  const { output, table, names }: { output: string; table: bigint; names: string[] } = $props();
  const text = $derived(`${output} = ${formula(table, names)}`);
</script>

<p class="code mono">{text.length > ONE_LINE ? text.replaceAll(') | (', ')\n  | (') : text}</p>

<style>
  p {
    white-space: pre-wrap;
  }
</style>
