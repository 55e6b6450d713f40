import type { Fabric } from '../fabric/fabric.ts';
import { choiceNamed } from '../support/choices.ts';
import { InputError } from '../support/errors.ts';
import type { Parameter, Settings } from './pass.ts';
import { type PassEntry, passEntry } from './passes.ts';

/** One pass of a script, with the parameters that the script sets. */
export interface Step {
  pass: string;
  settings: Settings;
}

/** The work of a pass on a netlist whose script sets none: about a second, and more for a large netlist. */
export const DEFAULT_WORK = { least: 1e8, perCell: 1e5 };

export const COMMON_PARAMETERS: Record<string, Parameter> = {
  work: {
    least: 1,
    help: 'the most work, in units of about 10 ns (default: none for a method, else 1e8 and 1e5 a cell)',
  },
  depth: { help: 'the most levels, or those to get down to (default: by --max-depth and --objective)' },
  seed: {
    least: -Number.MAX_SAFE_INTEGER,
    most: Number.MAX_SAFE_INTEGER,
    help: 'the random seed (default: from --seed)',
  },
};

/** All that a step may set. */
export function parametersOf({ kind, parameters }: PassEntry): Record<string, Parameter> {
  return kind === 'design' || kind === 'word' ? parameters : { ...parameters, ...COMMON_PARAMETERS };
}

/** A step's settings, with the defaults of those that it leaves out. */
export function settingsOf({ pass, settings }: Step): Settings {
  const defaults = Object.entries(passEntry(pass).parameters).flatMap(([name, { default: value }]) =>
    value === undefined ? [] : [[name, value]],
  );
  return { ...Object.fromEntries(defaults), ...settings };
}

/** Reads `pass name=value ...; pass ...`. A new line also ends a step, and `#` begins a comment. */
export function parseScript(text: string, fabric: Fabric): Step[] {
  const sources = text
    .replace(/#.*/g, '')
    .split(/[;\n]/)
    .map((source) => source.trim())
    .filter(Boolean);
  if (sources.length === 0) throw new InputError('the script names no pass; `caremap passes` lists them');
  let [isInParts, isOnWords] = [false, true];
  return sources.map((source, index) => {
    try {
      const step = parseStep(source, fabric);
      if (step.pass === 'given' && index > 0 && !/^constrain\b/.test(sources[index - 1]))
        throw new InputError('it can only come first, or after `constrain`');
      isOnWords &&= passEntry(step.pass).kind === 'word';
      if (!isOnWords && passEntry(step.pass).kind === 'word')
        throw new InputError('the passes on words have to come before all others');
      if (step.pass === 'finish' && index < sources.length - 1) throw new InputError('it can only come last');
      const needsWhole = step.pass === 'partition' || passEntry(step.pass).kind === 'design';
      if (needsWhole && isInParts) throw new InputError('the last partition has not been merged');
      if (step.pass === 'merge' && !isInParts) throw new InputError('there is no partition to merge');
      if (isInParts && 'depth' in step.settings) throw new InputError("a part's depth is set by `partition`");
      if (step.pass === 'partition' || step.pass === 'merge') isInParts = !isInParts;
      return step;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`step ${index + 1} of the script, '${source}': ${error.message}`);
    }
  });
}

function parseStep(source: string, fabric: Fabric): Step {
  const [pass, ...words] = source.split(/\s+/);
  const entry = passEntry(pass);
  if (!entry.cells.includes(fabric.cell) || ((entry.kind === 'design' || entry.kind === 'word') && !fabric.flipFlops))
    throw new InputError(`${pass} does not work on the ${fabric.name} fabric`);
  const parameters = Object.entries(parametersOf(entry)).map(([name, rest]) => ({ name, ...rest }));
  const settings: Settings = {};
  for (const word of words) {
    const [, name, value] = /^([^=]+)=(.+)$/.exec(word) ?? [];
    if (!name) throw new InputError(`expected name=value, not '${word}'`);
    if (Object.hasOwn(settings, name)) throw new InputError(`${name} is set twice`);
    if (parameters.length === 0) throw new InputError(`${pass} takes no parameters`);
    settings[name] = parseValue(choiceNamed('parameter', parameters, name), value);
  }
  const missing = parameters.find(({ name, isRequired }) => isRequired && !Object.hasOwn(settings, name));
  if (missing) throw new InputError(`it needs ${missing.name}=, ${missing.help}`);
  return { pass, settings };
}

function parseValue(parameter: Parameter & { name: string }, text: string): number | string {
  const { name, help, choices, pattern, least = 0, most = Infinity, isFraction } = parameter;
  if (choices?.includes(text)) return text;
  if (choices) throw new InputError(`${name} must be one of ${choices.join(', ')}`);
  if (pattern?.test(text))
    return text.replace(/%([0-7][\dA-F])/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  if (pattern) throw new InputError(`${name} must be ${help}`);
  const value = text === 'inf' ? Infinity : Number(text);
  if (value >= least && value <= most && (isFraction || value === Math.floor(value))) return value;
  const bounds = most < Infinity ? `from ${least} to ${valueText(most)}` : `of at least ${least}, or inf`;
  throw new InputError(`${name} must be a ${isFraction ? '' : 'whole '}number ${bounds}`);
}

/** In a text, the signs that would end it are written as in a URL. */
export function valueText(value: number | string): string {
  if (typeof value === 'string') return value.replace(/[ \t\n;#%]/g, encodeURIComponent);
  if (value === Infinity) return 'inf';
  const short = value.toExponential().replace('+', '');
  return short.length < String(value).length ? short : String(value);
}

export function stepText({ pass, settings }: Step): string {
  return [pass, ...Object.entries(settings).map(([name, value]) => `${name}=${valueText(value)}`)].join(' ');
}
