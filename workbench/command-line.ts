import type { CircuitSource } from '../db/circuits.ts';
import type { MapOptionsRecord } from '../db/records.ts';
import { stemOf } from '../engine/formats/source.ts';
import { DEFAULT_SETTINGS } from './catalogue.ts';
import { filesToRead, includeFoldersOf } from './sources.ts';

type FlagValue = string | number | boolean | undefined;

/** A word as a POSIX shell takes it. */
function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** A name that starts with a dash would be taken for a flag. */
function fileWord(name: string): string {
  return name.startsWith('-') ? `./${name}` : name;
}

/** The `caremap map` that makes a run's netlist, in a folder that holds the revision's files. */
export async function commandLine(source: CircuitSource, options: MapOptionsRecord): Promise<string> {
  const { care, settings } = source;
  const files = (await filesToRead(source)).map(({ name }) => fileWord(name));
  const changed = (option: 'objective' | 'effort' | 'method' | 'seed'): FlagValue =>
    options[option] === DEFAULT_SETTINGS[option] ? undefined : options[option];
  const each = (flag: string, values: Record<string, string> = {}): [string, FlagValue][] =>
    Object.entries(values).map(([name, value]) => [flag, `${name}=${value}`]);
  const flags: [string, FlagValue][] = [
    ['--top', settings.top],
    ...each('--param', settings.parameters),
    ...each('--define', settings.defines),
    ...(await includeFoldersOf(source)).map((folder): [string, FlagValue] => ['-I', fileWord(folder)]),
    ...(settings.libraries ?? []).map((name): [string, FlagValue] => ['-v', fileWord(name)]),
    ['--care', care && fileWord(care.name)],
    ['--inputs', settings.inputs],
    ...each('--column', settings.columns),
    ['--empty', settings.empty],
    ['--unlisted', settings.unlisted],
    ['--tie-undriven', settings.tieUndriven],
    ['--input-format', settings.format],
    ['--reader', settings.reader],
    ['--encoding', settings.encoding],
    ['--fabric', options.fabricDescription === undefined ? options.fabric : `${options.fabric}.json`],
    ['--objective', changed('objective')],
    ['--max-depth', options.maxDepth],
    ['--effort', changed('effort')],
    ['--time', options.time],
    ['--method', changed('method')],
    ['--script', options.script],
    ['--seed', changed('seed')],
    ['--ignore-dc', options.ignoreDontCares],
    ['--reachable', options.reachable],
    ...Object.entries(options.clocks ?? {}).map(([name, megahertz]): [string, FlagValue] => [
      '--clock',
      name ? `${name}=${megahertz}` : megahertz,
    ]),
    ['--device', options.device],
    ['--speed', options.speed],
    ['--no-bram', options.infer?.blockRam === false],
    ['--no-spram', options.infer?.spram === false],
    ['--no-lutram', options.infer?.lutRam === false],
    ['--no-carry', options.infer?.carry === false],
    ['--no-fsm', options.infer?.fsm === false],
    ['--dsp', options.infer?.dsp],
    ['--no-dsp', options.infer?.dsp === false],
    ['--keep-flip-flops', options.infer?.merge === false],
    ['--no-verify', !options.verify],
    // The workbench gives a run one thread.
    ['--jobs', 1],
    ['-o', fileWord(`${stemOf(files[0])}-mapped.v`)],
  ];
  const words = flags.flatMap(([flag, value]) =>
    value === undefined || value === false ? [] : value === true ? flag : [flag, `${value}`],
  );
  return ['caremap', 'map', ...files, ...words].map(shellWord).join(' ');
}
