// Yosys matches memories to a family's RAM. It is given the memories and the cells around them, and nothing else.
import type { Inference } from '../../../network/ports.ts';
import { TARGETS } from '../../../targets/targets.ts';
import type { RamFlow } from '../../../targets/yosys-flow.ts';
import { MULTIPLEXERS, REGISTERS } from '../../../word/clean/slices.ts';
import { type Design, inputsOf, isLogic, outputsOf } from '../../../word/design.ts';
import { bitsOf, type JsonBit, type JsonCell, type JsonModule } from '../../../word/yosys-json.ts';
import type { Warn } from '../../format.ts';
import { runScript, YosysFiles } from '../yosys/run-script.ts';
import { Excerpt } from './excerpt.ts';
import { CHECK_ROM_INDICES } from './lowering.ts';
import { withFeasibleStyles } from './memory-styles.ts';
import { WIDE_INDEX_MARK } from './rtlil/memories.ts';
import { askedSpramSteps, withSpram } from './spram.ts';
import { keepWrittenData } from './write-first.ts';

/** Slang writes a constant array as a `$bmux`. Yosys takes one for a ROM if it has so many bits of index. */
const LEAST_ROM_INDEX = 3;

const isMemoryCell = ({ type }: JsonCell): boolean => type.startsWith('$mem');

function isRom({ type, connections: { A, S } }: JsonCell): boolean {
  return type === '$bmux' && S.length >= LEAST_ROM_INDEX && A.every((bit) => typeof bit === 'string');
}

/**
 * The cells that a RAM may take in: the multiplexers and flip-flops after its read data, the flip-flops of its read
 * addresses and the multiplexers before its write data. With them goes the logic that tells when its ports can collide.
 */
function cellsAround(memories: readonly JsonCell[], design: Design): Set<JsonCell> {
  const cells = new Set(memories);
  const isMovable = (cell: JsonCell): boolean => REGISTERS.has(cell.type) || MULTIPLEXERS.has(cell.type);
  for (const cell of cells) {
    for (const net of REGISTERS.has(cell.type) ? [] : outputsOf(cell))
      for (const { owner, pin } of design.readersOf(net))
        if (owner && isMovable(owner) && /^[ABD]$/.test(pin)) cells.add(owner);
  }
  const [controls, data] = [new Set<JsonBit>(), new Set<JsonBit>()];
  const readBy = ({ connections }: JsonCell): void => {
    for (const [pin, bits] of Object.entries(connections))
      for (const bit of /^([YQ]|RD_DATA)$/.test(pin) ? [] : bits)
        (/^([ABD]|(WR_)?DATA)$/.test(pin) ? data : controls).add(bit);
  };
  cells.forEach(readBy);
  for (const net of data) {
    const driver = design.driverOf(net);
    if (driver && MULTIPLEXERS.has(driver.type) && cells.size < cells.add(driver).size) readBy(driver);
  }
  const followed = new Set<JsonCell>();
  for (const net of controls) {
    const driver = design.driverOf(net);
    const isPlain =
      driver && isLogic(driver) && !/^\$(mul|div|mod|s?sh|tribuf)/.test(driver.type) && !design.isFixed(driver);
    if (isPlain && followed.size < followed.add(driver).size) for (const input of inputsOf(driver)) controls.add(input);
  }
  for (const { type, connections } of memories) {
    for (const net of connections.RD_ADDR ??
      (type.startsWith('$memrd') ? connections.ADDR : type === '$bmux' ? connections.S : [])) {
      const driver = design.driverOf(net);
      if (driver && REGISTERS.has(driver.type)) cells.add(driver);
    }
  }
  return new Set([...cells, ...followed]);
}

async function ramSteps({ family, blockRam, lutRam }: Inference, workspace: YosysFiles): Promise<string[]> {
  const { ram, library } = TARGETS[family].yosys;
  const { kinds, declarations, maps, blockMap } = ram;
  const edited = async ({ path, edits }: Exclude<typeof blockMap, string>): Promise<string> => {
    const { written } = await runScript([`write_file map ${path}`], new YosysFiles(workspace.limits), () => undefined);
    return edits.reduce((text, [pattern, other]) => text.replace(pattern, other), written.map);
  };
  const own = workspace.add('', typeof blockMap === 'string' ? blockMap : await edited(blockMap));
  return [
    `read_verilog -lib -nowb ${declarations === undefined ? library : workspace.add('', declarations)}`,
    `memory_libmap ${kinds} ${blockRam ? '' : '-no-auto-block'} ${lutRam ? '' : '-no-auto-distributed'}`,
    `techmap ${[own, ...maps].map((map) => `-map ${map}`).join(' ')}`,
  ];
}

function spreadContents({ parameters = {} }: JsonCell, { contents = {} }: RamFlow): void {
  for (const [whole, { name, bits, row }] of Object.entries(contents)) {
    const digits = bitsOf(parameters[whole]).join('');
    Reflect.deleteProperty(parameters, whole);
    for (let at = 0; at * bits < digits.length; at++) {
      const value = row(digits.slice(at * bits, (at + 1) * bits));
      parameters[name + at.toString(16).toUpperCase().padStart(2, '0')] = [...value].reverse().join('');
    }
  }
}

/**
 * Turns a design's memories into RAM, or into flip-flops and tables. Gives whether it had any. `note` hears of each
 * that cannot have the style that it asks for.
 */
export async function matchRam(
  design: Design,
  inference: Inference,
  workspace: YosysFiles,
  warn: Warn,
  note: (cause: string, memory: string) => void,
): Promise<boolean> {
  const all = Object.values(design.cells);
  const memories = all.filter((cell) => isMemoryCell(cell) || isRom(cell));
  if (memories.length === 0) return false;
  const { finishPrimitives, ram } = TARGETS[inference.family].yosys;
  // A primitive without outputs, such as a global reset, may decide the parameters of the others.
  const global = all.filter((cell) => finishPrimitives && !cell.type.startsWith('$') && outputsOf(cell).length === 0);
  const excerpt = new Excerpt(design, cellsAround(memories, design), global);
  const hasWideIndex = memories.some(({ attributes = {} }) => WIDE_INDEX_MARK in attributes);
  const matching = await ramSteps(inference, workspace);
  const script = (choices: string[]): string[] => [
    'opt_dff -keepdc',
    'opt_clean',
    `wreduce -keepdc t:$mem* a:${WIDE_INDEX_MARK} %d`,
    'share t:$memrd*',
    'memory -nomap',
    'opt_clean',
    ...askedSpramSteps(inference, workspace, excerpt.text),
    ...choices,
    ...matching,
    ...(hasWideIndex ? CHECK_ROM_INDICES : []),
    ...keepWrittenData(workspace, design.module),
    'memory_map',
    // Yosys's RAM cells have pins wider than the primitives', which this trims.
    'logger -nowarn Resizing',
    'hierarchy',
    ...(finishPrimitives?.((text) => workspace.add('', text)) ?? []),
    'opt_clean',
  ];
  const match = (spramSteps: string[]): Promise<JsonModule> => {
    const isFirst = spramSteps.length === 0;
    const run = (steps: string[]): Promise<JsonModule> =>
      excerpt.after(script([...steps, ...spramSteps]), workspace, isFirst ? warn : () => undefined);
    return withFeasibleStyles(run, workspace, isFirst ? note : () => undefined);
  };
  const matched = await withSpram(match, inference, workspace, all);
  for (const cell of Object.values(matched.cells ?? {})) spreadContents(cell, ram);
  excerpt.replaceBy(matched);
  delete design.module.memories;
  return true;
}
