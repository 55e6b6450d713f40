<script lang="ts">
  let { label, hint, checked = $bindable() }: { label: string; hint?: string; checked: boolean } = $props();
</script>

<label class="row" title={hint}><input type="checkbox" bind:checked />{label}</label>
