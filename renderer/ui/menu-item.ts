import type { LucideIcon } from '@lucide/svelte';

export interface MenuItem {
  title: string;
  icon: LucideIcon;
  run: () => unknown;
  keys?: string;
  danger?: boolean;
}
