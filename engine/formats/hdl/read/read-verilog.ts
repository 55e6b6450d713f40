import type { Circuit } from '../../../network/circuit.ts';
import { InputError, type Place } from '../../../support/errors.ts';
import type { NamedNetlist, ReadContext, SourceFile, Warn } from '../../format.ts';
import { quoted } from '../../source.ts';
import { isSet, type JsonDesign, nameOfKey } from '../yosys-json.ts';
import { type Design, elaborate } from './elaborate.ts';
import { addSources } from './includes.ts';
import { loweringScript, scriptName } from './lowering.ts';
import { repairJson, runScript, Workspace } from './run-yosys.ts';
import { toCircuit } from './to-circuit.ts';
import { toNetlist } from './to-netlist.ts';

const PLAIN_NAME = /^[A-Za-z_][\w$]*$/;
const PARAMETER_VALUE = /^(-?\d[\d_]*(\.\d+)?|-?\d*'s?[bodh][\da-fxz_]+|"[^"\\\n]*")$/i;
const PARENT = 'caremap_parameters';

export async function readVerilogCircuit(files: readonly SourceFile[], context: ReadContext): Promise<Circuit> {
  return toCircuit(await readDesign(files, context), context.warn);
}

export async function readVerilogNetlist(files: readonly SourceFile[], context: ReadContext): Promise<NamedNetlist> {
  return toNetlist(await readDesign(files, context), context.warn);
}

async function readDesign(files: readonly SourceFile[], { options, warn }: ReadContext): Promise<Design> {
  const settings = Object.entries(options.parameters ?? {}).map(([name, value]) => parameterSetting(name, value));
  const workspace = new Workspace();
  const macroFile = workspace.add('--define', macros(options.defines ?? {}));
  const { names, missing } = await addSources(files, options, workspace);

  const run = async (dialect: string, top: string | undefined, report: Warn): Promise<JsonDesign> => {
    const script = [
      `read_verilog ${dialect} ${top === undefined ? '' : '-defer'} -nodisplay ${macroFile} ${names.join(' ')}`,
      'tee -q -o declared ls',
      ...(top === undefined ? ['hierarchy -auto-top'] : topScript(top, settings, workspace)),
      'tee -q -o used ls',
      ...loweringScript(),
    ];
    const { output, files: lists } = await runScript(script, workspace, report);
    const design = JSON.parse(repairJson(output)) as JsonDesign;
    if (top === undefined) warnOfUnused(topKey(design), String(lists.declared), String(lists.used), warn);
    return design;
  };
  let { top } = options;
  const read = async (dialect: string): Promise<JsonDesign> => {
    if (settings.length > 0) top ??= nameOfKey(topKey(await run(dialect, undefined, () => undefined)));
    return run(dialect, top, warn);
  };
  const design = await read('-sv').catch(async (error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    // Older Verilog may use SystemVerilog's keywords as names.
    const mayBeOld = files.every(({ name }) => !/\.svh?(\.gz)?$/i.test(name));
    if (!mayBeOld || !error.reason.includes('syntax error')) throw inUsersTerms(error, top, missing);
    return read('').catch(() => Promise.reject(error));
  });
  const key = topKey(design);
  return elaborate(top ?? nameOfKey(key), design.modules[key], (source) => workspace.placeIn(source), warn);
}

/** Parameters are set by an instance in a parent that then goes: Yosys's `chparam` would lose their signs. */
function topScript(top: string, settings: readonly string[], workspace: Workspace): string[] {
  if (settings.length === 0) return [`hierarchy -top ${scriptName(top)}`];
  const parent = workspace.add(
    '--param',
    `module ${PARENT}; ${scriptName(top)} #(${settings.join()}) top (); endmodule`,
  );
  return [`read_verilog ${parent}`, `hierarchy -top ${PARENT}`, `delete ${PARENT}`, 'hierarchy -auto-top'];
}

function inUsersTerms(error: InputError, top: string | undefined, missing: ReadonlyMap<string, Place>): InputError {
  const { reason } = error;
  const [, path] = /^Can't open include file '(.*)'/.exec(reason) ?? [];
  if (path !== undefined) return new InputError(`cannot find the included file ${quoted(path)}`, missing.get(path));
  const [, parameter] = /object for defparam [`'](\w+)/.exec(reason) ?? [];
  if (parameter !== undefined) return new InputError(`no module here has a parameter ${quoted(parameter)} to set`);
  if (top === undefined || !/^module '.*' not found$/.test(reason)) return error;
  return new InputError(`there is no module ${quoted(top)}`);
}

function topKey({ modules }: JsonDesign): string {
  const key = Object.keys(modules).find((name) => isSet(modules[name].attributes?.top));
  if (key === undefined) throw new InputError('there is no module with any logic in it, or none of the name given');
  return key;
}

function parameterSetting(name: string, value: string): string {
  if (!PLAIN_NAME.test(name)) throw new InputError(`${quoted(name)} is not a parameter's name`);
  if (PARAMETER_VALUE.test(value)) return `.${name}(${value})`;
  throw new InputError(`the parameter ${name} needs a value such as 12, 8'hff or "text", not ${quoted(value)}`);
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
