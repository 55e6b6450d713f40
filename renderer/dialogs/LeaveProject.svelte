<script lang="ts">
  import { counted } from '../logic/text.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Dialog from '../ui/Dialog.svelte';

  const { runs, leave }: { runs: number; leave: () => unknown } = $props();

  function onclick(): void {
    const action = leave;
    dialogs.close();
    action();
  }
</script>

<Dialog title="Leave this project?" onclose={dialogs.close}>
  <p>That ends {counted(runs, 'unfinished run')}. A search under way keeps its best netlist so far.</p>
  {#snippet footer()}
    <Button {onclick}>Leave anyway</Button>
    <Button variant="primary" data-autofocus onclick={dialogs.close}>Stay</Button>
  {/snippet}
</Dialog>
