import { availableParallelism } from 'node:os';
import { type Command, Option } from 'commander';
import { deviceNamed } from '../../engine/targets/devices.ts';
import { TARGETS } from '../../engine/targets/targets.ts';
import { type BuildTarget, checkPlaceable, type PlacerInput, placerInput } from '../../engine/flow/placer-input.ts';
import { shortages } from '../../engine/flow/fit.ts';
import { goalOf } from '../../engine/flow/map-design.ts';
import { verifyRun } from '../../engine/flow/prove-run.ts';
import type { NamedNetlist } from '../../engine/formats/format.ts';
import { counted, quoted } from '../../engine/support/text.ts';
import { InputError } from '../../engine/support/errors.ts';
import {
  checkToolchain,
  placeAndRoute,
  type Placement,
  type PlacementRequest,
} from '../../workbench/place-and-route.ts';
import { toolsFolderAt } from '../../workbench/tools.ts';
import { wholeNumber } from '../arguments.ts';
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
  type Mapped,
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
  json?: boolean;
}

/** One placement of one of a run's netlists. */
interface Attempt {
  input: PlacerInput;
  seed: number;
}

type Placed = Attempt & Placement;

const MOST_TRIES = 1000;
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
      new Option('--tries <n>', 'place the best few netlists with several seeds, and keep the best')
        .argParser(wholeNumber(1, MOST_TRIES))
        .default(1),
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
  const attempts = await attemptsFor(mapped, target, flags.tries);
  attempts[0].input.warnings.forEach(remark);
  const placed = await placeAll(attempts, request, flags.jobs ?? availableParallelism());
  const [best] = placed.sort((a, b) => costOf(a, mapped) - costOf(b, mapped));

  await saveDependencies(flags, [flags.output, flags.netlist]);
  await saveFile(flags.output, best.bitstream);
  if (flags.netlist !== undefined) await saveFile(flags.netlist, best.input.netlist);
  const missed = best.clocks.filter(({ megahertz, target = 0 }) => megahertz < target);
  for (const { name, megahertz, target } of missed)
    remark(`the clock ${quoted(name)} reaches ${megahertz.toFixed(1)} MHz, short of ${target?.toFixed(1)}`);
  const { logicCells, blockRams, clocks, seed } = best;
  if (flags.json)
    printJson({
      ...(await jsonReport(report, warnings)),
      placement: { device: device.name, logicCells, blockRams, clocks, seed, tries: placed.length },
    });
  else {
    print(
      `placed on ${device.name}${placed.length > 1 ? `, the best of ${placed.length} tries` : ''}: ${logicCells.used} of ${counted(logicCells.available, 'logic cell')}, ${blockRams.used} of ${counted(blockRams.available, 'block RAM')}`,
    );
    for (const { name, megahertz, target } of clocks)
      print(
        `  clock   ${name}: ${megahertz.toFixed(1)} MHz${target === undefined ? '' : `, for ${target.toFixed(1)}`}`,
      );
    for (const path of [flags.output, flags.netlist]) if (path !== undefined) print(`  wrote   ${path}`);
  }
  if (missed.length > 0 || run.proof === 'unproved') process.exitCode = EXIT.limit;
}

/** About half of the tries go to the run's own netlist, and the rest to those of its runners-up that are proved. */
async function attemptsFor(mapped: Mapped, target: BuildTarget, tries: number): Promise<Attempt[]> {
  const { circuit, run } = mapped;
  const designs: NamedNetlist[] = [run];
  for (const other of (run.runnersUp ?? []).slice(0, Math.floor(tries / 2))) {
    if (shortages({ ...other, fabric: mapped.fabric }, deviceNamed(target.device)).length > 0) continue;
    if (!run.options.verify || (await verifyRun(circuit, other, run.options)).status === 'proved') designs.push(other);
  }
  const inputs = await Promise.all(designs.map(async (design) => placerInput(await exportOf(mapped, design), target)));
  const seeds = designs.map(() => run.options.seed);
  return Array.from({ length: tries }, (_, index) => {
    const which = index % 2 === 0 || designs.length === 1 ? 0 : 1 + ((index >> 1) % (designs.length - 1));
    return { input: inputs[which], seed: seeds[which]++ };
  });
}

/** Runs the placements side by side. Ctrl-C keeps those that are done. It fails only if all of them do. */
async function placeAll(attempts: Attempt[], request: PlacementRequest, jobs: number): Promise<Placed[]> {
  const outcomes = await withChildProcesses(async (signal) => {
    const results: (Placed | Error)[] = [];
    let next = 0;
    const work = async (): Promise<void> => {
      while (next < attempts.length && !signal.aborted) {
        const index = next++;
        const { input, seed } = attempts[index];
        results[index] = await placeAndRoute(input, { ...request, seed, signal }).then(
          (placement) => ({ ...attempts[index], ...placement }),
          (error: Error) => (signal.aborted ? new InputError('stopped before any placement was done') : error),
        );
      }
    };
    await Promise.all(Array.from({ length: Math.min(jobs, attempts.length) }, work));
    return results;
  });
  const placed = outcomes.filter((outcome): outcome is Placed => !(outcome instanceof Error));
  if (placed.length === 0) throw outcomes[0];
  return placed;
}

/** Where clocks have targets, the fewest cells that meet them win. Otherwise the run's objective decides. */
function costOf({ logicCells, clocks }: Placement, { run }: Mapped): number {
  const timed = clocks.filter(({ target }) => target !== undefined);
  const shortfall = Math.max(0, ...timed.map(({ megahertz, target = 0 }) => target / megahertz));
  const followsTargets = timed.length > 0 && (run.options.clocks !== undefined || shortfall > 1);
  if (followsTargets) return shortfall > 1 ? Number.MAX_SAFE_INTEGER / 1e6 + shortfall : logicCells.used + shortfall;
  const objective = run.options.objective === 'depth' ? 'speed' : run.options.objective;
  return goalOf({ ...run.options, objective, maxDepth: undefined }).cost(
    logicCells.used,
    1e6 / (clocks[0]?.megahertz ?? 1),
  );
}
