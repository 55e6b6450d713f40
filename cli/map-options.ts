import { type Command, Option } from 'commander';
import { DEVICES } from '../engine/targets/devices.ts';
import type { Fabric } from '../engine/fabric/fabric.ts';
import { FABRICS, fabricNamed } from '../engine/targets/fabrics.ts';
import { METHODS } from '../engine/flow/methods.ts';
import { DEFAULT_OPTIONS, EFFORTS, type MapOptions, OBJECTIVES } from '../engine/flow/options.ts';
import { positiveNumber, wholeNumber } from './arguments.ts';
import { decodeText } from '../engine/formats/source.ts';
import { loadSource } from './files.ts';

export interface MapFlags extends Pick<
  MapOptions,
  'objective' | 'maxDepth' | 'effort' | 'time' | 'method' | 'script' | 'seed' | 'verify'
> {
  fabric: string;
  ignoreDc?: boolean;
  reachable?: boolean;
  clock?: Record<string, number>;
  device?: string;
  speed?: number;
  bram?: boolean;
  lutram?: boolean;
  carry?: boolean;
  fsm?: boolean;
  dsp?: boolean;
  spram?: boolean;
  keepFlipFlops?: boolean;
}

type Rows = readonly { name: string; summary: string }[];

const MOST_JOBS = 256;
const METHOD_ROWS: Rows = [{ name: 'auto', summary: 'A portfolio of all the others' }, ...METHODS];

function oneOf(flags: string, description: string, rows: Rows, initial: string): Option {
  return new Option(flags, description).choices(rows.map(({ name }) => name)).default(initial);
}

function listing(title: string, rows: Rows): string {
  return `\n${title}:\n${rows.map(({ name, summary }) => `  ${name.padEnd(12)}${summary}`).join('\n')}`;
}

function addClock(text: string, earlier?: Record<string, number>): Record<string, number> {
  const at = text.lastIndexOf('=');
  return { ...earlier, [text.slice(0, Math.max(0, at))]: positiveNumber(text.slice(at + 1).replace(/\s*MHz$/i, '')) };
}

/** Only what differs from the defaults. */
function inferOf({ bram, spram, lutram, carry, fsm, dsp, keepFlipFlops }: MapFlags): MapOptions['infer'] {
  const off = Object.entries({ blockRam: bram, spram, dsp, lutRam: lutram, carry, fsm, merge: !keepFlipFlops }).filter(
    ([, on]) => on === false,
  );
  return off.length > 0 || dsp ? { ...Object.fromEntries(off), ...(dsp && { dsp }) } : undefined;
}

export function addMapOptions(command: Command): Command {
  const { fabric, objective, effort, method, seed } = DEFAULT_OPTIONS;
  const options = [
    new Option('--fabric <name>', 'the target: a name from the list below, or a .json description').default(fabric),
    oneOf('--objective <name>', 'what to minimise', OBJECTIVES, objective),
    new Option('--max-depth <n>', 'fewest cells within n levels').argParser(wholeNumber(0)),
    oneOf('--effort <name>', 'a fixed, repeatable amount of work', EFFORTS, effort),
    new Option('--time <seconds>', 'search for so long instead').argParser(positiveNumber),
    oneOf('--method <name>', 'where the search starts from', METHOD_ROWS, method),
    new Option('--script <passes>', 'run exactly these passes instead of the search; `caremap passes` lists them'),
    new Option('--seed <n>', 'the random seed').argParser(wholeNumber(0)).default(seed),
    new Option('--ignore-dc', "read every don't care as the file's listed value, to show what they are worth"),
    new Option('--reachable', "treat unreachable states as don't cares too"),
    new Option('--no-verify', 'skip the proof'),
    new Option('--jobs <n>', 'worker threads (default: all cores)').argParser(wholeNumber(1, MOST_JOBS)),
  ];
  for (const option of options) command.addOption(option.helpGroup('Mapping:'));
  const vendorOptions = [
    new Option(
      '--clock <[name=]MHz>',
      'fewest cells at which a clock, or every clock that enters the design, is this fast; PLLs follow (repeatable)',
    ).argParser(addClock),
    new Option('--device <name>', 'the chip, whose delays and blocks count').choices(DEVICES.map(({ name }) => name)),
    new Option('--speed <grade>', "the chip's speed grade: 6, 7 or 8 on ECP5").argParser(wholeNumber(0)),
    new Option('--no-bram', 'infer no block RAM'),
    new Option('--no-spram', "infer none of the device's SPRAM"),
    new Option('--no-lutram', 'infer no RAM made of LUTs'),
    new Option('--no-carry', 'use no carry chains'),
    new Option('--no-fsm', 'do not recode state machines'),
    new Option('--dsp', 'put multipliers in DSP blocks (the default, but on ice40 only for a device that has some)'),
    new Option('--no-dsp', 'build multipliers from logic'),
    new Option('--keep-flip-flops', 'merge, remove, move and recode no flip-flops'),
  ];
  for (const option of vendorOptions) command.addOption(option.helpGroup("For a vendor's fabric:"));
  const lists = { Fabrics: FABRICS, Objectives: OBJECTIVES, Methods: METHOD_ROWS };
  for (const [title, rows] of Object.entries(lists)) command.addHelpText('after', () => listing(title, rows));
  return command;
}

export async function mapOptionsOf(flags: MapFlags): Promise<MapOptions> {
  const {
    objective,
    maxDepth,
    effort,
    time,
    method,
    script,
    seed,
    verify,
    ignoreDc = false,
    reachable = false,
  } = flags;
  const fabric = /\.json$/i.test(flags.fabric) ? await loadFabric(flags.fabric) : fabricNamed(flags.fabric).name;
  return {
    fabric,
    objective,
    maxDepth,
    effort,
    time,
    method,
    script,
    seed,
    ignoreDontCares: ignoreDc,
    reachable,
    verify,
    clocks: flags.clock,
    device: flags.device,
    speed: flags.speed,
    infer: inferOf(flags),
  };
}

async function loadFabric(path: string): Promise<Fabric> {
  const { parseFabric } = await import('../engine/formats/fabric/parse-fabric.ts');
  return parseFabric(decodeText(loadSource(path)), path);
}
