<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import Button from './Button.svelte';

  let { pane, icon, hidden = $bindable() }: { pane: string; icon: LucideIcon; hidden: boolean | undefined } = $props();
</script>

<Button small variant="quiet" {icon} label="{hidden ? 'Show' : 'Hide'} the {pane}" onclick={() => (hidden = !hidden)} />
