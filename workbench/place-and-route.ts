import { spawn } from 'node:child_process';
import { accessSync, constants, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Device } from '../engine/targets/target.ts';
import { InputError } from '../engine/support/errors.ts';
import { type Step, TOOLCHAINS, type ToolSettings } from './toolchains.ts';

export interface PlacementRequest {
  /** Yosys JSON. */
  netlist: Uint8Array;
  device: Device;
  package?: string;
  /** The text of a file of pin constraints, in the family's format. Without one, the placer picks the pins. */
  constraints?: string;
  /** The frequency in MHz that each clock has to reach. The one under '' is for all that are not named. */
  clocks?: Record<string, number>;
  seed?: number;
  signal?: AbortSignal;
  /** Is given each line that the tools print. */
  onLine?: (line: string) => void;
}

export interface Usage {
  used: number;
  available: number;
}

export interface Placement {
  bitstream: Uint8Array;
  logicCells: Usage;
  blockRams: Usage;
  /** The slowest first. `target` is what the request or the constraints ask of it, if they ask anything. */
  clocks: { name: string; megahertz: number; target?: number }[];
  /** Every kind of place on the chip, by the placer's name for it. */
  utilization: Record<string, Usage>;
}

interface NextpnrReport {
  fmax?: Record<string, { achieved: number; constraint: number }>;
  utilization?: Record<string, Usage>;
}

/** What nextpnr works to where it is given no frequency. */
const DEFAULT_MEGAHERTZ = 12;

function isOnPath(program: string): boolean {
  const endings = process.platform === 'win32' ? (process.env.PATHEXT ?? '.EXE').split(';') : [''];
  const paths = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => endings.map((ending) => join(folder, program + ending)));
  return paths.some((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

function stepsFor({
  device,
  package: packageName,
  constraints,
  clocks = {},
  seed = 1,
}: Omit<PlacementRequest, 'netlist'>): Step[] {
  const settings: ToolSettings = { device, packageName, hasConstraints: constraints !== undefined };
  const [[placer, ...words], ...packers] = TOOLCHAINS[device.family].steps(settings);
  const common = ['--json', 'design.json', '--report', 'report.json', '--seed', String(seed), '--timing-allow-fail'];
  return [
    [placer, ...words, ...common, ...(clocks[''] === undefined ? [] : ['--freq', String(clocks[''])])],
    ...packers,
  ];
}

/** Says what to install if a tool is missing, so that no mapping is done in vain. */
export function checkToolchain(request: Omit<PlacementRequest, 'netlist'>): void {
  const missing = stepsFor(request).flatMap(([program]) => (isOnPath(program) ? [] : [program]));
  if (missing.length === 0) return;
  const names = `${missing.join(' and ')} ${missing.length > 1 ? 'are' : 'is'}`;
  throw new InputError(`${names} not on the PATH. ${TOOLCHAINS[request.device.family].advice}`);
}

function run([program, ...words]: Step, folder: string, { signal, onLine }: PlacementRequest): Promise<void> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, words, { cwd: folder, signal, stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true });
    let [firstError, last] = ['', ''];
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on('line', (line) => {
        if (/^error/i.test(line)) firstError ||= line.replace(/^error:?\s*/i, '');
        last = line.trim() || last;
        onLine?.(line);
      });
    }
    child.on('error', reject);
    child.on('close', (status, cause) => {
      if (status === 0) resolve();
      else reject(new InputError(`${program} failed: ${firstError || last || cause || `status ${status}`}`));
    });
  });
}

/** Places and routes a netlist with the family's tools from the PATH, and packs it into a bitstream. */
export async function placeAndRoute(request: PlacementRequest): Promise<Placement> {
  checkToolchain(request);
  const { device, constraints, clocks: targets = {} } = request;
  const toolchain = TOOLCHAINS[device.family];
  const named = Object.entries(targets).filter(([name]) => name !== '');
  const frequencies = named.map(([name, megahertz]) => `\n${toolchain.frequencyLine(name, megahertz)}`).join('');
  const folder = mkdtempSync(join(tmpdir(), 'caremap-build-'));
  try {
    writeFileSync(join(folder, 'design.json'), request.netlist);
    writeFileSync(join(folder, 'constraints'), `${constraints ?? ''}${frequencies}\n`);
    for (const step of stepsFor(request)) await run(step, folder, request);
    const { fmax = {}, utilization = {} } = JSON.parse(
      readFileSync(join(folder, 'report.json'), 'utf8'),
    ) as NextpnrReport;
    const usageOf = (kinds: RegExp): Usage =>
      Object.entries(utilization).find(([kind]) => kinds.test(kind))?.[1] ?? { used: 0, available: 0 };
    const clocks = Object.entries(fmax).map(([net, { achieved, constraint }]) => {
      // The placer names a clock after the buffers that it has put in.
      const name = net.replace(/^\$glbnet\$/, '').replace(/(?<=.)_?\$.*/, '');
      const target = new Map(named).get(name) ?? (constraint === DEFAULT_MEGAHERTZ ? targets[''] : constraint);
      return { name, megahertz: achieved, ...(target !== undefined && { target }) };
    });
    clocks.sort((a, b) => a.megahertz - b.megahertz);
    const bitstream = readFileSync(join(folder, 'bitstream'));
    return {
      bitstream,
      logicCells: usageOf(toolchain.logicCells),
      blockRams: usageOf(toolchain.blockRams),
      clocks,
      utilization,
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
