import { VENDOR_FABRICS } from '../../../targets/fabrics.ts';
import { FAMILIES, type Family } from '../../../network/ports.ts';
import { verilogValue } from '../write/values.ts';
import { isSet, type JsonModule } from '../../../word/yosys-json.ts';
import { TARGETS } from '../../../targets/targets.ts';
import { printedDesign, runScript, YosysFiles } from './run-script.ts';

/** The vendor's primitives that a design may use. */
export interface Primitives {
  /** The commands that declare them. */
  script: string[];
  /** Whether the sources seem to instantiate any. If not, they are first read without the script. */
  seemUsed: boolean;
  /** Those that the source instantiates, as black boxes in Verilog. Slang cannot see Yosys's own declarations. */
  stubs: () => Promise<string>;
}

const COMMENTS_AND_STRINGS = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"/g;
/** The name of every vendor's primitive begins with a capital. */
const INSTANCE = /(?<![\w$`'.\\])([A-Z]\w*)(?:\s*#\s*\(|\s+(?:\w+|\\\S+)\s*(?:\[[^\]]*\]\s*)?\()/g;
const RTLIL_INSTANCE = /^\s*cell \\([A-Z]\w*)\s/gm;
const DEFINITION = /\bmodule\s+\\?([A-Z]\w*)/g;

const namesIn = (code: string, pattern: RegExp): string[] => [
  ...new Set(Array.from(code.matchAll(pattern), ([, name]) => name)),
];

const declare = (files: string): string => `read_verilog -lib -nowb ${files}`;

function libraryOf(family: Family, withRare: boolean): string[] {
  const { library, rarePrimitives } = TARGETS[family].yosys;
  return [library, ...(withRare && rarePrimitives ? [rarePrimitives] : [])].map(declare);
}

/** Those of some names that are primitives of a family. */
export async function lookUp(
  names: readonly string[],
  family: Family,
  { limits }: YosysFiles,
): Promise<Record<string, JsonModule>> {
  const wanted = names.map((name) => `=${name} %d`).join(' ');
  const script = [...libraryOf(family, true), `delete =* ${wanted}`, 'write_json'];
  return printedDesign(await runScript(script, new YosysFiles(limits), () => undefined)).modules;
}

/** The family that has the most of some names. */
async function likeliestFamily(names: readonly string[], workspace: YosysFiles): Promise<Family | undefined> {
  let best: { family?: Family; count: number } = { count: 0 };
  for (const family of FAMILIES) {
    if (best.count === names.length) break;
    const count = Object.keys(await lookUp(names, family, workspace)).length;
    if (count > best.count) best = { family, count };
  }
  return best.family;
}

/** A stub has only the parameters that the source mentions, since slang writes all of a black box's on each instance. */
function stubOf(
  name: string,
  { ports, netnames, attributes, parameter_default_values: defaults = {} }: JsonModule,
  words: ReadonlySet<string>,
): string {
  const parameters = Object.entries(defaults)
    .filter(([parameter]) => words.has(parameter))
    .map(([parameter, value]) => `parameter ${parameter} = ${verilogValue(String(value))};`);
  const pins = Object.entries(ports).map(([pin, { direction, bits }]) => {
    const open = netnames?.[pin]?.attributes?.defaultvalue;
    return `${direction} wire [${bits.length - 1}:0] ${pin}${open === undefined ? '' : ` = ${verilogValue(String(open))}`}`;
  });
  // A primitive without outputs, such as a global reset, stays in the design only by this mark.
  const marks = isSet(attributes?.keep) ? 'blackbox, keep' : 'blackbox';
  return `(* ${marks} *) module ${name} (${pins.join(', ')}); ${parameters.join(' ')} endmodule\n`;
}

/** LUTs, multiplexers and flip-flops, which are read without a declaration. */
function isKnownCell(name: string): boolean {
  return VENDOR_FABRICS.some(({ luts = [], muxes = [], flipFlops = [] }) =>
    [...luts, ...muxes, ...flipFlops].some((cell) => cell.name === name),
  );
}

/** The primitives of a family. Without one, of the family whose primitives the workspace's sources instantiate. */
export async function primitivesFor(workspace: YosysFiles, wanted: Family | undefined): Promise<Primitives> {
  const code = Object.values(workspace.files).join('\n').replace(COMMENTS_AND_STRINGS, ' ');
  const defined = namesIn(code, DEFINITION);
  const used = [...namesIn(code, INSTANCE), ...namesIn(code, RTLIL_INSTANCE)].filter((name) => !defined.includes(name));
  const unknown = used.filter((name) => !isKnownCell(name));
  const family = wanted ?? (unknown.length > 0 ? await likeliestFamily(used, workspace) : undefined);
  if (family === undefined) return { script: [], seemUsed: false, stubs: async () => '' };
  const stubs = async (): Promise<string> => {
    const found = used.length > 0 ? await lookUp(used, family, workspace) : {};
    const words = new Set(code.match(/\w+/g));
    return Object.entries(found)
      .map(([name, module]) => stubOf(name, module, words))
      .join('');
  };
  // A module of the user's own takes the place of a primitive of the same name.
  const script = [...libraryOf(family, unknown.length > 0), ...defined.map((name) => `delete =${name}`)];
  return { script, seemUsed: used.length > 0, stubs };
}

/** Whether a design in RTLIL instantiates a module that it does not declare. */
export function hasUndeclared(rtlil: string): boolean {
  const declared = new Set(namesIn(rtlil, /^module \\(\S+)/gm));
  return namesIn(rtlil, /^ *cell \\(\S+)/gm).some((name) => !declared.has(name));
}
