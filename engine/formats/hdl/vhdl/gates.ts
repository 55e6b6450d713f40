// What each of GHDL's combinational gates means, as its `netlists-gates.ads` defines them.
import { type Bits, filled, type ModuleWriter } from './module-writer.ts';

/** Gives the bits of a gate's output from those of its inputs, its output's width and its parameters. */
type Meaning = (inputs: Bits[], width: number, parameters: number[], writer: ModuleWriter) => Bits;

const wordBits = (word: number): string[] => [...word.toString(2).padStart(32, '0')].reverse();
/** The second word marks the bits that are z or x. */
const logicBits = (word: number, unknown: number): string[] =>
  wordBits(word).map((bit, at) => ((unknown >>> at) & 1 ? 'zx'[Number(bit)] : bit));
const resized = (bits: Bits, width: number, padding = '0'): Bits =>
  bits.slice(0, width).concat(filled(Math.max(0, width - bits.length), padding));
const number = (value: number): Bits => [...value.toString(2)].reverse();

const concatenation: Meaning = (inputs) => inputs.toReversed().flat();
const unsigned: Meaning = ([a], width) => resized(a, width);
const signed: Meaning = ([a], width) => resized(a, width, a.at(-1));

/** The gates that only pass bits on, and so need no cell. */
export const WIRING: Record<string, Meaning | undefined> = {
  $const_UB32: (_, width, [word]) => resized(wordBits(word), width),
  $const_SB32: (_, width, [word]) => resized(wordBits(word), width, String(word >>> 31)),
  $const_UL32: (_, width, [word, unknown]) => resized(logicBits(word, unknown), width),
  $const_bit: (_, width, words) => resized(words.flatMap(wordBits), width),
  $const_log: (_, width, words) =>
    resized(
      words.flatMap((word, at) => (at % 2 === 0 ? logicBits(word, words[at + 1]) : [])),
      width,
    ),
  $const_0: (_, width) => filled(width, '0'),
  $const_1: (_, width) => filled(width, '1'),
  $const_X: (_, width) => filled(width, 'x'),
  $const_Z: (_, width) => filled(width, 'z'),
  $extract: ([a], width, [offset]) => a.slice(offset, offset + width),
  $concat2: concatenation,
  $concat3: concatenation,
  $concat4: concatenation,
  $concatn: concatenation,
  $utrunc: unsigned,
  $strunc: unsigned,
  $uextend: unsigned,
  $sextend: signed,
};

const operator =
  (type: string, isSigned = false): Meaning =>
  ([a, b], width, _, writer) =>
    writer.operator(type, width, isSigned, a, b);

const inverted =
  (type: string): Meaning =>
  ([a, b], width, _, writer) =>
    writer.operator('$not', width, false, writer.operator(type, width, false, a, b));

const extreme =
  (comparison: string, isSigned: boolean): Meaning =>
  ([a, b], _width, _, writer) =>
    writer.mux(writer.operator(comparison, 1, isSigned, a, b), b, a);

/** Each bit of the amount turns the word by its own weight. */
const rotation =
  (direction: 1 | -1): Meaning =>
  ([a, amount], width, _, writer) =>
    amount.reduce((word, bit, place) => {
      const step = (width + direction * Number(2n ** BigInt(place) % BigInt(width))) % width;
      return step === 0 ? word : writer.mux([bit], word, [...word.slice(step), ...word.slice(0, step)]);
    }, a);

/** Picks one of as many words as the index can count. */
function selected(words: Bits[], index: Bits, writer: ModuleWriter): Bits {
  if (index.length === 0) return words[0];
  const pairs = words.flatMap((word, at) => (at % 2 === 0 ? [writer.mux([index[0]], word, words[at + 1])] : []));
  return selected(pairs, index.slice(1), writer);
}

const insertion: Meaning = ([word, value, index, enable], width, [offset], writer) => {
  const placed = (bits: Bits): Bits => writer.operator('$shl', width, false, [...filled(offset, '0'), ...bits], index);
  const [mask, moved] = [placed(filled(value.length, enable?.[0] ?? '1')), placed(value)];
  return word.flatMap((bit, at) => writer.mux([mask[at]], [bit], [moved[at]]));
};

const SAME_NAMES = ['and', 'or', 'xor', 'xnor', 'not', 'neg', 'add', 'sub', 'eq', 'ne'];
const EITHER_SIGN = ['mul', 'div', 'lt', 'le', 'gt', 'ge'];

export const LOGIC: Record<string, Meaning | undefined> = {
  ...Object.fromEntries([
    ...SAME_NAMES.map((name) => [`$${name}`, operator(`$${name}`)]),
    ...EITHER_SIGN.flatMap((name) => [
      [`$u${name}`, operator(`$${name}`)],
      [`$s${name}`, operator(`$${name}`, true)],
    ]),
    ...['and', 'or', 'xor'].map((name) => [`$red_${name}`, operator(`$reduce_${name}`)]),
  ]),
  $nand: inverted('$and'),
  $nor: inverted('$or'),
  $umod: operator('$mod'),
  $srem: operator('$mod', true),
  $smod: operator('$modfloor', true),
  $umin: extreme('$lt', false),
  $smin: extreme('$lt', true),
  $umax: extreme('$gt', false),
  $smax: extreme('$gt', true),
  $abs: ([a], width, _, writer) => writer.mux(a.slice(-1), a, writer.operator('$neg', width, true, a)),
  $lsl: operator('$shl'),
  $lsr: operator('$shr'),
  $asr: operator('$sshr', true),
  $rol: rotation(-1),
  $ror: rotation(1),
  $mux2: ([select, a, b], _width, _, writer) => writer.mux(select, a, b),
  $mux4: ([select, ...words], _width, _, writer) => selected(words, select, writer),
  $bmux: ([all, index], width, _, writer) =>
    selected(
      Array.from({ length: 2 ** index.length }, (_, at) =>
        resized(all.slice(at * width, (at + 1) * width), width, 'x'),
      ),
      index,
      writer,
    ),
  $pmux: ([S, A, ...words], width, _, writer) => {
    const Y = writer.wire(width);
    writer.cell('$pmux', { WIDTH: width, S_WIDTH: S.length }, { A, B: words.flat(), S, Y });
    return Y;
  },
  $tri: ([enable, value], width, _, writer) => writer.mux(enable, filled(width, 'z'), value),
  $memidx: ([index], width, [step], writer) => writer.operator('$mul', width, false, index, number(step)),
  $addidx: operator('$add'),
  $dyn_extract: ([all, index], width, [offset], writer) =>
    writer.operator('$shiftx', width, false, all.slice(offset), index),
  $dyn_insert: insertion,
  $dyn_insert_en: insertion,
};
