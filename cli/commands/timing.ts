import { type Command, Option } from 'commander';
import { deviceNamed, slownessOf } from '../../engine/targets/devices.ts';
import { fabricNamed } from '../../engine/targets/fabrics.ts';
import { inferenceFor } from '../../engine/flow/options.ts';
import type { MappedDesign } from '../../engine/formats/format.ts';
import { inferenceIn } from '../../engine/formats/hdl/attributes.ts';
import { cellStems } from '../../engine/formats/hdl/write/signal-names.ts';
import { familyOfNetlist } from '../../engine/formats/hdl/netlist-family.ts';
import { readNetlist, sourceText } from '../../engine/formats/read.ts';
import type { Signal } from '../../engine/network/netlist.ts';
import { logicInputNames } from '../../engine/network/ports.ts';
import { InputError } from '../../engine/support/errors.ts';
import { ClockTree } from '../../engine/timing/clocks.ts';
import { type ClockTiming, timingOf } from '../../engine/timing/report.ts';
import { wholeNumber } from '../arguments.ts';
import { loadSource, readOptions } from '../files.ts';
import { mapOptionsOf } from '../map-options.ts';
import { print, printJson, printTable, warn } from '../output.ts';
import { addRunOptions, exportOf, readAndMap, type RunFlags } from '../read-and-map.ts';

interface Flags extends RunFlags {
  paths: number;
  json?: boolean;
}

const HELP = `
A netlist for a family, from Caremap or Yosys, is timed as it is. Any other input is mapped first, as \`map\` would.
The figures are estimates from before placement.

Examples:
  caremap timing top.json
  caremap timing top.v cpu.v --fabric ice40 --clock 48 --paths 10`;

export function define(command: Command): void {
  command
    .argument('<input...>', "a netlist, or a design's sources")
    .addOption(new Option('--paths <n>', 'the worst paths to show for each clock').argParser(wholeNumber(0)).default(3))
    .option('--json', 'print the report as JSON');
  addRunOptions(command).addHelpText('after', HELP).action(timing);
}

/** The design in a file that is a finished netlist for some family. */
async function finishedNetlist(path: string, flags: Flags): Promise<MappedDesign | undefined> {
  const file = loadSource(path);
  const text = (await sourceText(file, flags.encoding)) ?? '';
  const family = familyOfNetlist(text);
  if (!family) return undefined;
  const options = { ...readOptions(flags), inference: inferenceIn(text) ?? inferenceFor({ fabric: family }) };
  const isOurs = /^(\/\/ Written by Caremap|\{\s*"creator": "Caremap")/.test(text);
  const { warnings, ...design } = await readNetlist([file], { ...options, hardCells: isOurs ? new Map() : undefined });
  warnings.forEach(warn);
  return { ...design, fabric: fabricNamed(family) };
}

async function timing(paths: string[], flags: Flags, command: Command): Promise<void> {
  const isDefault = command.getOptionValueSource('fabric') === 'default';
  let design = paths.length === 1 ? await finishedNetlist(paths[0], flags) : undefined;
  if (!design) {
    const options = await mapOptionsOf(
      isDefault && flags.device ? { ...flags, fabric: deviceNamed(flags.device).family } : flags,
    );
    if (!inferenceFor(options))
      throw new InputError("only a vendor's fabric has delays: give --fabric ice40, ecp5, xilinx7 or gowin");
    const mapped = await readAndMap(paths, flags, options);
    design = await exportOf(mapped, mapped.run);
  }
  const tree = new ClockTree(design.ports, design.fabric.name);
  tree.check(flags.clock ?? {});
  const targets = tree.frequencies(flags.clock);
  const clocks = (timingOf(design, flags.paths, slownessOf(design.fabric.name, flags.device, flags.speed)) ?? []).map(
    (clock) => described(clock, design, targets.get(clock.clock ?? '')),
  );
  if (flags.json) return printJson({ circuit: design.ports.name, fabric: design.fabric.name, clocks });
  if (clocks.length === 0) print('no path runs through the design');
  clocks.forEach(printClock);
}

interface DescribedClock {
  clock?: string;
  period: number;
  megahertz: number;
  target?: number;
  paths: {
    start: string;
    end: string;
    period: number;
    slack: number;
    setup: number;
    hops: { net: string; cell: string; delay: number; arrival: number; fanout: number }[];
  }[];
}

/** Slack is against the clock's target, or else against its own worst path. */
function described(
  { clock, period, paths }: ClockTiming,
  design: MappedDesign,
  target: number | undefined,
): DescribedClock {
  const { ports, netlist, netNames } = design;
  const [inputs, stems] = [logicInputNames(ports), cellStems(design)];
  const drivers = new Map(
    ports.hardCells?.flatMap(({ type, pins }) =>
      pins.flatMap(({ direction, bits }) => (direction === 'output' ? bits.map((bit) => [bit, type] as const) : [])),
    ),
  );
  const nameOf = (signal: Signal): string =>
    inputs[signal] ?? (netNames?.[signal - netlist.inputCount] || stems[signal - netlist.inputCount]);
  const cellOf = (signal: Signal): string => {
    if (signal >= netlist.inputCount) return netlist.cells[signal - netlist.inputCount].kind.replace('lut', 'LUT');
    return signal < ports.inputs.length ? 'port' : (drivers.get(inputs[signal]) ?? 'flip-flop');
  };
  const allowed = target === undefined ? period : 1000 / target;
  return {
    clock,
    period,
    megahertz: 1000 / period,
    target,
    paths: paths.map(({ hops, ...path }) => ({
      start: nameOf(hops[0].signal),
      ...path,
      slack: allowed - path.period,
      hops: hops.map(({ signal, ...hop }) => ({ net: nameOf(signal), cell: cellOf(signal), ...hop })),
    })),
  };
}

function printClock({ clock, period, megahertz, target, paths }: DescribedClock): void {
  const time = (nanoseconds: number): string => nanoseconds.toFixed(2);
  print(
    clock === undefined
      ? `inputs to outputs: ${time(period)} ns`
      : `clock ${clock}: ${megahertz.toFixed(1)} MHz, ${time(period)} ns${target === undefined ? '' : `, for ${target.toFixed(1)} MHz`}`,
  );
  for (const { start, end, slack, hops, setup } of paths) {
    print(`\n${start} to ${end}: slack ${time(slack)} ns`);
    const rows = hops.map(({ net, cell, delay, arrival, fanout }) => [net, cell, time(delay), time(arrival), fanout]);
    const last = [end, 'wire and set-up', time(setup), time(hops[hops.length - 1].arrival + setup), ''];
    printTable([['net', 'from', 'ns', 'total', 'fan-out'], ...rows, last], 2);
  }
  print('');
}
