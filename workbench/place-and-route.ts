import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { BuildTarget, PlacerInput } from '../engine/flow/placer-input.ts';
import { InputError } from '../engine/support/errors.ts';
import { deviceNamed } from '../engine/targets/devices.ts';
import { TARGETS } from '../engine/targets/targets.ts';
import { optionalFlag, type Step, type Toolchain, type ToolSettings } from '../engine/targets/toolchain.ts';
import { type PlacedFigures, placedFigures, shortagesIn } from './placer-report.ts';
import { findProgram, runTool, type ToolOptions } from './tools.ts';

export interface PlacementRequest extends ToolOptions {
  target: BuildTarget;
  seed?: number;
}

export interface Placement extends PlacedFigures {
  bitstream: Uint8Array;
}

const toolchainOf = ({ device }: BuildTarget): Toolchain => TARGETS[deviceNamed(device).family].toolchain;

function settingsOf({ target, toolsFolder }: PlacementRequest): ToolSettings {
  const { database } = toolchainOf(target);
  // A desktop app that is not started from a shell has none of its variables.
  const beside = database && toolsFolder !== undefined ? join(toolsFolder, database.name) : undefined;
  const folder = database && (process.env[database.variable] || (beside && existsSync(beside) ? beside : undefined));
  return {
    device: deviceNamed(target.device),
    packageName: target.package,
    speed: target.speed,
    hasConstraints: target.constraints !== undefined,
    database: folder && resolve(folder),
  };
}

function stepsFor(request: PlacementRequest): Step[] {
  const { target, seed = 1 } = request;
  const [placer, ...packers] = toolchainOf(target).steps(settingsOf(request));
  const common = ['--json', 'design.json', '--report', 'report.json', '--seed', String(seed), '--timing-allow-fail'];
  // A latch is a LUT that reads itself in some families, and nextpnr would stop at that loop.
  common.push('--ignore-loops');
  return [[...placer, ...common, ...optionalFlag('--freq', target.clocks?.[''])], ...packers];
}

/** Says what to install if a tool or its database is missing, so that no mapping is done in vain. */
export function checkToolchain(request: PlacementRequest): void {
  const { toolsFolder } = request;
  const { advice, database } = toolchainOf(request.target);
  const missing = stepsFor(request).flatMap(([program]) => (findProgram(program, toolsFolder) ? [] : [program]));
  if (missing.length > 0) {
    const names = `${missing.join(' and ')} ${missing.length > 1 ? 'are' : 'is'}`;
    const places = toolsFolder === undefined ? 'on the PATH' : `in ${toolsFolder} or on the PATH`;
    throw new InputError(
      `${names} not ${places}. ${advice}. If you have them, give their folder as the workbench's tools folder, or with --tools`,
    );
  }
  if (!database) return;
  const settings = settingsOf(request);
  if (settings.database === undefined)
    throw new InputError(
      `${database.variable} is not set. Set it to the folder of ${database.name}, or put that into the tools folder`,
    );
  const file = database.fileFor(settings);
  if (!existsSync(join(settings.database, file)))
    throw new InputError(
      `the database ${settings.database} has no ${file}; check ${database.variable} and the package`,
    );
}

/** Places and routes a netlist with the family's tools, and packs it into a bitstream. */
export async function placeAndRoute(input: PlacerInput, request: PlacementRequest): Promise<Placement> {
  checkToolchain(request);
  const { target } = request;
  const folder = mkdtempSync(join(tmpdir(), 'caremap-build-'));
  const resultOf = ([program]: Step, file: string, what: string): Buffer => {
    const bytes = existsSync(join(folder, file)) ? readFileSync(join(folder, file)) : undefined;
    if (!bytes?.length) throw new InputError(`${program} ended without an error, but wrote no ${what}`);
    return bytes;
  };
  try {
    for (const [name, content] of Object.entries({ ...input.files, 'design.json': input.netlist }))
      writeFileSync(join(folder, name), content);
    const [placer, ...packers] = stepsFor(request);
    const shortages: string[] = [];
    const onLine = (line: string): void => {
      shortages.push(...shortagesIn(line));
      request.onLine?.(line);
    };
    await runTool(placer, folder, { ...request, onLine }).catch((error: unknown) => {
      throw shortages.length > 0
        ? new InputError(`the design does not fit the ${target.device}: ${shortages.join('; ')}`)
        : error;
    });
    const report = resultOf(placer, 'report.json', 'report').toString();
    const figures = placedFigures(report, placer[0], toolchainOf(target), input.clocks, target.clocks?.['']);
    for (const step of packers) await runTool(step, folder, request);
    return { ...figures, bitstream: resultOf(packers[packers.length - 1], 'bitstream', 'bitstream') };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
