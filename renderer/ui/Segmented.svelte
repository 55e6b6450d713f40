<script lang="ts" generics="Name extends string">
  import { capitalised } from '../logic/text.ts';
  import { moveFocus } from './arrow-keys.ts';

  interface Props {
    label: string;
    choices: readonly { name: Name; title?: string; summary?: string }[];
    value: Name;
  }

  let { label, choices, value = $bindable() }: Props = $props();
</script>

<div role="radiogroup" aria-label={label} tabindex="-1" onkeydown={(event) => moveFocus(event, 'button')?.click()}>
  {#each choices as { name, title, summary } (name)}
    <button
      type="button"
      role="radio"
      title={summary}
      aria-checked={name === value}
      tabindex={name === value ? 0 : -1}
      onclick={() => (value = name)}
    >
      {title ?? capitalised(name)}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: none;
    height: var(--control);
    padding: 2px;
    border-radius: 7px;
    background: var(--hover);
  }
  button {
    flex: auto;
    padding: 0 10px;
    border-radius: 5px;
    color: var(--muted);
    font-weight: 520;
    text-align: center;
    white-space: nowrap;
  }
  button:hover {
    color: var(--text);
  }
  [aria-checked='true'] {
    background: var(--surface);
    box-shadow: 0 0 0 1px var(--line-strong);
    color: var(--text);
  }
</style>
