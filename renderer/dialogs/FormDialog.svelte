<script lang="ts">
  import type { Snippet } from 'svelte';
  import { messageOf } from '../logic/text.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Dialog from '../ui/Dialog.svelte';
  import Notice from '../ui/Notice.svelte';

  interface Props {
    title: string;
    width?: number;
    /** The submit button's text. */
    verb: string;
    ready?: boolean;
    /** Whether closing would lose work, and so asks first. */
    unsaved?: boolean;
    /** If it fails the dialog stays open and says why. */
    submit: () => Promise<unknown>;
    children: Snippet;
  }

  const { title, width, verb, ready = true, unsaved = false, submit, children }: Props = $props();
  let busy = $state(false);
  let asking = $state(false);
  let failure = $state<string>();

  async function onsubmit(): Promise<void> {
    busy = true;
    try {
      await submit();
      dialogs.close();
    } catch (error) {
      failure = messageOf(error);
    }
    busy = false;
  }

  function onclose(): void {
    if (unsaved) asking = true;
    else dialogs.close();
  }
</script>

<svelte:window onbeforeunload={(event) => unsaved && event.preventDefault()} />

<Dialog {title} {width} {onclose} {onsubmit}>
  {@render children()}
  {#if failure}<Notice tone="bad">{failure}</Notice>{/if}
  {#snippet footer()}
    {#if asking}
      <strong class="grow" role="alert">Discard your changes?</strong>
      <Button onclick={dialogs.close}>Discard</Button>
      <Button variant="primary" onclick={() => (asking = false)}>Keep editing</Button>
    {:else}
      <Button onclick={onclose}>Cancel</Button>
      <Button variant="primary" type="submit" disabled={busy || !ready}>{verb}</Button>
    {/if}
  {/snippet}
</Dialog>
