import { type Command, Option } from 'commander';
import { deviceNamed, slownessOf } from '../../engine/targets/devices.ts';
import { fabricNamed } from '../../engine/targets/fabrics.ts';
import { inferenceFor } from '../../engine/flow/options.ts';
import type { MappedDesign } from '../../engine/formats/format.ts';
import { inferenceIn } from '../../engine/formats/hdl/attributes.ts';
import { familyOfNetlist } from '../../engine/formats/hdl/netlist-family.ts';
import { readNetlist, sourceText } from '../../engine/formats/read.ts';
import type { Netlist, Signal } from '../../engine/network/netlist.ts';
import { InputError } from '../../engine/support/errors.ts';
import { ClockTree } from '../../engine/timing/clocks.ts';
import { timingOf } from '../../engine/timing/report.ts';
import { wholeNumber } from '../arguments.ts';
import { loadSource, readOptions } from '../files.ts';
import { mapOptionsOf } from '../map-options.ts';
import { print, printJson, warn } from '../output.ts';
import { addRunOptions, exportOf, readAndMap, type RunFlags } from '../read-and-map.ts';
import { described, type DescribedClock, nanoseconds, printPaths } from '../timing-report.ts';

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
  return {
    ...design,
    netlist: isOurs ? withoutInverters(design.netlist) : design.netlist,
    fabric: fabricNamed(family),
  };
}

/** The reader puts inverters around a flip-flop that is stored inverted. The file has none, so no path may pass them. */
function withoutInverters({ inputCount, cells, outputs }: Netlist): Netlist {
  const through = (signal: Signal): Signal => {
    const cell = signal < inputCount ? undefined : cells[signal - inputCount];
    return cell?.kind === 'inverter' ? through(cell.fanins[0]) : signal;
  };
  return {
    inputCount,
    cells: cells.map((cell) =>
      cell.kind === 'inverter'
        ? { kind: 'constant', fanins: [], table: 0n }
        : { ...cell, fanins: cell.fanins.map(through) },
    ),
    outputs: outputs.map(through),
  };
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

function printClock(described: DescribedClock): void {
  const { clock, period, megahertz, target } = described;
  print(
    clock === undefined
      ? `inputs to outputs: ${nanoseconds(period)} ns`
      : `clock ${clock}: ${megahertz.toFixed(1)} MHz, ${nanoseconds(period)} ns${target === undefined ? '' : `, for ${target.toFixed(1)} MHz`}`,
  );
  printPaths(described);
  print('');
}
