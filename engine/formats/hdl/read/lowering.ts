import type { Inference } from '../../../network/ports.ts';
import { InputError } from '../../../support/errors.ts';
import { SUM_CELLS } from '../../../word/sums.ts';
import { quoted } from '../../../support/text.ts';
import { ATTRIBUTES } from '../attributes.ts';
import { TARGETS } from '../../../targets/targets.ts';
import { synthCommand } from '../yosys/families.ts';
import type { Workspace } from '../yosys/run-script.ts';
import { ARITHMETIC_CELLS } from '../../../word/gates/arithmetic-cells.ts';
import { DIVISION_CELLS } from '../../../word/gates/division.ts';
import { LOGIC_CELLS } from '../../../word/gates/logic-cells.ts';
import { WIDE_INDEX_MARK } from './rtlil/memories.ts';
import { askedSpramSteps } from './spram.ts';
import { keepWrittenData } from './write-first.ts';

/** On the wires that a source declares as its registers, which name them better than their aliases do. */
export const REGISTER_MARK = 'caremap_register';

/** A cell from A to Y on each port of a module that is marked `keep_hierarchy`. No logic is moved across it. */
export const BOUNDARY = 'caremap_boundary';

/** Cells that keep their type, to be read or refused under it. */
const WHOLE_CELLS = ['$*ff*', '$*DFF*', '$*latch*', '$*LATCH*', '$sr'];

/** An unsized number makes these 32 bits wide, which is worth undoing before they become gates. */
const ARITHMETIC = ['$add', '$sub', '$neg', '$mul', '$div', '$mod', '$lt', '$le', '$gt', '$ge'];

const REGISTERS = 't:$*ff* t:$*latch* %u';

const ofTypes = (types: readonly string[]): string => types.map((type) => `t:${type}`).join(' ');

/** Breaks up every cell that we do not read as it is. */
function breakUp(alsoRead: readonly string[] = []): string {
  return `techmap t:$* ${[...LOGIC_CELLS.keys(), ...Object.keys(DIVISION_CELLS), ...alsoRead, ...WHOLE_CELLS].map((type) => `t:${type} %d`).join(' ')}`;
}

const FLATTEN = [
  `setattr -set ${REGISTER_MARK} 1 ${REGISTERS} %x:+[Q] w:* %i`,
  'setattr -mod -unset keep_hierarchy',
  'setattr -unset keep_hierarchy',
  'flatten',
  'tribuf',
  // A cell of an unknown type has to outlast the clean-ups, to be refused.
  `setattr -set keep 1 -set ${ATTRIBUTES.undeclared} 1 t:* t:$* %d =* %C %d`,
];

/** Makes a ROM give x beyond its last word. Yosys would drop the index's upper bits, and so repeat the words. */
const CHECK_ROM_INDICES = [
  'select -set comparisons t:$lt t:$ge',
  'memory_nordff t:$mem_v2 r:WR_PORTS=0 %i',
  // The check takes an index as unsigned, so it would hide every word of a ROM that has negative indices.
  'memory_memx t:$mem_v2 r:WR_PORTS=0 %i r:OFFSET>=0 %i',
  'techmap t:$lt t:$ge %u @comparisons %d',
];

/** Memories become flip-flops or, where nothing writes them, tables. Arithmetic becomes gates. */
const plainLowering = (hasWideIndex: boolean): string[] => [
  'proc -norom -noopt',
  ...FLATTEN,
  // Memories and wreduce need a clean module.
  'opt_clean m:* t:$div t:$mod t:$mul t:$aldff* %% %m',
  // Slang writes an asynchronous reset as the load of a constant.
  'opt_dff -keepdc -nodffe -nosdff t:$aldff*',
  // This gives all of a memory's ports one width of address. A narrower one would write several words at once.
  'memory_collect',
  ...(hasWideIndex ? CHECK_ROM_INDICES : []),
  'memory_map',
  `wreduce -keepdc ${ofTypes(ARITHMETIC)}`,
  // On a selection, techmap would leave the adders of its own multipliers whole.
  'opt_expr -keepdc t:$pow',
  'alumacc t:$mul',
  'maccmap',
  breakUp(),
];

/** Has Yosys build, from several cells, the registers that no one cell of the family can be. */
function legalizeRegisters({ family }: Inference): string[] {
  const hasResetLatches = TARGETS[family].fabric.flipFlops?.some(({ trigger, reset }) => trigger === 'high' && reset);
  // It takes such a latch to give a register another initial value than its cell has.
  const starts = hasResetLatches && TARGETS[family].yosys.startsAtResetValue ? 'r' : '01';
  const cells = [
    ...['$_DFF_?_', '$_DFFE_??_', '$_DLATCH_?_'].map((type) => `-cell ${type} 01`),
    ...['$_DFF_???_', '$_DFFE_????_', '$_DLATCH_???_'].map((type) => `-cell ${type} ${starts}`),
  ];
  // A set beside a reset takes such a latch. Without one, the register is left whole, to be refused under its name.
  const compound = hasResetLatches ? ['$aldff*', '$dffsr*', '$dlatchsr', '$sr'] : [];
  const asynchronous = ofTypes(['$adff*', '$adlatch', ...compound]);
  return [`simplemap ${asynchronous}`, `dfflegalize ${cells.join(' ')} t:$_*DFF* t:$_*LATCH* t:$_SR_* t:$_SDFF* %d`];
}

/** A `case` of constants becomes a ROM. With fewer items than this in a whole design, none is worth a block RAM. */
const LEAST_ROM_WORDS = 32;

/** Matching RAM takes Yosys long even where there is none, so this looks at the design's text first. */
function mayHaveMemory(design: string): boolean {
  const items =
    design
      .match(/^case .*/gm)
      ?.join()
      .match(/\d+'[01]{5}/g) ?? [];
  return items.length >= LEAST_ROM_WORDS || /^memory |\$mem(rd|wr|_v2|")|r[ao]m_?(style|block)/m.test(design);
}

/** Matches memories to the family's RAM, having declared its primitives if the library has not been read. */
function ramSteps(inference: Inference, workspace: Workspace, lacksLibrary: boolean): string[] {
  const { ram, library } = TARGETS[inference.family].yosys;
  const fileOf = (text: string): string => workspace.add('', text);
  const [declarations, steps] =
    typeof ram === 'string'
      ? [library, [`${synthCommand(inference)} -run ${ram}:map_ffram`]]
      : [fileOf(ram.declarations), ram.steps(inference.blockRam, fileOf)];
  return [...(lacksLibrary ? [`read_verilog -lib -nowb -nooverwrite ${declarations}`] : []), ...steps];
}

interface LoweringOptions {
  hasWideIndex?: boolean;
  /** They run before the memories are matched to RAM. */
  memorySteps?: string[];
  /** The design has no instance of a primitive, and so the family's library has not been read. */
  lacksLibrary?: boolean;
}

/** The first half of Yosys's own flow for a family, with `-keepdc` wherever a pass would spend an x. */
function inferringLowering(
  inference: Inference,
  workspace: Workspace,
  design: string,
  { hasWideIndex, memorySteps = [], lacksLibrary = false }: LoweringOptions,
): string[] {
  const hasMemory = mayHaveMemory(design);
  const finishPrimitives = hasMemory || !lacksLibrary ? TARGETS[inference.family].yosys.finishPrimitives : undefined;
  const boundary = workspace.add('', `(* blackbox *) module ${BOUNDARY} (input A, output Y); endmodule`);
  // Without -keepdc, opt_dff settles registers that have no initial value as Yosys's flow does. It spends no other x.
  // Where flip-flops are to stay as they are, it only finds the enables of those that may belong to a RAM.
  const opt = inference.merge ? 'opt -keepdc' : 'opt -keepdc -noff';
  const optimize = [
    opt,
    inference.merge ? 'opt_dff' : `opt_dff -keepdc t:$memrd* %co6 ${REGISTERS} %i`,
    `${opt} -fast`,
  ];
  const keptRegisters = inference.merge
    ? `a:keep a:ASYNC_REG a:async_reg a:nogsr a:syn_useioff %% %ci1:+[Q] ${REGISTERS} %i`
    : REGISTERS;
  return [
    'proc -noopt',
    `read_verilog ${boundary}`,
    `iopadmap -bits -inpad ${BOUNDARY} Y:A -outpad ${BOUNDARY} A:Y A:keep_hierarchy a:keep_hierarchy %M %u A:top %d`,
    `setattr -set keep 1 ${keptRegisters}`,
    ...FLATTEN,
    'opt_expr -keepdc',
    'opt_clean',
    `${opt} -nodffe -nosdff`,
    ...optimize,
    `wreduce -keepdc${hasWideIndex ? ` a:${WIDE_INDEX_MARK} %n` : ''}`,
    'peepopt',
    'opt_clean',
    'share t:$memrd*',
    'memory -nomap',
    'opt_clean',
    ...askedSpramSteps(inference, workspace, design),
    ...memorySteps,
    ...(hasMemory ? ramSteps(inference, workspace, lacksLibrary) : []),
    `${opt} -fast`,
    ...(hasWideIndex ? CHECK_ROM_INDICES : []),
    ...keepWrittenData(workspace, design),
    'memory_map',
    ...optimize,
    // Yosys's RAM cells have pins wider than the primitives', which this trims.
    'logger -nowarn Resizing',
    'hierarchy',
    ...(finishPrimitives?.((text) => workspace.add('', text)) ?? []),
    ...legalizeRegisters(inference),
    breakUp([...ARITHMETIC_CELLS.keys(), ...SUM_CELLS]),
  ];
}

const PRINT = ['delete =A:blackbox =t:* %M %d', 'write_json'];

/** Flattens the top module into cells that we read, and prints it. `design` is the RTLIL or JSON that Yosys has read. */
export function loweringScript(
  inference: Inference | undefined,
  workspace: Workspace,
  design: string,
  options: LoweringOptions,
): string[] {
  const lowering = inference
    ? inferringLowering(inference, workspace, design, options)
    : plainLowering(options.hasWideIndex ?? false);
  return [...lowering, ...PRINT];
}

/** All of Yosys's own flow for a family, to compare ours with. */
export function yosysFlowScript(inference: Inference): string[] {
  const { family, dsp, spram } = inference;
  const dspFlag = TARGETS[family].yosys.dspFlags[dsp ? 'on' : 'off'];
  return [`${synthCommand(inference)} ${dspFlag} ${spram ? '-spram' : ''}`, ...PRINT];
}

/** A module's name as one word of a script. */
export function scriptName(name: string): string {
  if (!/^[^\s;#"*?[\]]+$/.test(name)) throw new InputError(`there is no module ${quoted(name)}`);
  return `\\${name}`;
}
