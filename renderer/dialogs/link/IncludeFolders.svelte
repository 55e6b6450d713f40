<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import Button from '../../ui/Button.svelte';

  let { folders = $bindable() }: { folders: string[] } = $props();
</script>

{#if folders.length}
  <ul aria-label="Include folders">
    {#each folders as folder (folder)}
      <li class="row">
        <span class="mono clip tail grow" title={folder}>{folder}</span>
        <Button
          small
          variant="quiet"
          icon={X}
          label="Remove {folder}"
          onclick={() => (folders = folders.filter((other) => other !== folder))}
        />
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    flex: none;
    max-height: 76px;
    overflow: auto;
  }
</style>
