<script lang="ts">
  import FileCode from '@lucide/svelte/icons/file-code';
  import Image from '@lucide/svelte/icons/image';
  import ImageDown from '@lucide/svelte/icons/image-down';
  import Scan from '@lucide/svelte/icons/scan';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import type { Core } from 'cytoscape';
  import { download } from '../api/files.ts';
  import Button from '../ui/Button.svelte';
  import Menu from '../ui/Menu.svelte';
  import { pngPicture, svgPicture } from './picture.ts';
  import { fit, zoomBy } from './viewport.ts';

  const { cy, fileName, step }: { cy: Core; fileName: string; step: number } = $props();
  const pictures = [
    { title: 'Save as PNG', icon: Image, run: async () => download(`${fileName}.png`, await pngPicture(cy)) },
    { title: 'Save as SVG', icon: FileCode, run: () => download(`${fileName}.svg`, svgPicture(cy)) },
  ];
</script>

<div>
  <Button small variant="quiet" icon={ZoomOut} label="Zoom out" onclick={() => zoomBy(cy, 1 / step)} />
  <Button small variant="quiet" icon={ZoomIn} label="Zoom in" onclick={() => zoomBy(cy, step)} />
  <Button small variant="quiet" icon={Scan} label="Zoom to fit" onclick={() => fit(cy)} />
  <Menu small variant="quiet" icon={ImageDown} label="Save picture" items={pictures} />
</div>

<style>
  div {
    display: flex;
    gap: 2px;
  }
</style>
