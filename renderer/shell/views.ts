import Activity from '@lucide/svelte/icons/activity';
import Cpu from '@lucide/svelte/icons/cpu';
import ChartScatter from '@lucide/svelte/icons/chart-scatter';
import Download from '@lucide/svelte/icons/download';
import GitFork from '@lucide/svelte/icons/git-fork';
import GraduationCap from '@lucide/svelte/icons/graduation-cap';
import Grid3x3 from '@lucide/svelte/icons/grid-3x3';
import Hammer from '@lucide/svelte/icons/hammer';
import LayoutDashboard from '@lucide/svelte/icons/layout-dashboard';
import Network from '@lucide/svelte/icons/network';
import Play from '@lucide/svelte/icons/play';
import Sparkles from '@lucide/svelte/icons/sparkles';
import Timer from '@lucide/svelte/icons/timer';
import Workflow from '@lucide/svelte/icons/workflow';

export const VIEW_TABS = {
  circuit: { title: 'Circuit', icon: Cpu },
  map: { title: 'Map', icon: Play },
  changes: { title: 'Changes', icon: Sparkles },
  netlist: { title: 'Netlist', icon: Workflow },
  waves: { title: 'Waveforms', icon: Activity },
  area: { title: 'Area', icon: LayoutDashboard },
  timing: { title: 'Timing', icon: Timer },
  build: { title: 'Build', icon: Hammer },
  chip: { title: 'Chip', icon: Grid3x3 },
  compare: { title: 'Compare', icon: ChartScatter },
  bdd: { title: 'BDD', icon: GitFork },
  dsd: { title: 'DSD', icon: Network },
  learn: { title: 'Learn', icon: GraduationCap },
  export: { title: 'Export', icon: Download },
};
