import type { Inference } from '../../../network/ports.ts';
import { InputError } from '../../../support/errors.ts';
import { SUM_CELLS } from '../../../word/sums.ts';
import { quoted } from '../../../support/text.ts';
import { ATTRIBUTES } from '../attributes.ts';
import { TARGETS } from '../../../targets/targets.ts';
import type { YosysFiles } from '../yosys/run-script.ts';
import { ARITHMETIC_CELLS } from '../../../word/gates/arithmetic-cells.ts';
import { LOGIC_CELLS } from '../../../word/gates/logic-cells.ts';
import { WIDE_INDEX_MARK } from './rtlil/memories.ts';

/** On the wires that a source declares as its registers, which name them better than their aliases do. */
export const REGISTER_MARK = 'caremap_register';

/** A cell from A to Y on each port of a module that is marked `keep_hierarchy`. No logic is moved across it. */
export const BOUNDARY = 'caremap_boundary';

/** Cells that keep their type, to be read or refused under it. */
const WHOLE_CELLS = ['$*ff*', '$*DFF*', '$*latch*', '$*LATCH*', '$sr'];

/** The other cells that need no breaking up. */
const LEFT_WHOLE = /ff|latch|^\$(_?sr|div|mod|mem|paramod|scopeinfo|check|print|input_port)/i;

/** An unsized number makes these 32 bits wide, which is worth undoing before they become gates. */
const ARITHMETIC = ['$add', '$sub', '$neg', '$mul', '$div', '$mod', '$lt', '$le', '$gt', '$ge'];

const REGISTERS = 't:$*ff* t:$*latch* %u';

const ofTypes = (types: readonly string[]): string => types.map((type) => `t:${type}`).join(' ');

/** Breaks up every cell that we do not read as it is. */
function breakUp(alsoRead: readonly string[] = []): string {
  return `techmap t:$* ${[...LOGIC_CELLS.keys(), '$div*', '$mod*', ...alsoRead, ...WHOLE_CELLS].map((type) => `t:${type} %d`).join(' ')}`;
}

/** Each command goes through the whole design, so those that would find nothing in its text are left out. */
const flatten = (design: string): string[] => [
  `setattr -set ${REGISTER_MARK} 1 ${REGISTERS} %x:+[Q] w:* %i`,
  ...(design.includes('keep_hierarchy') ? ['setattr -mod -unset keep_hierarchy', 'setattr -unset keep_hierarchy'] : []),
  'flatten',
  ...(/'[01xz]*z|"z"/.test(design) ? ['tribuf'] : []),
  // A cell of an unknown type has to outlast `opt_clean`, to be refused.
  `setattr -set keep 1 -set ${ATTRIBUTES.undeclared} 1 t:* t:$* %d =* %C %d`,
];

/** Makes a ROM give x beyond its last word. Yosys would drop the index's upper bits, and so repeat the words. */
export const CHECK_ROM_INDICES = [
  'select -set comparisons t:$lt t:$ge',
  'memory_nordff t:$mem_v2 r:WR_PORTS=0 %i',
  // The check takes an index as unsigned, so it would hide every word of a ROM that has negative indices.
  'memory_memx t:$mem_v2 r:WR_PORTS=0 %i r:OFFSET>=0 %i',
  'techmap t:$lt t:$ge %u @comparisons %d',
];

/** Memories become flip-flops or, where nothing writes them, tables. Arithmetic becomes gates. */
const plainLowering = (design: string): string[] => [
  'proc -norom -noopt',
  ...flatten(design),
  // Memories and wreduce need a clean module.
  'opt_clean m:* t:$div t:$mod t:$mul t:$aldff* %% %m',
  // Slang writes an asynchronous reset as the load of a constant.
  'opt_dff -keepdc -nodffe -nosdff t:$aldff*',
  // This gives all of a memory's ports one width of address. A narrower one would write several words at once.
  'memory_collect',
  ...(design.includes(WIDE_INDEX_MARK) ? CHECK_ROM_INDICES : []),
  'memory_map',
  `wreduce -keepdc ${ofTypes(ARITHMETIC)}`,
  // On a selection, techmap would leave the adders of its own multipliers whole.
  'opt_expr -keepdc t:$pow',
  'alumacc t:$mul',
  'maccmap',
  breakUp(),
];

/** A `case` of constants becomes a ROM. With fewer items than this in a whole design, none is worth a block RAM. */
const LEAST_ROM_WORDS = 32;

function mayHaveRom(design: string): boolean {
  const items =
    design
      .match(/^case .*/gm)
      ?.join()
      .match(/\d+'[01]{5}/g) ?? [];
  return items.length >= LEAST_ROM_WORDS || /r[ao]m_?(style|block)/.test(design);
}

/** Only elaborates: what is left of the design is the specification, on which our own passes then work. */
function elaboration({ family }: Inference, workspace: YosysFiles, design: string, hasPrimitives: boolean): string[] {
  const fileOf = (text: string): string => workspace.add('', text);
  const boundaries = (): string[] => [
    `read_verilog ${fileOf(`(* blackbox *) module ${BOUNDARY} (input A, output Y); endmodule`)}`,
    `iopadmap -bits -inpad ${BOUNDARY} Y:A -outpad ${BOUNDARY} A:Y A:keep_hierarchy a:keep_hierarchy %M %u A:top %d`,
  ];
  const types = new Set(design.match(/(?<=^cell |"type": ?")\$[^\s"]+/gm));
  const read = [...LOGIC_CELLS.keys(), ...ARITHMETIC_CELLS.keys(), ...SUM_CELLS];
  const others = [...types].filter((type) => !read.includes(type) && !LEFT_WHOLE.test(type));
  return [
    `proc -noopt${mayHaveRom(design) ? '' : ' -norom'}`,
    ...(design.includes('keep_hierarchy') ? boundaries() : []),
    ...flatten(design),
    ...((hasPrimitives && TARGETS[family].yosys.finishPrimitives?.(fileOf)) || []),
    ...(others.length > 0 ? [breakUp(read)] : []),
    'opt_clean',
  ];
}

export const PRINT = ['delete =A:blackbox =t:* %M %d', 'write_json'];

/** Flattens the top module into cells that we read, and prints it. `design` is the RTLIL or JSON that Yosys has read. */
export function loweringScript(
  inference: Inference | undefined,
  workspace: YosysFiles,
  design: string,
  hasPrimitives: boolean,
): string[] {
  const steps = inference ? elaboration(inference, workspace, design, hasPrimitives) : plainLowering(design);
  return [...steps, ...PRINT];
}

/** All of Yosys's own flow for a family, to compare ours with. */
export function yosysFlowScript({ family, blockRam, lutRam, dsp, spram }: Inference): string[] {
  const { synth, noLutRam = '', dspFlags } = TARGETS[family].yosys;
  const flags = [
    blockRam ? '' : '-nobram',
    lutRam ? '' : noLutRam,
    dspFlags[dsp ? 'on' : 'off'],
    spram ? '-spram' : '',
  ];
  return [`${synth} ${flags.join(' ')}`, ...PRINT];
}

/** A module's name as one word of a script. */
export function scriptName(name: string): string {
  if (!/^[^\s;#"*?[\]]+$/.test(name)) throw new InputError(`there is no module ${quoted(name)}`);
  return `\\${name}`;
}
