import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { withSignalMarks } from '../engine/closure/packed-design.ts';
import type { BuildTarget, PlacerInput } from '../engine/flow/placer-input.ts';
import { InputError } from '../engine/support/errors.ts';
import { deviceNamed } from '../engine/targets/devices.ts';
import { TARGETS } from '../engine/targets/targets.ts';
import { optionalFlag, type CommandLine, type Toolchain, type ToolSettings } from '../engine/targets/toolchain.ts';
import { shortagesIn } from './placer-report.ts';
import { findProgram, runTool, type ToolOptions } from './tools.ts';

export interface PlacementRequest extends ToolOptions {
  target: BuildTarget;
  /** Where the tools' files go for the time being, if not to the system's folder for that. */
  folder?: string;
}

/** What one run of the placer has left. */
export interface PlacerOutput {
  folder: string;
  /** The packed cells with their sites, and their delays. A placer that is no nextpnr may write neither. */
  packed?: string;
  sdf?: string;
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

function stepsFor(request: PlacementRequest, part?: ToolSettings['part']): CommandLine[] {
  return toolchainOf(request.target).steps({ ...settingsOf(request), part });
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

function fileIn(folder: string, name: string): Buffer | undefined {
  const bytes = existsSync(join(folder, name)) ? readFileSync(join(folder, name)) : undefined;
  return bytes?.length ? bytes : undefined;
}

function resultOf([program]: CommandLine, folder: string, file: string, what: string): Buffer {
  const bytes = fileIn(folder, file);
  if (!bytes) throw new InputError(`${program} ended without an error, but wrote no ${what}`);
  return bytes;
}

/** Runs a family's tools, each time in a new folder. `close` removes those. */
export class Placer {
  readonly program: string;
  private readonly request: PlacementRequest;
  private readonly root: string;
  private runs = 0;

  constructor(request: PlacementRequest) {
    checkToolchain(request);
    this.request = request;
    [[this.program]] = stepsFor(request);
    this.root = mkdtempSync(join(request.folder ?? tmpdir(), 'caremap-build-'));
  }

  placeAndRoute(input: PlacerInput, seed: number): Promise<PlacerOutput> {
    return this.run(this.filesOf(input), ['--report', 'report.json', '--seed', String(seed)]);
  }

  async pack(input: PlacerInput): Promise<PlacerOutput> {
    const output = await this.run(this.filesOf(input), ['--pack-only'], 'pack');
    this.discard(output);
    return output;
  }

  /** Routes a packed design whose cells have their sites. The router may never end, so it has only so many seconds. */
  route(packed: string, seed: number, seconds: number): Promise<PlacerOutput> {
    const { resume } = TARGETS[deviceNamed(this.request.target.device).family].floor ?? {};
    const flags = ['--report', 'report.json', '--seed', String(seed), ...(resume?.flags ?? [])];
    const limit = AbortSignal.timeout(Math.ceil(1000 * seconds));
    return this.run({ ...resume?.files, 'design.json': packed }, flags, 'route', limit).catch((error: unknown) => {
      throw limit.aborted ? new InputError(`${this.program} found no routes within ${Math.round(seconds)} s`) : error;
    });
  }

  reportOf({ folder }: PlacerOutput): string {
    return resultOf([this.program], folder, 'report.json', 'report').toString();
  }

  /** This is short, and also runs after a request to stop, so that the best try so far is kept. */
  async bitstreamOf({ folder }: PlacerOutput): Promise<Uint8Array> {
    const [, ...packers] = stepsFor(this.request);
    for (const step of packers) await runTool(step, folder, { ...this.request, signal: undefined });
    return resultOf(packers[packers.length - 1], folder, 'bitstream', 'bitstream');
  }

  discard({ folder }: PlacerOutput): void {
    rmSync(folder, { recursive: true, force: true });
  }

  close(): void {
    this.discard({ folder: this.root });
  }

  private filesOf({ files, netlist }: PlacerInput): Record<string, string> {
    return { ...files, 'design.json': withSignalMarks(new TextDecoder().decode(netlist)) };
  }

  private async run(
    files: Record<string, string>,
    flags: string[],
    part?: ToolSettings['part'],
    limit?: AbortSignal,
  ): Promise<PlacerOutput> {
    const { request } = this;
    const { target } = request;
    const folder = join(this.root, String(this.runs++));
    mkdirSync(folder);
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    const [own] = stepsFor(request, part);
    // Where the family's packer reads the routed JSON, the placer writes that already.
    const step = own.includes('--write') ? [...own] : [...own, '--write', 'packed.json'];
    // A latch is a LUT that reads itself in some families, and nextpnr would stop at that loop.
    step.push('--json', 'design.json', '--sdf', 'delays.sdf', ...flags, '--timing-allow-fail', '--ignore-loops');
    step.push(...optionalFlag('--freq', target.clocks?.['']));
    const shortages: string[] = [];
    const onLine = (line: string): void => {
      shortages.push(...shortagesIn(line));
      request.onLine?.(line);
    };
    await runTool(step, folder, { ...request, limit, onLine }).catch((error: unknown) => {
      throw shortages.length > 0
        ? new InputError(`the design does not fit the ${target.device}: ${shortages.join('; ')}`)
        : error;
    });
    const [packed, sdf] = [step[step.indexOf('--write') + 1], 'delays.sdf'].map((name) =>
      fileIn(folder, name)?.toString(),
    );
    return { folder, packed, sdf };
  }
}
