import type { Id, Item, LearnSettings, MapSettings } from '../api/types.ts';
import { isFinished } from '../logic/runs.ts';
import { dialogs } from './dialogs.svelte.ts';
import { host } from './host.svelte.ts';
import { project } from './project.svelte.ts';
import { toasts } from './toasts.svelte.ts';

const VIEWS_OF = {
  circuit: [
    'circuit',
    'map',
    'changes',
    'netlist',
    'waves',
    'area',
    'timing',
    'build',
    'chip',
    'compare',
    'bdd',
    'dsd',
    'export',
  ],
  exampleSet: ['learn', 'netlist', 'export'],
} as const;

export type ViewName = (typeof VIEWS_OF)[keyof typeof VIEWS_OF][number];

/** The other views show a run. */
const VIEWS_OF_NO_RUN: ViewName[] = ['circuit', 'bdd', 'dsd'];

/** What comes back with the project. Anything that it names may be gone by then. */
interface Saved {
  subject?: Item;
  view?: ViewName;
  run?: Id;
  baseline?: Id;
  comparison?: 'table' | 'differences' | 'netlists';
  /** The output whose BDD or tree is shown. */
  output?: number;
  /** The clock and the path that Timing shows. */
  timing?: { clock: number; path: number };
  /** The panes that are collapsed. */
  hidden: { sidebar?: boolean; inspector?: boolean; source?: boolean };
  /** What the views keep through `kept`. */
  kept: Record<string, { value?: unknown } | undefined>;
  mapSettings: MapSettings;
  learnSettings: LearnSettings;
}

const HELD_BACK_SHARE = 0.2;

function parse(text = '{}'): Partial<Saved> {
  try {
    return { ...JSON.parse(text) };
  } catch {
    return {};
  }
}

class Selection {
  saved = $state() as Saved;

  /** The circuit or example set in view. */
  readonly subject = $derived.by((): Item | undefined => {
    const items = [
      ...project.circuits.map(({ id }): Item => ({ kind: 'circuit', id })),
      ...project.exampleSets.map(({ id }): Item => ({ kind: 'exampleSet', id })),
    ];
    return items.find(({ kind, id }) => kind === this.saved.subject?.kind && id === this.saved.subject.id) ?? items[0];
  });
  readonly circuit = $derived(project.circuits.find(({ id }) => this.isSubject({ kind: 'circuit', id })));
  readonly exampleSet = $derived(project.exampleSets.find(({ id }) => this.isSubject({ kind: 'exampleSet', id })));
  readonly runs = $derived(this.subject ? project.runsOf(this.subject) : []);
  readonly run = $derived(
    this.runs.find(({ id }) => id === this.saved.run) ?? this.runs.findLast(isFinished) ?? this.runs.at(-1),
  );
  readonly baseline = $derived(
    this.runs.filter(isFinished).find(({ id }) => id === this.saved.baseline) ?? this.runs.find(isFinished),
  );
  readonly views: readonly ViewName[] = $derived(VIEWS_OF[this.exampleSet ? 'exampleSet' : 'circuit']);
  readonly view = $derived(this.views.find((view) => view === this.saved.view) ?? this.views[0]);

  restore(text: string | undefined): void {
    const { mapSettings, learnSettings, ...rest } = parse(text);
    const { defaults } = host.catalogue;
    this.saved = {
      hidden: {},
      kept: {},
      ...rest,
      mapSettings: { ...defaults, ...mapSettings },
      learnSettings: learnSettings ?? {
        learner: 'auto',
        seed: defaults.seed,
        test: { share: HELD_BACK_SHARE },
      },
    };
  }

  isSubject({ kind, id }: Item): boolean {
    return this.subject?.kind === kind && this.subject.id === id;
  }

  show(view: ViewName): void {
    this.saved.view = view;
  }

  choose(subject: Item, view = this.view): void {
    if (!this.isSubject(subject)) this.saved.output = 0;
    Object.assign(this.saved, { subject, view });
  }

  /**
   * For work that takes a while: gives a function that goes to its result. If the user has gone elsewhere meanwhile,
   * that function only offers the way there.
   */
  guard(): (news: string, go: () => void) => void {
    const place = (): string => JSON.stringify([this.saved.subject, this.saved.view, this.saved.run]);
    const before = place();
    return (text, go) => {
      if (place() === before && !dialogs.current) go();
      else toasts.show({ tone: 'good', text, action: { title: 'Show', run: go } });
    };
  }

  /** Stays in the present view if that shows runs, unless another is named. */
  chooseRun(id: Id, view?: ViewName): void {
    const { circuitId, exampleSetId } = project.run(id) ?? {};
    if (circuitId !== undefined) this.choose({ kind: 'circuit', id: circuitId });
    else if (exampleSetId !== undefined) this.choose({ kind: 'exampleSet', id: exampleSetId });
    this.saved.run = id;
    this.show(view ?? (VIEWS_OF_NO_RUN.includes(this.view) ? 'map' : this.view));
  }
}

export const selection = new Selection();
