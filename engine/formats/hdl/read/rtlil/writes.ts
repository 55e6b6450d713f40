// A write to a word that an array lacks does nothing. Yosys keeps only as many bits of the index as the words need, and
// forgets its sign, so the write would land on another word.
import { InputError } from '../../../../support/errors.ts';
import { quoted } from '../../../../support/text.ts';
import { Tokens } from '../source/tokens.ts';
import { bracketsAfter, dimensionsOf } from './array-text.ts';
import { memoryId } from './memories.ts';
import type { Review } from './review.ts';
import { constantBits, sourceName, type Statement } from './rtlil.ts';
import { type RtlilBit, isConstant, joined, LOW, operandsOf, setPin, RtlilSignals, typeOf, wireOf } from './signals.ts';

const NUMBER_BITS = 33;

const bitsOfNumber = (value: number): RtlilBit[] =>
  [...BigInt.asUintN(NUMBER_BITS, BigInt(value)).toString(2).padStart(NUMBER_BITS, '0')]
    .reverse()
    .map((digit) => `1'${digit}`);

export function guardWrites(module: Statement, review: Review): void {
  const isArray = ({ text }: Statement): boolean => text.startsWith('memory ') || /^wire .* ?\$mem2reg_wr\$/.test(text);
  if (!module.body.some(isArray)) return;
  const guards = new Guards(module, review);
  const memories = module.body.filter(({ keyword }) => keyword === 'memory');
  for (const statement of module.body) {
    if (statement.keyword === 'process') guards.guardProcess(statement, memories);
    if (!statement.text.startsWith('cell $memwr')) continue;
    const memory = memories.find((one) => memoryId(one) === statement.valueOf('MEMID'));
    if (memory) guards.guardCell(statement, memory);
  }
  for (const memory of guards.written) if (memory.option('offset', 0) < 0) guards.startAtZero(memory);
  guards.finish();
}

/** A write: the array's name, and its place in the source. */
interface Write {
  array: string;
  source: string;
}

class Guards extends RtlilSignals {
  readonly written = new Set<Statement>();
  private readonly review: Review;
  /** By the signal of their result. */
  private readonly cells: Map<string, Statement>;

  constructor(module: Statement, review: Review) {
    super(module);
    this.review = review;
    this.cells = new Map(
      module.body.filter(({ keyword }) => keyword === 'cell').map((cell) => [cell.valueOf('Y'), cell]),
    );
  }

  /** Slang writes a memory with a cell, which has no place, though the logic of its enable has. */
  guardCell(cell: Statement, memory: Statement): void {
    const source = this.cells.get(cell.valueOf('EN'))?.source ?? '';
    const enable = this.guarded(cell.valueOf('EN'), this.inMemory(this.pin(cell, 'ADDR'), memory, source));
    setPin(cell, 'EN', enable);
  }

  /** Yosys's own reader writes a memory in a process's last lines, and an array of registers with a `switch`. */
  guardProcess(process: Statement, memories: readonly Statement[]): void {
    const lines = process.descendants();
    const addresses = new Map<string, string>();
    const decoded = new Map<string, Write[]>();
    for (const line of lines.filter(({ text }) => /^assign \$\d+\$mem(wr|2reg_wr)\$\S+_ADDR\[/.test(text))) {
      const [target, value] = operandsOf(line);
      if (/^\d+'x+$/.test(value)) continue;
      addresses.set(target, value);
      const [, wire, array] = /^\$\d+(\$mem2reg_wr\$(\S+)\$[^$]+\$\d+_ADDR)/.exec(target) ?? [];
      if (wire)
        decoded.set(value, [...(decoded.get(value) ?? []), { array, source: this.wires.get(wire)?.source ?? '' }]);
    }
    for (const line of lines) {
      if (line.keyword === 'memwr') {
        const [name, address, data, enable, priority] = operandsOf(line);
        let index = address;
        while (addresses.has(index)) index = addresses.get(index) ?? '';
        const memory = memories.find((one) => one.name === name);
        const conditions = memory ? this.inMemory(this.bits(index), memory, line.source) : [];
        line.text = ['memwr', name, address, data, this.guarded(enable, conditions), priority].join(' ');
      }
      const signal = line.keyword === 'switch' ? operandsOf(line)[0] : '';
      const write = decoded.get(signal)?.find(({ source }) => source === line.source);
      if (write) this.guardSwitch(line, this.bits(signal), write);
    }
  }

  /** Yosys's matching of RAM takes every address as unsigned. */
  startAtZero(memory: Statement): void {
    const [first, width] = [memory.option('offset', 0), Math.max(1, Math.ceil(Math.log2(memory.option('size', 1))))];
    const moved = (address: string): string => {
      const bits = this.bits(address);
      const value = bits.every(isConstant)
        ? (parseInt(constantBits(address) ?? '', 2) << (32 - bits.length)) >> (32 - bits.length)
        : NaN;
      return joined(
        Number.isNaN(value)
          ? this.operate('$sub', width, [bits, bitsOfNumber(first)], true)
          : bitsOfNumber(value - first).slice(0, 32),
      );
    };
    memory.text = memory.text.replace(/ offset \S+/, '');
    for (const line of this.module.descendants()) {
      if (line.text.startsWith(`memwr ${memory.name} `)) {
        const [name, address, ...others] = operandsOf(line);
        line.text = ['memwr', name, moved(address), ...others].join(' ');
      }
      if (!line.text.startsWith('cell $mem') || line.valueOf('MEMID') !== memoryId(memory)) continue;
      setPin(line, 'ADDR', moved(line.valueOf('ADDR')));
      const abits = line.setting('ABITS');
      if (abits) abits.text = `parameter \\ABITS ${this.pin(line, 'ADDR').length}`;
    }
  }

  private guarded(enable: string, conditions: readonly RtlilBit[]): string {
    if (conditions.length === 0) return enable;
    const bits = this.bits(enable);
    return joined(
      this.mux(
        this.test('$reduce_and', [...conditions]),
        bits,
        bits.map(() => LOW),
      ),
    );
  }

  private guardSwitch(choice: Statement, kept: RtlilBit[], write: Write): void {
    const index = this.wholeIndex(kept, write);
    const conditions = [
      ...this.fitsIn(index, kept.length, this.isSigned(index, write)),
      ...this.inDimensions(index, write),
    ];
    if (conditions.length === 0) return;
    choice.text = `switch ${joined([...kept, this.test('$reduce_and', conditions)])}`;
    for (const item of choice.body.filter(({ text }) => text !== 'case'))
      item.text = `case ${kept.length + 1}'1${constantBits(operandsOf(item)[0])}`;
  }

  /** The conditions under which an index names a word of a memory. */
  private inMemory(index: RtlilBit[], memory: Statement, source: string): RtlilBit[] {
    const [first, size] = [memory.option('offset', 0), memory.option('size', 1)];
    this.written.add(memory);
    const write = { array: memory.name, source };
    const isSigned = this.isSigned(index, write) ?? first < 0;
    const inner = this.inDimensions(index, write);
    // A write between the last word and the next power of two finds no word, and so needs no logic.
    if (first === 0) return [...this.fitsIn(index, Math.ceil(Math.log2(size)), isSigned), ...inner];
    if (first < 0 && 2 ** index.length < size) throw this.lostBounds(write);
    const value = isSigned ? index : [...index, LOW];
    const compare = (type: string, bound: number): RtlilBit =>
      this.operate(type, 1, [value, bitsOfNumber(bound)], true)[0];
    return [compare('$ge', first), compare('$lt', first + size), ...inner];
  }

  private fitsIn(index: readonly RtlilBit[], width: number, isSigned: boolean | undefined): RtlilBit[] {
    const above = index.slice(isSigned ? Math.min(width, index.length - 1) : width).filter((bit) => bit !== LOW);
    return above.length === 0 ? [] : [this.test('$logic_not', above)];
  }

  /**
   * Yosys's own reader makes `i * M * N + j * N + k` of `[i][j][k]`, and works out the terms that are constant. Each term
   * has to be below the factor of the one before it.
   */
  private inDimensions(index: readonly RtlilBit[], write: Write): RtlilBit[] {
    const isSum = (cell: Statement | undefined): cell is Statement => cell !== undefined && typeOf(cell) === '$add';
    let sum = this.cells.get(wireOf(index[0]));
    if (this.review.isSlang || !isSum(sum)) return [];
    const sizes = this.sizesOf(write.array);
    const conditions: RtlilBit[] = [];
    for (let level = sizes.length - 1; level > 0 && isSum(sum); level--) {
      const [before, term]: [Statement | undefined, RtlilBit[]] = [
        this.cells.get(sum.valueOf('A')),
        this.pin(sum, 'B'),
      ];
      const product = isSum(before) ? this.cells.get(before.valueOf('B')) : before;
      const factor =
        product && typeOf(product) === '$mul' ? parseInt(constantBits(product.valueOf('B')) ?? '', 2) : NaN;
      const bound = factor || sizes.slice(level).reduce((count, size) => count * size);
      if (Number.isNaN(bound) && !term.every(isConstant)) throw this.lostBounds(write);
      const width = Math.ceil(Math.log2(bound));
      if (!Number.isNaN(bound)) conditions.push(...this.fitsIn(term, width, this.isSigned(term, write, level)));
      if (bound < 2 ** Math.min(width, term.length))
        conditions.push(this.test('$lt', term.slice(0, width), bitsOfNumber(bound)));
      sum = before;
    }
    return conditions;
  }

  private sizesOf(array: string): number[] {
    const words = this.module.body.filter(
      ({ text, name }) => text.includes(array) && (name === array || name.startsWith(`${array}[`)),
    );
    const count = words[0]?.option('size', words.length) ?? 0;
    return dimensionsOf(bracketsAfter(array, words[0]?.source ?? '', this.review), count, this.module);
  }

  /** The wire whose lowest bits these are. */
  private wireAbove(bits: readonly RtlilBit[]): RtlilBit[] | undefined {
    const whole = isConstant(bits[0]) ? [] : this.bits(wireOf(bits[0]));
    return bits.every((bit, at) => bit === whole[at]) ? whole : undefined;
  }

  /** The operator in a write's own text whose result some bits are. */
  private operatorOf(bits: readonly RtlilBit[], source: string): Statement | undefined {
    const cell = this.cells.get(wireOf(bits[0]));
    return cell?.source && this.review.offsetOf(cell.source) >= this.review.offsetOf(source) ? cell : undefined;
  }

  /** For an array of registers, the reader has cut the index short already. What it was cut from may still be there. */
  private wholeIndex(kept: RtlilBit[], write: Write): RtlilBit[] {
    const [text = []] = bracketsAfter(write.array, write.source, this.review);
    const whole = this.wireAbove(kept);
    if (whole && this.operatorOf(kept, write.source)) return whole;
    const declared = this.wires.get(`\\${text.join('')}`);
    const [, left, right = left] = /^\w+\[(\d+)(?::(\d+))?\]$/.exec(text.join('')) ?? [];
    const width = declared?.option('width', 1) ?? Math.abs(Number(left) - Number(right)) + 1;
    if (width <= kept.length) return kept;
    if (whole && declared && wireOf(kept[0]).replace(/^\$\d+|\[\d+:\d+\](\$\d+)?$/g, '') === declared.name)
      return whole;
    if (kept.every(isConstant)) return kept;
    throw this.lostBounds(write);
  }

  /** Undefined where the text does not tell. */
  private isSigned(index: readonly RtlilBit[], { array, source }: Write, level = 0): boolean | undefined {
    if (index.length >= 32 || source === '' || index.every(isConstant)) return undefined;
    const text = bracketsAfter(array, source, this.review)[level] ?? [];
    if (text.length === 1) {
      const declared = this.wires.get(`\\${text[0]}`);
      return this.review.isSlang
        ? this.review.isDeclaredSigned(text[0], this.module)
        : declared?.text.includes(' signed ');
    }
    const operator = this.operatorOf(index, source);
    const isCast = /^\$(un)?signed$/.test(text[0]) && new Tokens(text.join(' ')).after(1) === text.length;
    if (isCast) return text[0] === '$signed';
    return operator && /^\$(add|sub|neg|mul|not|and|or|xor|s?sh[lr])$/.test(typeOf(operator))
      ? operator.valueOf('A_SIGNED') !== '0'
      : undefined;
  }

  private lostBounds({ array, source }: Write): InputError {
    const cause = `it cannot be told whether this index stays within the array ${quoted(sourceName(array))}`;
    return new InputError(`${cause}; give each index a wire of its own`, this.review.placeOf(source));
  }
}
