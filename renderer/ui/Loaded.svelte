<script lang="ts" generics="Value">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import type { Snippet } from 'svelte';
  import { messageOf } from '../logic/text.ts';
  import Button from './Button.svelte';
  import Empty from './Empty.svelte';
  import Spinner from './Spinner.svelte';

  interface Props {
    /** Called again whenever the state that it reads changes. */
    load: () => Promise<Value>;
    /** As in "Loading the netlist". */
    what: string;
    /** Offers a Stop button while the wait lasts. */
    onstop?: () => unknown;
    children: Snippet<[Value]>;
  }

  const { load, what, onstop, children }: Props = $props();
  let loading = $derived(load());
</script>

{#key loading}
  {#await loading}
    <div class="row muted" role="status">
      <Spinner />Loading {what}…{#if onstop}<Button small onclick={onstop}>Stop</Button>{/if}
    </div>
  {:then value}
    {@render children(value)}
  {:catch error}
    <Empty icon={CircleAlert} title="Could not load {what}" text={messageOf(error)}>
      <Button onclick={() => (loading = load())}>Try again</Button>
    </Empty>
  {/await}
{/key}

<style>
  div {
    flex: 1;
    justify-content: center;
    padding: 40px;
    animation: appear 0.2s 0.15s backwards;
  }
</style>
