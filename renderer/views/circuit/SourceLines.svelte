<script lang="ts">
  import type { Problem } from '../../api/types.ts';
  import { sourceTokens } from '../../logic/source-tokens.ts';
  import { linesOf } from '../../logic/text.ts';
  import VirtualList from '../../ui/VirtualList.svelte';

  const LONGEST_LINE = 2000;

  const { text, verilog, remarks }: { text: string; verilog: boolean; remarks: (Problem & { fatal: boolean })[] } =
    $props();
  const lines = $derived(linesOf(text));
  const byLine = $derived(new Map(remarks.map((remark) => [remark.line, remark])));
  const errorLine = $derived(remarks.find(({ fatal }) => fatal)?.line);
</script>

<VirtualList label="Source lines" count={lines.length} rowHeight={20} reveal={errorLine && errorLine - 1}>
  {#snippet row(index)}
    {@const remark = byLine.get(index + 1)}
    {@const line = lines[index].slice(0, LONGEST_LINE)}
    <div class={['line mono', remark && (remark.fatal ? 'error' : 'warning')]}>
      <span class="gutter number" style:width="{`${lines.length}`.length + 4}ch">{index + 1}</span>
      <span>
        {#each sourceTokens(line, verilog) as { text, kind }, place (place)}<span class={kind}>{text}</span>{/each}
      </span>
      {#if remark}<mark>{remark.message}</mark>{/if}
    </div>
  {/snippet}
</VirtualList>

<style>
  .line {
    display: flex;
    flex: 1 0 auto;
    padding-right: 14px;
    line-height: 20px;
    tab-size: 4;
    white-space: pre;
  }
  .gutter {
    padding-right: 2ch;
    color: var(--muted);
    opacity: 0.7;
    user-select: none;
  }
  .comment {
    color: var(--muted);
  }
  .free {
    border-radius: 3px;
    background: var(--warn-soft);
    color: var(--warn);
  }
  .keyword {
    color: var(--blue);
  }
  mark {
    margin-left: 3ch;
    background: none;
    color: var(--remark);
    font-family: var(--font);
    font-weight: 520;
  }
  .error,
  .warning {
    box-shadow: inset 3px 0 var(--remark);
  }
  .error {
    --remark: var(--bad);
    background: var(--bad-soft);
  }
  .warning {
    --remark: var(--warn);
    background: var(--warn-soft);
  }
</style>
