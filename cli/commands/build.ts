import { availableParallelism } from 'node:os';
import { type Command, Option } from 'commander';
import { deviceNamed } from '../../engine/targets/devices.ts';
import { TARGETS } from '../../engine/targets/targets.ts';
import { checkPlaceable } from '../../engine/flow/placer-input.ts';
import { quoted } from '../../engine/support/text.ts';
import { InputError } from '../../engine/support/errors.ts';
import { buildBitstream } from '../../workbench/build-bitstream.ts';
import { MOST_TRIES } from '../../workbench/limits.ts';
import { checkToolchain } from '../../workbench/place-and-route.ts';
import { toolsFolderAt } from '../../workbench/tools.ts';
import { wholeNumber } from '../arguments.ts';
import { printPlacement, printRoutedPaths, routedPaths, tryLine } from '../build-report.ts';
import { loadConstraints } from '../constraint-files.ts';
import { EXIT } from '../exit.ts';
import { checkWritable, saveFile } from '../files.ts';
import { withChildProcesses } from '../interrupts.ts';
import { mapOptionsOf } from '../map-options.ts';
import { jsonReport, summaryLines } from '../map-report.ts';
import { print, printJson, warn } from '../output.ts';
import {
  addProjectOptions,
  addRunOptions,
  exportOf,
  readAndMap,
  type RunFlags,
  saveDependencies,
} from '../read-and-map.ts';

interface Flags extends RunFlags {
  output: string;
  package?: string;
  netlist?: string;
  tools?: string;
  tries: number;
  paths?: number;
  json?: boolean;
}

const HELP = `
It runs the family's nextpnr and packer from the PATH. The exit status is 3 where a clock misses its frequency.

Examples:
  caremap build top.v cpu.v --device hx8k --package ct256 --pcf pins.pcf -o top.bin
  caremap build top.v --device up5k --package sg48 --pcf pins.pcf --clock 24 --tries 8 -o top.bin`;

export function define(command: Command): void {
  command
    .argument('<input...>', 'the design: its sources and constraints, or a netlist from Yosys')
    .requiredOption('-o, --output <file>', 'the bitstream to write')
    .option('--package <name>', "the chip's package, as its nextpnr names it")
    .addOption(
      new Option(
        '--tries <n>',
        'route up to so many times, each time mending the critical paths, until the clocks are met',
      )
        .argParser(wholeNumber(1, MOST_TRIES))
        .default(1),
    )
    .addOption(
      new Option('--paths <n>', 'the routed paths to show for each clock (default: 1 after a miss)').argParser(
        wholeNumber(0),
      ),
    )
    .option('--tools <folder>', 'look here for nextpnr and the packer, before the PATH')
    .option('--netlist <file>', 'also write the netlist that was placed, as JSON')
    .option('--json', 'print the report as JSON');
  addRunOptions(addProjectOptions(command)).addHelpText('after', HELP).action(build);
}

async function build(paths: string[], flags: Flags, command: Command): Promise<void> {
  if (flags.device === undefined)
    throw new InputError('say which chip it is for, with --device; `caremap build --help` lists them');
  if (flags.output === '-') throw new InputError('a bitstream goes to a file, not to standard output');
  const device = deviceNamed(flags.device);
  const { toolchain } = TARGETS[device.family];
  const files = loadConstraints(paths, flags, toolchain.constraints);
  const otherConstraints = files.filter(({ format }) => format !== toolchain.constraints);
  const pinFiles = files.filter((file) => !otherConstraints.includes(file));
  const constraints = pinFiles.length > 0 ? pinFiles.map(({ text }) => text).join('\n') : undefined;
  for (const path of [flags.output, flags.netlist]) if (path !== undefined) checkWritable(path);
  const options = await mapOptionsOf(
    command.getOptionValueSource('fabric') === 'default' ? { ...flags, fabric: device.family } : flags,
  );
  const target = {
    device: device.name,
    package: flags.package,
    speed: options.speed,
    constraints,
    otherConstraints,
    clocks: options.clocks,
  };
  const request = { target, toolsFolder: flags.tools === undefined ? undefined : toolsFolderAt(flags.tools) };
  checkToolchain(request);

  const mapped = await readAndMap(paths, flags, options, 'json', ({ ports }) => checkPlaceable(ports, target));
  const { fabric, run, warnings } = mapped;
  const remark = (warning: string): void => void (warn(warning), warnings.push(warning));
  for (const { name, format } of otherConstraints)
    if (format !== '.sdc')
      remark(
        `${name}: only its clocks are used, since the pins of ${device.family} go in a ${toolchain.constraints} file`,
      );
  if (constraints === undefined && !toolchain.portNeeds)
    remark(`without a ${toolchain.constraints} file the placer picks the pins, so do not load this on a board`);
  const report = { fabric, run, format: 'json', paths: [] };
  if (!flags.json) (await summaryLines(report)).forEach(print);
  const design = await exportOf(mapped, run);
  const built = await withChildProcesses((signal) =>
    buildBitstream({
      ...request,
      design,
      runnersUp: run.runnersUp ?? [],
      circuit: () => Promise.resolve(mapped.circuit),
      options: run.options,
      seed: run.options.seed,
      tries: flags.tries,
      jobs: flags.jobs ?? availableParallelism(),
      signal,
      onWarning: remark,
      onTry: (tries) => flags.tries > 1 && !flags.json && print(tryLine(tries[tries.length - 1], tries.length - 1)),
    }),
  );

  await saveDependencies(flags, [flags.output, flags.netlist]);
  await saveFile(flags.output, built.bitstream);
  if (flags.netlist !== undefined) await saveFile(flags.netlist, built.input.netlist);
  const { logicCells, blockRams, clocks } = built.figures;
  const missed = clocks.filter(({ megahertz, target = 0 }) => megahertz < target);
  for (const { name, megahertz, target } of missed)
    remark(`the clock ${quoted(name)} reaches ${megahertz.toFixed(1)} MHz, short of ${target?.toFixed(1)}`);
  const timing = routedPaths(built, flags.paths ?? 1);
  if (flags.json) {
    const { seed, tries, kept } = built;
    const placement = {
      device: device.name,
      logicCells,
      blockRams,
      clocks,
      seed,
      tries: tries.length,
      history: tries,
      kept,
      timing,
    };
    printJson({ ...(await jsonReport(report, warnings)), placement });
  } else {
    printPlacement(built, device.name);
    for (const path of [flags.output, flags.netlist]) if (path !== undefined) print(`  wrote   ${path}`);
    for (const clock of timing) {
      if (flags.paths ?? missed.some(({ name }) => name === clock.clock)) printRoutedPaths(clock, built);
    }
  }
  if (missed.length > 0 || run.proof === 'unproved') process.exitCode = EXIT.limit;
}
