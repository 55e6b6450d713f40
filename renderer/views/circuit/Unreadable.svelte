<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import type { Problem } from '../../api/types.ts';
  import { problemText } from '../../logic/text.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Empty from '../../ui/Empty.svelte';

  const { problem }: { problem: Problem } = $props();
</script>

<Empty icon={CircleAlert} title="This circuit cannot be read" text={problemText(problem)}>
  <Button onclick={() => selection.show('circuit')}>Show the source</Button>
</Empty>
