import type { Circuit } from '../../../network/circuit.ts';
import { InputError } from '../../../support/errors.ts';
import type { NamedNetlist, ReadContext, ReadOptions, SourceFile, Warn } from '../../format.ts';
import { quoted } from '../../../support/text.ts';
import { EXPORT_HEADING } from '../attributes.ts';
import { hasUndeclared, primitivesFor } from '../yosys/primitives.ts';
import { printedDesign, runScript, YosysFiles } from '../yosys/run-script.ts';
import { isSet, type JsonDesign, nameOfKey } from '../../../word/yosys-json.ts';
import { cleanUpAndMatch } from './clean-up-and-match.ts';
import { elaborate } from './elaborate.ts';
import type { FlatModule } from './elaboration.ts';
import { addSources, type MissedFile, missedFile } from './includes.ts';
import { loweringScript, scriptName, yosysFlowScript } from './lowering.ts';
import { Messages, mostTelling, noSuchParameter } from './messages.ts';
import { refuseMisreadings, refuseSwitchLevel } from './misreadings.ts';
import { correctDesign } from './rtlil/correct.ts';
import { Review } from './rtlil/review.ts';
import { isMentionedIn, restoreDeclarations } from './slang-declarations.ts';
import { runReader, SLANG_OPTIONS } from './slang.ts';
import { needsSlang } from './source/needs-slang.ts';
import { withSizedNumbers } from './source/numbers.ts';
import { twoStateScopes } from './source/two-state.ts';
import { circuitWithChoices } from './other-words.ts';
import { toNetlist } from './to-netlist.ts';
import type { Locate } from './wires.ts';

const PLAIN_NAME = /^[A-Za-z_][\w$]*$/;
const PARAMETER_VALUE = /^(-?\d[\d_]*(\.\d+)?(e[-+]?\d+)?|-?\d*'s?[bodh][\da-fxz_]+|"[^"\\\n]*")$/i;
const PARENT = 'caremap_parameters';
const NO_TOP = 'there is no module with any logic in it, or none of the name given';
const LIST_USED = 'tee -q -o used ls';
const LIST_DECLARED = 'tee -q -o declared ls';

export async function readVerilogCircuit(files: readonly SourceFile[], context: ReadContext): Promise<Circuit> {
  return circuitWithChoices(await readDesign(files, context), context.warn);
}

export async function readVerilogNetlist(files: readonly SourceFile[], context: ReadContext): Promise<NamedNetlist> {
  return toNetlist(await elaborate(await readDesign(files, context), context.warn), context.warn);
}

/** Slang, or Yosys's own reader as for SystemVerilog or as for Verilog 2005, in which `logic` can be a name. */
type Frontend = 'slang' | 'systemverilog' | 'verilog';

/** Each file is a library of its own, so that the first definition of a module counts. */
function slangLibraries(names: readonly string[]): string {
  const files = names.map((name, index) => `-v library${index}=${name} -L library${index}`);
  return names.length === 0 ? '' : `--libraries-inherit-macros -L work ${files.join(' ')}`;
}

/** The frontends to try. Each takes some legal code that the others refuse. */
function frontendsFor(files: readonly SourceFile[], { reader }: ReadOptions): Frontend[] {
  const isNew = files.some(({ name }) => /\.svh?(\.gz)?$/i.test(name));
  const own: Frontend[] = isNew ? ['systemverilog'] : ['systemverilog', 'verilog'];
  if (reader !== undefined) return reader === 'slang' ? ['slang'] : own;
  return isNew || files.some(({ text }) => needsSlang(text)) ? ['slang', ...own] : [...own, 'slang'];
}

async function readDesign(
  files: readonly SourceFile[],
  { options, warn, elaborated }: ReadContext,
  missed: readonly MissedFile[] = [],
): Promise<FlatModule> {
  const parameters = Object.entries(options.parameters ?? {});
  const settings = parameters.map(([name, value]) => parameterSetting(name, value));
  const workspace = new YosysFiles({ signal: options.signal, seconds: options.readSeconds });
  const macroFile = workspace.add('--define', macros(options.defines ?? {}));
  const added = await addSources(files, options, workspace, missed);
  const others = elaborated?.((path, text) => workspace.add(path, text)).map((name) => `read_rtlil ${name}`) ?? [];
  const messages = new Messages(workspace, added);
  const { inference } = options;
  const yosysFlow = options.yosysFlow && inference;
  const hardCells = yosysFlow
    ? 'netlist'
    : (options.hardCells ?? (inference && !files.at(0)?.text.startsWith(EXPORT_HEADING) ? 'source' : undefined));
  const primitives = await primitivesFor(workspace, inference?.family);
  let libraryScript = primitives.seemUsed ? primitives.script : [];
  const sources = `${macroFile} ${added.names.join(' ')}`;

  const reading = async (frontend: Frontend, top: string | undefined): Promise<string[]> => {
    if (frontend !== 'slang') {
      const flags = `${frontend === 'verilog' ? '' : '-sv'} ${top === undefined ? '' : '-defer'} -nodisplay`;
      const hierarchy =
        top === undefined ? [LIST_DECLARED, 'hierarchy -auto-top'] : topScript(top, settings, workspace);
      const libraries = added.libraries.map((name) => `read_verilog ${flags} -nooverwrite ${name}`);
      return [...libraryScript, ...others, `read_verilog ${flags} ${sources}`, ...libraries, ...hierarchy];
    }
    const overrides =
      top === undefined ? [] : parameters.map(([name, value]) => `-G "${name}=${value.replaceAll('"', '\\"')}"`);
    const choice = workspace.add(
      '--param',
      top === undefined ? '' : `--top ${scriptName(top).slice(1)} ${overrides.join(' ')}`,
    );
    const stubs = workspace.add('', await primitives.stubs());
    const library = libraryScript.filter((command) => command.startsWith('read_verilog'));
    return [
      ...others,
      `read_slang ${SLANG_OPTIONS} -f ${choice} ${sources} ${slangLibraries(added.libraries)} -v ${stubs}`,
      'setattr -mod -unset top',
      ...library.map((command) => command.replace('-lib', '-lib -nooverwrite')),
      LIST_DECLARED,
      top === undefined ? 'hierarchy -auto-top' : `hierarchy -top ${scriptName(top)}`,
    ];
  };
  let top: string | undefined = options.top ?? added.roots[0];
  const twoState = twoStateScopes(added.code);
  const findTop = async (frontend: Frontend, review: Review, report: Warn): Promise<string> => {
    const reply = await runReader(
      [...(await reading(frontend, undefined)), LIST_USED, 'tee -q -o top ls A:top'],
      workspace,
      review,
      () => undefined,
    );
    const [key] = listed(reply.written.top);
    if (key === undefined) throw new InputError(NO_TOP);
    warnOfUnused(key, reply.written.declared, reply.written.used, report);
    return nameOfKey(key);
  };
  const run = async (frontend: Frontend, review: Review, report: Warn): Promise<JsonDesign> => {
    options.onReadProgress?.(0, 'elaborating the sources');
    const heard: Parameters<Warn>[] = [];
    const { output, written, warnings } = await runReader(
      [...(await reading(frontend, top)), LIST_USED, 'write_rtlil'],
      workspace,
      review,
      (...warning) => heard.push(warning),
    );
    if (libraryScript.length < primitives.script.length && hasUndeclared(output)) {
      // A macro has hidden an instance.
      libraryScript = primitives.script;
      return run(frontend, review, report);
    }
    for (const warning of heard) report(...warning);
    refuseMisreadings(warnings);
    refuseSwitchLevel(added.code, output, review);
    options.onReadProgress?.(1 / 3, 'finding registers and memories');
    const corrected = workspace.add('', correctDesign(output, warnings, review));
    const infers = hardCells === 'source' ? inference : undefined;
    const lowering = yosysFlow
      ? yosysFlowScript(yosysFlow)
      : loweringScript(infers, workspace, workspace.files[corrected], libraryScript.length > 0);
    const reply = await runScript([`read_rtlil ${corrected}`, ...lowering], workspace, report).catch(
      async (error: unknown) => Promise.reject(await messages.placedInProcess(error, corrected)),
    );
    refuseMisreadings(reply.warnings);
    const design = printedDesign(reply);
    const note = (cause: string, memory: string): void => report(cause, messages.placeOfMemory(memory));
    if (infers) await cleanUpAndMatch(design, topKey(design), infers, workspace, report, note);
    if (top === undefined) warnOfUnused(topKey(design), written.declared, written.used, report);
    if (frontend !== 'slang') return design;
    const module = design.modules[topKey(design)];
    restoreDeclarations(module, workspace);
    const [stranger] = parameters.find(([name]) => !isMentionedIn(module, name, workspace)) ?? [];
    if (stranger !== undefined) throw noSuchParameter(stranger);
    return design;
  };
  const errors: InputError[] = [];
  for (const frontend of frontendsFor(added.files, options)) {
    let design: JsonDesign;
    const review = new Review(workspace, added.code, frontend === 'slang', twoState);
    const warnings: Parameters<Warn>[] = [];
    const report = messages.warner((...warning) => warnings.push(warning));
    try {
      if (settings.length > 0) top ??= await findTop(frontend, review, report);
      design = await run(frontend, review, report);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const file = missedFile(error);
      if (file && missed.every(({ path }) => path !== file.path))
        return readDesign(files, { options, warn, elaborated }, [...missed, file]);
      errors.push(messages.error(error, top));
      continue;
    }
    if (options.top === undefined) warnOfRoots(added.roots, warn);
    for (const warning of warnings) warn(...warning);
    review.report(warn);
    options.onReadProgress?.(2 / 3, 'building gates');
    const key = topKey(design);
    const locate: Locate = (source) => workspace.placeIn(source);
    const flat = { name: top ?? nameOfKey(key), module: design.modules[key], declarations: design.modules };
    return { ...flat, locate, memories: review.memories, inference, hardCells };
  }
  throw mostTelling(errors);
}

/** Parameters are set by an instance in a parent that then goes: Yosys's `chparam` would lose their signs. */
function topScript(top: string, settings: readonly string[], workspace: YosysFiles): string[] {
  if (settings.length === 0) return [`hierarchy -top ${scriptName(top)}`];
  const parent = workspace.add(
    '--param',
    `module ${PARENT}; ${scriptName(top)} #(${settings.join()}) top (); endmodule`,
  );
  return [`read_verilog ${parent}`, `hierarchy -top ${PARENT}`, `delete ${PARENT}`, 'hierarchy -auto-top'];
}

function topKey({ modules }: JsonDesign): string {
  const key = Object.keys(modules).find((name) => isSet(modules[name].attributes?.top));
  if (key === undefined) throw new InputError(NO_TOP);
  return key;
}

function parameterSetting(name: string, value: string): string {
  if (!PLAIN_NAME.test(name)) throw new InputError(`${quoted(name)} is not a parameter's name`);
  if (PARAMETER_VALUE.test(value)) return `.${name}(${withSizedNumbers(value)})`;
  throw new InputError(`the parameter ${name} needs a value such as 12, 8'hff or "text", not ${quoted(value)}`);
}

function macros(defines: Record<string, string>): string {
  const lines = Object.entries(defines).map(([name, value]) => {
    if (!PLAIN_NAME.test(name)) throw new InputError(`${quoted(name)} is not a macro's name`);
    return `\`define ${name} ${value.replace(/\s+/g, ' ')}\n`;
  });
  return withSizedNumbers(`${lines.join('')}\n`);
}

/** The modules that `ls` has printed. */
const listed = (list: string): string[] => list.match(/(?<=^ {2})\S+/gm) ?? [];

/** Yosys picks the top by depth, which is a guess where several modules have no parent. */
function warnOfUnused(top: string, declared: string, used: string, warn: Warn): void {
  const inUse = new Set(listed(used).flatMap((name) => [name, ...name.split('\\')]));
  warnOfRoots([top, ...listed(declared).filter((name) => !inUse.has(name) && !name.includes('$'))], warn);
}

function warnOfRoots([top, ...unused]: readonly string[], warn: Warn): void {
  if (unused.length === 0) return;
  warn(`read the module ${quoted(top)}, which does not use ${unused.map(quoted).join(', ')}; --top picks another`);
}
