import { isOn } from '../../network/ports.ts';
import { resized } from '../../network/words.ts';
import { groupBy, range } from '../../support/arrays.ts';
import { counted, quoted } from '../../support/text.ts';
import { blocksTaken } from '../../targets/blocks.ts';
import { type LineCell, tied } from '../../targets/line-cells.ts';
import { modelOf } from '../../targets/targets.ts';
import { Builder, unsigned } from '../builder.ts';
import type { Way } from '../choices.ts';
import { type Design, Patch } from '../design.ts';
import {
  addRegister,
  type Controls,
  controlsKey,
  type FlipFlop,
  flipFlopsOf,
  mayChange,
  type ControlNet,
} from '../flip-flops.ts';
import type { WordContext, CheckedPatch } from '../pass.ts';
import type { JsonBit, JsonCell } from '../yosys-json.ts';
import { keepsLines, LINE_CELL, stagesOf } from './check-lines.ts';
import { type Pointer, pointerFor } from './pointers.ts';

const SHORTEST_LINE = 5;
/** The first flip-flops after another clock's, or after a few input ports, may be a synchroniser, and stay. */
const SYNCHRONISER = { stages: 2, mostBits: 3 };
/** In LUTs: what a block RAM is worth, and a flip-flop where it has no logic cell of its own. For speed, a block RAM counts so many times. */
const WORTH = { blockRam: 128, flipFlop: 0.25, slowness: 4 };
const NOUNS = { shift: 'shift-register LUT', lutRam: 'RAM made of LUTs', blockRam: 'block RAM' };

/** Each line is cut into `pieces`. A piece is so many `words` of a cell, and then one flip-flop. */
interface Layout extends Way {
  cell: LineCell;
  pieces: number;
  words: number;
  cells: number;
  blocks: number;
  lutSites: number;
  /** It gives the addresses, and tells when all words have been written. Until then, a piece gives its start value. */
  pointer?: Pointer;
}

/** The states of the registers that the source asks to leave as flip-flops, as the vendors spell that, or gives a place. */
function statesThatStay({ module }: Design): Set<JsonBit> {
  const asks = ([name, value]: [string, string | number]): boolean =>
    (/^(iob|loc|bel)$/i.test(name) && isOn(value)) ||
    (/^(shreg_extract|(syn_)?srl_?style|(syn_)?ram_?style)$/i.test(name) &&
      /^(no|false|0+|reg\w*|logic) *$/i.test(String(value)));
  return new Set(
    Object.values(module.netnames ?? {}).flatMap(({ bits, attributes = {} }) =>
      Object.entries(attributes).some(asks) ? bits : [],
    ),
  );
}

/** The rows of flip-flops in which only the next reads each, in groups of one length with the same controls. */
function linesIn({ design, target }: WordContext): FlipFlop[][][] {
  const all = new Map(
    Object.values(design.cells)
      .flatMap((cell) => flipFlopsOf(cell, design))
      .map((one) => [one.state, one]),
  );
  const staying = statesThatStay(design);
  const holdsAnyStart = target.lineCells.some(({ kind }) => kind === 'shift');
  const keyOf = (one: FlipFlop): string => `${controlsKey(one)} ${(one.reset || !holdsAnyStart) && one.start}`;
  const isOpen = (one: FlipFlop): boolean =>
    one.clock.activeHigh &&
    (one.resetValue ?? one.start) === one.start &&
    !staying.has(one.state) &&
    mayChange(one, design);
  const followers = new Map<FlipFlop, FlipFlop>();
  for (const one of all.values()) {
    const before = all.get(one.data);
    if (
      before &&
      design.readersOf(one.data).length === 1 &&
      keyOf(before) === keyOf(one) &&
      isOpen(before) &&
      isOpen(one)
    )
      followers.set(before, one);
  }
  const later = new Set(followers.values());
  const lines = [...followers.keys()]
    .filter((one) => !later.has(one))
    .map((first) => {
      const line = [first];
      for (let one = followers.get(first); one; one = followers.get(one)) line.push(one);
      return line;
    });
  const long = lines.filter(([{ data }, ...rest]) => rest.length + 1 >= SHORTEST_LINE && typeof data === 'number');
  return [...groupBy(long, (line) => `${controlsKey(line[0])} ${line.length}`).values()].map((group) => {
    const synchronises = ([{ data, clock }]: FlipFlop[]): boolean =>
      design.driverOf(data)
        ? (all.get(data) ?? { clock }).clock.net !== clock.net
        : group.length <= SYNCHRONISER.mostBits;
    return group.some(synchronises) ? group.map((line) => line.slice(SYNCHRONISER.stages)) : group;
  });
}

/** Without a device, a design is taken to be for the family's smallest that has block RAM. */
function spareBlocks({ design, target, inference }: WordContext): number {
  const counts = target.devices.filter(({ name, blockRams }) =>
    inference.device ? name === inference.device : blockRams > 0,
  );
  return (
    Math.min(...counts.map(({ blockRams }) => blockRams)) -
    blocksTaken(Object.values(design.cells), design.family, 'blockRams')
  );
}

function layoutOf(lines: FlipFlop[][], cell: LineCell, context: WordContext, worth: number): Layout[] {
  const { design, inference } = context;
  const [{ length, 0: first }] = lines;
  const { kind, depth, width, levels } = cell;
  const isUniform = lines.every((line) => line.every(({ start }) => start === line[0].start));
  const needsPointer = kind !== 'shift' || first.reset !== undefined;
  const pieces = Math.ceil(length / (depth + 1));
  const words = Math.floor(length / pieces) - 1;
  if (!(kind === 'blockRam' ? inference.blockRam : inference.lutRam) || (needsPointer && !isUniform) || words < 3)
    return [];
  const cells = Math.ceil((lines.length * pieces) / width);
  const primitive = cell.instance({ clock: '0', enable: '0', write: [], read: [], data: [], output: [], stages: [] });
  const blocks = cells * blocksTaken([primitive], design.family, 'blockRams');
  const pointer = needsPointer ? pointerFor(words, kind === 'shift' ? Infinity : Math.log2(depth)) : undefined;
  if ((needsPointer && !pointer) || (blocks > 0 && blocks > spareBlocks(context))) return [];
  const lutSites = cells * (modelOf(primitive, design.family)?.lutSites ?? 0);
  const luts =
    lutSites +
    (blocks > 0 ? cells * WORTH.blockRam : 0) +
    lines.length * (length - pieces * words) * worth +
    (pointer
      ? pointer.width * (0.7 + worth) + 2 + (first.reset?.asynchronous ? lines.length * pieces * (1 - worth) : 0)
      : 0);
  return [{ cell, pieces, words, cells, blocks, lutSites, pointer, luts, path: levels }];
}

/** Adds a pointer, and the flip-flop that says that it has come round. */
function addPointer(
  build: Builder,
  design: Design,
  name: string,
  controls: Controls,
  { width, taps, jump }: Pointer,
): Record<'at' | 'next', JsonBit[]> & { isFull: JsonBit } {
  const [isFull, ...at] = design.newNets(1 + width);
  const hasValue = (bits: JsonBit[], value: number): JsonBit =>
    build.all(bits.map((bit, own) => ((value >> own) & 1 ? bit : build.not(bit))));
  const keeps = jump === undefined ? '1' : build.not(hasValue(at.slice(0, -1), jump));
  const next = [taps.reduce<JsonBit>((parity, tap) => build.xor(parity, at[tap]), keeps), ...at.slice(0, -1)];
  const cleared = (data: JsonBit): { data: JsonBit; start: boolean } => ({ data, start: false });
  addRegister(build, design, `${name}_pointer`, controls, at, next.map(cleared));
  addRegister(
    build,
    design,
    `${name}_full`,
    controls,
    [isFull],
    [cleared(build.or(isFull, hasValue(at, 2 ** (width - 1))))],
  );
  return { at, next, isFull };
}

function patchFor(
  whole: FlipFlop[][],
  { cell, pieces, words, cells, pointer }: Layout,
  name: string,
  design: Design,
): Patch {
  const lines = whole.map((line) => line.slice(line.length - pieces * (words + 1)));
  const [[controls]] = lines;
  const build = new Builder(new Patch(design), controls.cell);
  const isActive = (pin: ControlNet | undefined, otherwise: JsonBit): JsonBit =>
    !pin ? otherwise : pin.activeHigh ? pin.net : build.not(pin.net);
  const enable = isActive(controls.enable, '1');
  const { at = [], next = [], isFull = '1' } = pointer ? addPointer(build, design, name, controls, pointer) : {};
  const lanes = lines.flatMap((line) =>
    range(pieces).map((piece) => ({ piece, own: line.slice(piece * (words + 1), (piece + 1) * (words + 1)) })),
  );
  const states = design.newNets(lanes.length);
  const inputs = lanes.map(({ piece, own }, lane) => (piece === 0 ? own[0].data : states[lane - 1]));
  const outputs = range(cells).flatMap((index) => {
    const stages = lanes[index * cell.width].own.slice(0, cell.kind === 'shift' ? -1 : 0);
    const parameters = { KIND: cell.kind, STAGES: stages.reduce((text, { start }) => `${Number(start)}${text}`, '') };
    const D = inputs.slice(index * cell.width, (index + 1) * cell.width);
    const [WRITE, READ] = cell.kind === 'shift' ? [[], []] : [[...at], [...(cell.kind === 'blockRam' ? next : at)]];
    const connections = { CLK: [controls.clock.net], EN: [enable], WRITE, READ, D };
    return build.patch.add(controls.cell, { type: LINE_CELL, parameters, connections }, D.length);
  });
  // A flip-flop's synchronous reset holds it at its start value for nothing, unless it has an asynchronous one.
  const { reset } = controls;
  const isMasked = reset?.asynchronous === true;
  const clears = isMasked
    ? '0'
    : build.or(build.not(isFull), build.and(isActive(reset, '0'), reset?.needsEnable ? enable : '1'));
  const own =
    isMasked || !pointer
      ? controls
      : { ...controls, reset: { net: clears, activeHigh: true, asynchronous: false, needsEnable: false } };
  const contents = lanes.map(
    (
      {
        own: {
          [words]: { start },
        },
      },
      lane,
    ) => {
      return {
        data: isMasked ? build.mux(isFull, outputs[lane], start ? '1' : '0') : outputs[lane],
        start,
        resetValue: start,
      };
    },
  );
  addRegister(build, design, `${name}_read`, own, states, contents);
  const others = new Map<JsonBit, JsonBit | undefined>(lines.flat().map(({ state }) => [state, undefined]));
  lines.forEach((line, index) => others.set(line[line.length - 1].state, states[(index + 1) * pieces - 1]));
  for (const register of new Set([...others.keys()].map((state) => design.driverOf(state) as JsonCell)))
    build.replaceSome(register, others);
  return build.patch;
}

/** Puts the family's own cells in the place of those that stand for them. What they do is trusted. */
function primitivesFor(cell: LineCell, design: Design): Patch {
  const patch = new Patch(design);
  for (const line of Object.values(design.cells).filter(({ type }) => type === LINE_CELL)) {
    const { CLK, EN, WRITE, READ, D, Y } = line.connections;
    const [write, read] = [WRITE, READ].map((bits) => resized(unsigned(bits), Math.log2(cell.depth)));
    const spare = cell.width - D.length;
    const pins = {
      clock: CLK[0],
      enable: EN[0],
      write,
      read,
      data: [...D, ...tied('0', spare)],
      output: [...Y, ...design.newNets(spare)],
    };
    const { type, parameters, inputs, outputs } = cell.instance({ ...pins, stages: stagesOf(line) });
    const directions = (own: object, direction: string): string[][] => Object.keys(own).map((pin) => [pin, direction]);
    patch.removed.push(line);
    patch.put(line, {
      type,
      parameters,
      attributes: { src: line.attributes?.src ?? '' },
      port_directions: Object.fromEntries([...directions(inputs, 'input'), ...directions(outputs, 'output')]),
      connections: { ...inputs, ...outputs },
    });
  }
  return patch;
}

/** Where flip-flops take no logic cells, the area model would never give up any. There the size alone decides. */
function bestOf(ways: (Way | Layout)[], { chooser, target }: WordContext): Way | Layout {
  if (target.fabric.hasLogicCells) return chooser.choose(ways);
  const costOf = (way: Way | Layout): number =>
    way.luts * ('blocks' in way && way.blocks > 0 && chooser.wantsSpeed ? WORTH.slowness : 1);
  return ways.reduce((best, way) => (costOf(way) < costOf(best) ? way : best));
}

/** Puts long shift registers into shift-register LUTs, or into RAM as rings, the largest first. */
export function* buildShiftRegisters(context: WordContext): Iterable<CheckedPatch> {
  const { design, target } = context;
  const worth = target.fabric.hasLogicCells ? 1 : WORTH.flipFlop;
  for (const found of linesIn(context).sort((a, b) => b.length * b[0].length - a.length * a[0].length)) {
    const layouts = target.lineCells.flatMap((cell) => layoutOf(found, cell, context, worth));
    const flipFlops = found.length * found[0].length;
    const layout = layouts.length > 0 && bestOf([{ luts: flipFlops * worth, path: 0 }, ...layouts], context);
    if (!layout || !('cell' in layout)) continue;
    // Earlier patches have cut up the cells, and merged the ends of their lines.
    const cells = new Set(found.flat().map(({ state }) => design.driverOf(state)));
    const now = new Map([...cells].flatMap((cell) => flipFlopsOf(cell, design)).map((one) => [one.state, one]));
    const lines = found.map((line) => line.map(({ state }) => now.get(state) as FlipFlop));
    const name = (design.wireNameOf(lines[0][1].state) ?? 'line').replace(/\[\d+\]$/, '');
    const patch = patchFor(lines, layout, name, design);
    const { cell, pieces, words, blocks, pointer } = layout;
    const cellsText = counted(layout.cells, NOUNS[cell.kind], cell.kind === 'lutRam' ? 'RAMs made of LUTs' : undefined);
    const sentence = `The shift register ${quoted(name)}, of ${counted(lines.length, 'bit')} by ${lines[0].length} stages, is kept in ${cellsText}.`;
    const luts = (pointer?.width ?? 0) + layout.lutSites;
    const saved = {
      flipFlops: lines.length * pieces * words - (pointer ? pointer.width + 1 : 0),
      luts: -luts,
      blockRams: -Math.ceil(blocks),
    };
    patch.report(lines[0][0].cell, 'storage', sentence, saved);
    yield [patch, () => keepsLines(patch, design)];
    design.apply(primitivesFor(cell, design));
  }
}
