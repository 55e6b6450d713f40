<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import { toasts } from '../state/toasts.svelte.ts';
  import Button from './Button.svelte';

  const { what, text }: { what: string; text: string } = $props();

  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(text);
    toasts.show({ tone: 'good', text: `Copied the ${what}.` });
  }
</script>

<div class="row">
  <p class="code mono">{text}</p>
  <Button small variant="quiet" icon={Copy} label="Copy the {what}" onclick={copy} />
</div>

<style>
  p {
    flex: 1;
  }
</style>
