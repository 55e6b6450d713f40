import { savingText } from '../../engine/network/changes.ts';
import type { BuildSummary, ClockTiming, Compared, Comparison, NetlistView, Resources, RunDetail } from '../api.ts';
import { unlikeness } from '../likeness.ts';
import { moduleAreas } from '../views/area.ts';
import { bar, type Content, type Html, markup, paragraph, section, table } from './html.ts';

const MOST_ROWS = 40;
const UNITS = { lut: 'LUTs', mux: 'Multiplexers', and: 'AND gates' };
const PROOFS = { proved: 'Proved', unproved: 'NOT PROVED', skipped: 'Not checked', different: 'WRONG' };
const RESOURCES: (keyof Resources)[] = ['cells', 'flipFlops', 'carries', 'rams', 'others'];

const nanoseconds = (time: number): string => `${time.toFixed(2)} ns`;
const megahertz = (value: number | undefined): string | undefined =>
  value === undefined ? undefined : `${value.toFixed(1)} MHz`;

function resourceHeadings({ figures }: RunDetail): string[] {
  return [UNITS[figures?.unit ?? 'lut'], 'Flip-flops', 'Carries', 'RAM', 'Other'];
}

/** The runs side by side, with a column for each. */
export function summarySection(runs: readonly RunDetail[]): Html {
  const facts: [string, (run: RunDetail) => Content][] = [
    ['Proof', ({ figures }) => figures?.proof && PROOFS[figures.proof]],
    [
      'Test accuracy, per output bit',
      ({ figures }) => figures?.accuracy?.test !== undefined && bar(figures.accuracy.test),
    ],
    ['Revision', ({ revision }) => revision],
    ['Fabric', ({ settings, figures }) => settings?.fabric ?? figures?.fabric],
    ['Cells', ({ figures }) => figures && markup`${figures.cells} ${UNITS[figures.unit]}`],
    ['Depth', ({ figures }) => figures?.depth],
    ['Logic cells, estimated', ({ figures }) => figures?.logicCells],
    ['Slowest clock, estimated', ({ figures }) => megahertz(figures?.megahertz)],
    ['Search', ({ figures }) => figures?.stopped && 'Stopped early'],
    ['Made', ({ created, version }) => `${new Date(created).toISOString().slice(0, 10)}, Caremap ${version}`],
  ];
  const types = [...new Set(runs.flatMap(({ figures }) => Object.keys(figures?.cellCounts ?? {})))];
  const rows = [
    ...facts
      .map(([label, value]) => [label, ...runs.map(value)])
      .filter((row) => row.slice(1).some((cell) => cell || cell === 0)),
    ...types.map((type) => [type, ...runs.map(({ figures }) => figures?.cellCounts[type] ?? 0)]),
  ];
  const remarks = runs.flatMap(({ name, notes, warnings }) => [
    notes !== '' && paragraph(`${name}: ${notes}`),
    ...warnings.map((warning) => paragraph(`${name}: ${warning}`, 'warning')),
  ]);
  return section('Summary', table(['', ...runs.map(({ name }) => name)], rows), remarks);
}

export function areaSection(run: RunDetail, view: NetlistView): Content {
  const areas = moduleAreas(view);
  if (areas.length === 1) return undefined;
  const [{ total: whole, approximate }] = areas;
  const rows = areas.map(({ path, module, total, share }) => [
    path || 'Whole design',
    module,
    ...RESOURCES.map((name) => total[name]),
    bar(share.total),
  ]);
  return section(
    'Area',
    paragraph(
      `Each instance includes those below it. ${approximate} of the ${whole.cells} cells compute no signal of the source, and count where their inputs meet.`,
    ),
    table(['Instance', 'Module', ...resourceHeadings(run), 'Share of the logic cells'], rows, 2),
  );
}

export function timingSection(view: NetlistView, clocks: ClockTiming[] | null): Content {
  const { inputs, netNames, writtenNames, types, cellTypes, origins, originOf, places } = view;
  const describe = (signal: number): Content[] => {
    const cell = signal - inputs.length;
    if (cell < 0) return [inputs[signal], '', ''];
    const {
      places: [first],
      approximate,
    } = origins[originOf[cell]];
    const place = places[first] && `${approximate ? 'near ' : ''}${places[first].file}:${places[first].line}`;
    return [netNames[cell] || writtenNames[cell], types[cellTypes[cell]].name, place];
  };
  const parts = clocks?.map(({ clock, period, paths }) => [
    markup`<h3>${clock === undefined ? `Inputs to outputs: ${nanoseconds(period)}` : `${clock}: ${megahertz(1000 / period)}`}</h3>\n`,
    paths.map(({ end, hops, setup, period: needed }, rank) => {
      const rows = hops.map(({ signal, fanout, delay, arrival }) => [
        ...describe(signal),
        fanout,
        nanoseconds(delay),
        nanoseconds(arrival),
      ]);
      rows.push([end, 'set-up', '', '', nanoseconds(setup), nanoseconds(hops[hops.length - 1].arrival + setup)]);
      const hopTable = table(['Net', 'Cell', 'Source', 'Fan-out', 'Delay', 'Arrival'], rows, 3);
      return markup`<details${rank === 0 && ' open'}><summary>${nanoseconds(needed)}: ${rows[0][0]} → ${end}</summary>${hopTable}</details>\n`;
    }),
  ]);
  return parts?.length ? section('Timing', paragraph('These are estimates from before placement.'), parts) : undefined;
}

export function changesSection({ changes = [] }: RunDetail): Content {
  const rows = changes.map(({ sentence, file, line, saved }) => [
    [file, line].filter(Boolean).join(':'),
    sentence,
    savingText(saved),
  ]);
  return rows.length > 0 && section('What Caremap did', table(['Line', 'Change', 'Effect'], rows, 3));
}

export function buildSection(builds: readonly BuildSummary[], runs: readonly RunDetail[]): Content {
  const rows = builds.flatMap(({ runId, board, figures }) => {
    const run = runs.find(({ id }) => id === runId);
    if (!run || !figures) return [];
    const clocks = figures.clocks.map(({ name, megahertz: reached }) => `${name}: ${megahertz(reached)}`).join(', ');
    const used = [figures.logicCells, figures.blockRams].map((usage) => markup`${usage.used} of ${usage.available}`);
    return [[run.name, `${board.device} ${board.package ?? ''}`, clocks, ...used, figures.seed]];
  });
  return (
    rows.length > 0 &&
    section('Placed and routed', table(['Run', 'Device', 'Clocks', 'Logic cells', 'Block RAM', 'Seed'], rows, 3))
  );
}

export function recipeSection({ name, stages, command, script }: RunDetail): Content {
  const rows = stages.map(({ name: stage, cells, unit, depth }) => [stage, markup`${cells} ${UNITS[unit]}`, depth]);
  return (
    command !== undefined &&
    section(
      `How “${name}” was made`,
      markup`<pre>${command}</pre>\n`,
      rows.length > 0 && table(['Stage', 'Size', 'Depth'], rows),
      !!script && markup`<details><summary>Script</summary><pre>${script}</pre></details>\n`,
    )
  );
}

export function differenceSections(
  left: RunDetail,
  right: RunDetail,
  { modules, outputs, paths }: Comparison,
): Content {
  const unlike = unlikeness(left, right);
  const rowsOf = <Figures>(
    rows: Compared<Figures>[],
    values: ((figures: Figures) => number)[],
    digits = 0,
  ): Content[][] =>
    rows.map((row) => [
      row.name || 'Whole design',
      ...values.map((value) => {
        const [before, after] = [row.left, row.right].map((figures) =>
          figures ? value(figures).toFixed(digits) : 'none',
        );
        const change = Number(after) - Number(before);
        return `${before} → ${after}${change && (!unlike || unlike === 'revision') ? ` (${change > 0 ? '+' : '−'}${Math.abs(change).toFixed(digits)})` : ''}`;
      }),
    ]);
  const [unit] = resourceHeadings(right);
  return [
    unlike === 'fabric' &&
      paragraph(
        'These runs are of different fabrics. Their cells are not alike, so no differences are worked out.',
        'warning',
      ),
    unlike === 'wrong' && paragraph('One of these netlists is wrong, so no differences are worked out.', 'warning'),
    unlike === 'revision' &&
      paragraph(
        'These runs are of different sources, so the differences do not score one mapping against the other.',
        'warning',
      ),
    section(
      'By module',
      table(
        ['Instance', ...resourceHeadings(right)],
        rowsOf(
          modules,
          RESOURCES.map((name) => (used: Resources) => used[name]),
        ),
      ),
    ),
    section(
      'By output',
      table(
        ['Port or register', unit, 'Depth'],
        rowsOf(outputs.slice(0, MOST_ROWS), [({ cells }) => cells, ({ depth }) => depth]),
      ),
    ),
    paths.length > 0 &&
      section(
        'By path',
        table(['Endpoint', 'Period in ns'], rowsOf(paths.slice(0, MOST_ROWS), [({ period }) => period], 2)),
      ),
  ];
}
