<script lang="ts" generics="Value">
  import type { Snippet } from 'svelte';
  import { call } from '../../api/client.ts';
  import Loaded from '../../ui/Loaded.svelte';

  /** The answer to a slow question, which the user can stop waiting for. */
  const props: { load: () => Promise<Value>; what: string; children: Snippet<[Value]> } = $props();
</script>

<Loaded {...props} onstop={() => call('stopAnalyses')} />
