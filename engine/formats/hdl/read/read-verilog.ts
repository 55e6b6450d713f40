import type { Circuit } from '../../../network/circuit.ts';
import { InputError } from '../../../support/errors.ts';
import type { NamedNetlist, ReadContext, SourceFile, Warn } from '../../format.ts';
import { quoted } from '../../source.ts';
import { isSet, type JsonDesign, jsonKey, nameOfKey } from '../yosys-json.ts';
import { type Design, elaborate } from './elaborate.ts';
import { addSources } from './includes.ts';
import { loweringScript, scriptName } from './lowering.ts';
import { repairJson, runScript, Workspace } from './run-yosys.ts';
import { toCircuit } from './to-circuit.ts';
import { toNetlist } from './to-netlist.ts';

const PLAIN_NAME = /^[A-Za-z_][\w$]*$/;
const PARAMETER_VALUE = /^(\d+|\d+'s?(b[01xz]+|o[0-7]+|d\d+|h[\da-f]+)|"[\w ./+-]*")$/i;

export async function readVerilogCircuit(files: readonly SourceFile[], context: ReadContext): Promise<Circuit> {
  return toCircuit(await readDesign(files, context), context.warn);
}

export async function readVerilogNetlist(files: readonly SourceFile[], context: ReadContext): Promise<NamedNetlist> {
  return toNetlist(await readDesign(files, context), context.warn);
}

async function readDesign(files: readonly SourceFile[], { options, warn }: ReadContext): Promise<Design> {
  const { parameters = {}, defines = {} } = options;
  const settings = Object.entries(parameters).map(([name, value]) => parameterSetting(name, value));
  const workspace = new Workspace();
  const names = [workspace.add('--define', macros(defines)), ...(await addSources(files, options, workspace))];
  const run = async (dialect: string, top: string | undefined, changes: string[]): Promise<JsonDesign> => {
    const script = [
      `read_verilog ${dialect} -nodisplay ${names.join(' ')}`,
      'tee -q -o declared ls',
      ...(top !== undefined && changes.length > 0 ? [`chparam ${changes.join(' ')} ${scriptName(top)}`] : []),
      `hierarchy ${top === undefined ? '-auto-top' : `-top ${scriptName(top)}`}`,
      'tee -q -o used ls',
      ...loweringScript(),
    ];
    const { output, files: lists } = await runScript(script, workspace, warn);
    const design = JSON.parse(repairJson(output)) as JsonDesign;
    if (top === undefined) warnOfUnused(topOf(design), String(lists.declared), String(lists.used), warn);
    return design;
  };
  const read = async (dialect: string): Promise<JsonDesign> => {
    const guess =
      options.top === undefined && settings.length > 0 ? topOf(await run(dialect, undefined, [])) : undefined;
    return run(dialect, options.top ?? guess, settings);
  };
  const design = await read('-sv').catch(async (error: unknown) => {
    // Older Verilog may use SystemVerilog's keywords as names.
    const mayBeOld = files.every(({ name }) => !/\.svh?(\.gz)?$/i.test(name));
    if (!(error instanceof InputError)) throw error;
    if (!mayBeOld || !error.reason.includes('syntax error')) throw inUsersTerms(error, options.top);
    return read('').catch(() => Promise.reject(error));
  });
  const top = topOf(design);
  return elaborate(top, design.modules[jsonKey(top)], (source) => workspace.placeIn(source), warn);
}

function inUsersTerms(error: InputError, top: string | undefined): InputError {
  const [, parameter] = /object for defparam `(\w+)/.exec(error.reason) ?? [];
  if (parameter !== undefined) return new InputError(`no module here has a parameter ${quoted(parameter)} to set`);
  const missing = top !== undefined && /^module '.*' not found$/.test(error.reason);
  return missing ? new InputError(`there is no module ${quoted(top)}`) : error;
}

function topOf({ modules }: JsonDesign): string {
  const key = Object.keys(modules).find((name) => isSet(modules[name].attributes?.top));
  if (key === undefined) throw new InputError('there is no module with any logic in it');
  return nameOfKey(key);
}

function parameterSetting(name: string, given: string): string {
  const number = given.startsWith('"') ? given : given.replaceAll('_', '');
  const value = /^-?\d{1,9}$/.test(number) ? `32'sb${(Number(number) >>> 0).toString(2).padStart(32, '0')}` : number;
  if (!PLAIN_NAME.test(name)) throw new InputError(`${quoted(name)} is not a parameter's name`);
  if (PARAMETER_VALUE.test(value)) return `-set ${name} ${value}`;
  throw new InputError(`the parameter ${name} needs a value such as 12, 8'hff or "text", not ${quoted(given)}`);
}

function macros(defines: Record<string, string>): string {
  const lines = Object.entries(defines).map(([name, value]) => {
    if (!PLAIN_NAME.test(name)) throw new InputError(`${quoted(name)} is not a macro's name`);
    return `\`define ${name} ${value.replace(/\s+/g, ' ')}\n`;
  });
  return `${lines.join('')}\n`;
}

/** Yosys picks the top by depth, which is a guess where several modules have no parent. */
function warnOfUnused(top: string, declared: string, used: string, warn: Warn): void {
  const listed = (list: string): string[] => list.match(/(?<=^ {2})\S+/gm) ?? [];
  const inUse = new Set(listed(used).flatMap((name) => [name, ...name.split('\\')]));
  const unused = listed(declared).filter((name) => !inUse.has(name));
  if (unused.length === 0) return;
  const others = unused.length > 1 ? ` and ${unused.length - 1} more` : '';
  warn(`read the module ${quoted(top)}, which does not use ${quoted(unused[0])}${others}; --top picks another`);
}
