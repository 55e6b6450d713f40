import type { Block, ClockTiming, Compared, Comparison, ModuleRow, NetlistView, Size, TimingPath } from '../api.ts';
import { isCounted, moduleAreas } from './area.ts';

const MOST_PATHS = 60;

/** A bus, or a register, goes by its name without the bit's index. */
function groupName(name: string): string {
  return name.replace(/^~|\[\d+\]$/g, '');
}

/** What the reader calls the flip-flops that it adds, such as those around a block RAM. */
const UNNAMED = /^register(_\d+)?$/;

const isFlipFlop = ({ resource }: Block): boolean => resource === 'flipFlops';

function signalsOn({ pins }: Block, side: 'input' | 'output'): number[] {
  const wanted = pins.filter(({ direction, role }) => direction === side && role !== 'clock');
  return wanted.flatMap(({ bits }) => bits.filter((bit) => typeof bit === 'number'));
}

/** A register goes by its name in the source. That may be a port's too, and the port has a row of its own. */
function registerName({ outputs, portOutputCount }: NetlistView): (block: Block) => string {
  const ports = new Set(outputs.slice(0, portOutputCount).map(groupName));
  return ({ name, machine }) => {
    const register = machine ?? groupName(name);
    if (UNNAMED.test(register)) return 'flip-flops without a name';
    return ports.has(register) ? `register of ${register}` : register;
  };
}

/** Pairs the entries of two runs by name, the left one's first. */
function paired<Figures>(left: Map<string, Figures>, right: Map<string, Figures>): Compared<Figures>[] {
  return [...new Set([...left.keys(), ...right.keys()])].map((name) => ({
    name,
    left: left.get(name),
    right: right.get(name),
  }));
}

/** For each port and each register, the logic that feeds it. Logic that several share counts for each. */
function outputsOf(view: NetlistView): Map<string, Size & { output: number }> {
  const { inputs, outputSignals, portOutputCount, blocks, levels, fanins, faninStarts, types, cellTypes } = view;
  const groups = new Map<string, { output: number; depth: number; roots: number[] }>();
  const add = (name: string, roots: number[], output: number): void => {
    const group = groups.get(groupName(name)) ?? { output, depth: 0, roots: [] };
    const depth = Math.max(0, ...roots.map((root) => levels[root]));
    if (depth > group.depth) Object.assign(group, { output, depth });
    group.roots.push(...roots);
    groups.set(groupName(name), group);
  };
  for (let port = 0; port < portOutputCount; port++) add(view.outputs[port], [outputSignals[port]], port);
  const nameOf = registerName(view);
  blocks.forEach((block, index) => {
    if (!isFlipFlop(block)) return;
    const roots = signalsOn(block, 'input').sort((a, b) => levels[b] - levels[a]);
    add(
      nameOf(block),
      roots,
      block.kind === 'latch' ? portOutputCount + index : Math.max(0, outputSignals.indexOf(roots[0])),
    );
  });
  const drivers = new Map(
    blocks.flatMap((block) => (block.isLogic ? signalsOn(block, 'output').map((signal) => [signal, block]) : [])),
  );
  const seenBy = new Int32Array(levels.length).fill(-1);
  return new Map(
    [...groups].map(([name, { output, depth, roots: stack }], group) => {
      let cells = 0;
      while (stack.length > 0) {
        const signal = stack.pop() as number;
        if (seenBy[signal] === group) continue;
        seenBy[signal] = group;
        const [cell, driver] = [signal - inputs.length, drivers.get(signal)];
        cells += Number(driver?.resource === 'cells');
        if (driver) stack.push(...signalsOn(driver, 'input'));
        if (cell < 0) continue;
        cells += Number(isCounted(types[cellTypes[cell]].kind));
        for (let at = faninStarts[cell]; at < faninStarts[cell + 1]; at++) stack.push(fanins[at]);
      }
      return [name, { cells, depth, output }];
    }),
  );
}

interface Side {
  view: NetlistView;
  timing?: ClockTiming[];
}

/** The worst path to each port, register and hard cell's pin, the worst first. */
function pathsOf({ view, timing = [] }: Side): Map<string, TimingPath> {
  const nameOf = registerName(view);
  const states = new Map(
    view.blocks.flatMap((block, at) => {
      const own = block.kind === 'hard' ? view.instanceNames[view.cellTypes.length + at] : block.name.replace(/^~/, '');
      return isFlipFlop(block) ? [[own, nameOf(block)]] : [];
    }),
  );
  const worst = new Map<string, TimingPath>();
  for (const path of timing.flatMap(({ paths }) => paths).sort((a, b) => b.period - a.period)) {
    const end = path.end.replace(/ \(\w+\)$/, '');
    const name = groupName(states.get(end) ?? states.get(end.replace(/\.\w+$/, '')) ?? end);
    if (!worst.has(name)) worst.set(name, path);
  }
  return worst;
}

/** Each instance with all that is in it, and then its own logic where it has instances in either run. */
function modulesOf(views: readonly NetlistView[]): Compared<ModuleRow>[] {
  const parents = new Set(views.flatMap(({ modules }) => modules.map(({ parent }) => modules[parent]?.path)));
  const [left, right] = views.map((view) => {
    const [rows, depths] = [new Map<string, ModuleRow>(), [] as number[]];
    moduleAreas(view).forEach(({ path, parent, total, own }, module) => {
      const depth = (depths[module] = (depths[parent] ?? -1) + 1);
      rows.set(path, { ...total, module, own: false, depth });
      if (parents.has(path))
        rows.set(`${path || views[0].name}, own logic`, { ...own, module, own: true, depth: depth + 1 });
    });
    return rows;
  });
  const keyOf = ({ left, right }: Compared<ModuleRow>): string => {
    const [view, { module, own }] = left ? [views[0], left] : [views[1], right as ModuleRow];
    return view.modules[module].path.replaceAll('.', '\x01') + (own ? '\0' : '');
  };
  return paired(left, right).sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

/** How two netlists differ, by module, by output and by path. */
export function comparisonOf(left: Side, right: Side): Comparison {
  const change = (row: Compared<Size>): number => Math.abs((row.right?.cells ?? 0) - (row.left?.cells ?? 0));
  const worst = (row: Compared<TimingPath>): number => Math.max(row.left?.period ?? 0, row.right?.period ?? 0);
  // What only one run has comes last: there is nothing to compare it with.
  const alone = (row: Compared<unknown>): number => Number(!row.left || !row.right);
  return {
    modules: modulesOf([left.view, right.view]),
    outputs: paired(outputsOf(left.view), outputsOf(right.view)).sort(
      (a, b) => alone(a) - alone(b) || change(b) - change(a),
    ),
    paths: paired(pathsOf(left), pathsOf(right))
      .sort((a, b) => alone(a) - alone(b) || worst(b) - worst(a))
      .slice(0, MOST_PATHS),
  };
}
