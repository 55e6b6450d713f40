import type { LucideIcon } from '@lucide/svelte';
import CircleAlert from '@lucide/svelte/icons/circle-alert';
import CircleSlash from '@lucide/svelte/icons/circle-slash';
import Clock from '@lucide/svelte/icons/clock';
import Loader from '@lucide/svelte/icons/loader';
import ShieldAlert from '@lucide/svelte/icons/shield-alert';
import ShieldCheck from '@lucide/svelte/icons/shield-check';
import ShieldOff from '@lucide/svelte/icons/shield-off';
import ShieldX from '@lucide/svelte/icons/shield-x';
import Target from '@lucide/svelte/icons/target';
import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
import type { Proof, RunStatus, RunSummary } from '../../api/types.ts';
import { accuracyText, examplesText } from '../../logic/runs.ts';
import { counted } from '../../logic/text.ts';
import type { Tone } from '../../ui/tone.ts';

/** How far a run can be trusted, in the same words wherever it is shown. */
interface Standing {
  title: string;
  text: string;
  icon: LucideIcon;
  tone?: Tone;
}

const STANDINGS: Record<Exclude<RunStatus, 'done'> | Proof, Standing> = {
  queued: { title: 'Queued', icon: Clock, text: 'It starts when a worker is free.' },
  running: { title: 'Running', icon: Loader, tone: 'blue', text: 'It has no netlist yet.' },
  failed: { title: 'Failed', icon: CircleAlert, tone: 'bad', text: 'It ended without a netlist.' },
  cancelled: { title: 'Cancelled', icon: CircleSlash, text: 'It was stopped before it had a netlist.' },
  interrupted: { title: 'Interrupted', icon: CircleAlert, tone: 'warn', text: 'Caremap closed before this run ended.' },
  proved: {
    title: 'Proved',
    icon: ShieldCheck,
    tone: 'good',
    text: 'The netlist equals the circuit wherever the circuit cares.',
  },
  unproved: {
    title: 'Unproved',
    icon: ShieldAlert,
    tone: 'warn',
    text: "The proof's budget ran out. Simulation found no difference.",
  },
  skipped: { title: 'Not checked', icon: ShieldOff, tone: 'warn', text: 'The proof was turned off for this run.' },
  different: {
    title: 'Wrong',
    icon: ShieldX,
    tone: 'bad',
    text: 'The netlist differs from the circuit where the circuit cares.',
  },
};

export function standingOf({ status, figures }: RunSummary): Standing {
  if (status !== 'done') return STANDINGS[status];
  if (figures?.accuracy) {
    const text =
      'It was learned, and has an accuracy instead of a proof: the share of the output bits that it gets right. A whole row may be right less often.';
    const sets = figures.examples ? ` It had ${examplesText(figures.examples)}` : '';
    return { title: accuracyText(figures.accuracy), icon: Target, tone: 'violet', text: text + sets };
  }
  const standing = { ...STANDINGS[figures?.proof ?? 'skipped'] };
  if (figures?.method === 'yosys') standing.text = "It is Yosys's own netlist, which Caremap does not prove.";
  if (!figures?.sourceWarnings || figures.proof === 'different') return standing;
  return {
    title: `${standing.title}, ${counted(figures.sourceWarnings, 'warning')}`,
    icon: TriangleAlert,
    tone: 'warn',
    text: `${standing.text} The circuit is the source as it was read, which may not be what was meant.`,
  };
}
