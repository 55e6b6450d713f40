import { InputError } from '../../support/errors.ts';
import type { ReadContext, SourceFile, Warn } from '../format.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { Lines, uncommented } from '../lines.ts';
import { stemOf } from '../source.ts';
import { counted, quoted } from '../../support/text.ts';
import { columnNames } from './column-names.ts';
import { FREE, ONE, type Rows, SILENT, ZERO } from './rows.ts';

const PLA_TYPES = ['f', 'fd', 'fr', 'fdr', 'r', 'dr', 'esop'] as const;
const MULTIPLE_VALUED = ['.mv', '.symbolic', '.symbolic-output', '.kiss', '.label', '.s', '.r'];

export interface PlaRows extends Rows {
  type: (typeof PLA_TYPES)[number];
}

export function parsePla([file]: readonly SourceFile[], { warn }: ReadContext): PlaRows {
  return new PlaParser(file.text, warn).parse(stemOf(file.name));
}

const BLANK = 4;
const COMMENT = 5;
/** `3` and `4` are other spellings of `~` and `1` that only outputs may use. */
const THREE = 6;
const FOUR = 7;
const INVALID = 8;

function symbolTable(): Uint8Array {
  const symbols = new Uint8Array(128).fill(INVALID);
  const spellings = {
    [ZERO]: '0',
    [ONE]: '1',
    [FREE]: '-2xX',
    [SILENT]: '~',
    [BLANK]: ' \t\f|',
    [COMMENT]: '#',
    [THREE]: '3',
    [FOUR]: '4',
  };
  for (const [symbol, letters] of Object.entries(spellings)) {
    for (const letter of letters) symbols[letter.charCodeAt(0)] = Number(symbol);
  }
  return symbols;
}

interface Side {
  count?: number;
  names: string[];
  namesLine?: number;
}

class PlaParser {
  private readonly text: string;
  private readonly warn: Warn;
  private readonly symbols = symbolTable();
  private readonly cells: Uint8Array;
  private readonly lines: number[] = [];
  private readonly inputs: Side = { names: [] };
  private readonly outputs: Side = { names: [] };
  private readonly skipped = new Set<string>();
  private type: PlaRows['type'] | undefined;
  /** The list of names that the next line may go on with. */
  private naming: Side | undefined;
  private filled = 0;
  private column = 0;
  private line = 0;
  private endLine: number | undefined;
  /** What `.p` says. */
  private promised: { rows: number; line: number } | undefined;
  private firstThree: number | undefined;

  constructor(text: string, warn: Warn) {
    this.text = text;
    this.warn = warn;
    this.cells = new Uint8Array(text.length);
  }

  parse(name: string): PlaRows {
    const { text, inputs, outputs, lines } = this;
    const source = new Lines(text);
    for (let raw = source.next(); raw !== undefined; raw = source.next()) {
      this.line = source.number;
      const content = raw.trim();
      if (content === '') continue;
      if (content[0] === '#') this.comment(content);
      else if (this.endLine !== undefined) {
        if (!/^(\.i\s|[01-]+[\s|]+[01~-]+$)/.test(content)) continue;
        this.warn(`the PLA ended on line ${this.endLine}, so the rest of the file was not read`, { line: this.line });
        break;
      } else if (content[0] === '.') this.directive(content);
      else if (this.naming) this.addNames(this.naming, wordsOf(content));
      else if (inputs.count !== undefined || outputs.count !== undefined) this.matrixLine(content);
      else if (/^[01-]+[\s|]+[01~-]+$/.test(content)) throw this.error('a row comes before .i and .o');
    }
    if (inputs.count === undefined || outputs.count === undefined) {
      throw new InputError('a PLA needs .i and .o lines, with its numbers of inputs and outputs', { line: 1 });
    }
    if (this.column > 0) throw this.misfit();
    const { promised } = this;
    if (promised && lines.length < promised.rows && this.endLine === undefined) {
      const found = `the file ends after ${lines.length}, with no .e`;
      this.warn(`.p announces ${counted(promised.rows, 'row')}, but ${found}: it may be cut short`, promised);
    }
    const type = this.type ?? 'fd';
    if (this.firstThree !== undefined && type.includes('r')) {
      this.warn("'3' was read as '~', as Espresso's manual has it; the program reads it as '0'", {
        line: this.firstThree,
      });
    }
    const names = columnNames(
      [...this.namesOf(inputs, '.ilb'), ...this.namesOf(outputs, '.ob')],
      inputs.count,
      this.warn,
    );
    return { name, ...names, type, count: lines.length, cells: this.cells.subarray(0, this.filled), lines };
  }

  private comment(content: string): void {
    if (!/^#\.phase\s[\s1]*0/.test(content)) return;
    this.warn('#.phase marks outputs that Espresso complemented; they were read as listed', { line: this.line });
  }

  private directive(content: string): void {
    const [word, ...operands] = wordsOf(content);
    const keyword = word.toLowerCase();
    if (this.column > 0) throw this.misfit();
    this.naming = undefined;
    if (keyword === '.i') this.setCount(this.inputs, keyword, operands);
    else if (keyword === '.o') this.setCount(this.outputs, keyword, operands);
    else if (keyword === '.ilb') this.addNames(this.inputs, operands);
    else if (keyword === '.ob' || keyword === '.olb') this.addNames(this.outputs, operands);
    else if (keyword === '.type') this.setType(operands.join(' '));
    else if (keyword === '.p') this.promised = { rows: Number(operands[0]), line: this.line };
    else if (keyword === '.e' || keyword === '.end') this.endLine = this.line;
    else if (MULTIPLE_VALUED.includes(keyword)) {
      throw this.error(
        `${keyword} belongs to multiple-valued and symbolic PLAs, which are not read; encode it in binary`,
      );
    } else if (keyword.startsWith('.type')) throw this.error(`${quoted(word)} needs a blank after .type`);
    else if (!['.phase', '.pair', '.model'].includes(keyword) && !this.skipped.has(keyword)) {
      this.skipped.add(keyword);
      this.warn(`the unknown keyword ${quoted(word)} was skipped`, { line: this.line });
    }
  }

  private setCount(side: Side, keyword: string, operands: string[]): void {
    if (operands.length !== 1 || !/^\d+$/.test(operands[0])) throw this.error(`${keyword} takes one whole number`);
    const count = Number(operands[0]);
    checkLimit(count, LIMITS.ports, keyword === '.i' ? 'inputs' : 'outputs', { line: this.line });
    if (side.count !== undefined && side.count !== count) throw this.error(`${keyword} was ${side.count} before`);
    if (count === 0 && side === this.outputs) throw this.error('a PLA needs at least one output');
    side.count = count;
  }

  private setType(word: string): void {
    const type = PLA_TYPES.find((known) => known === word.toLowerCase());
    if (!type) throw this.error(`unknown .type ${quoted(word)}; the types are ${PLA_TYPES.join(', ')}`);
    if (this.type !== undefined && this.type !== type) throw this.error(`.type was ${this.type} before`);
    this.type = type;
  }

  private addNames(side: Side, words: string[]): void {
    // A row is never the rest of a list that is too short.
    if (this.naming && words.every((word) => /^[0-4|~-]+$/.test(word))) throw this.wrongNames(side, 'the list');
    side.namesLine ??= this.line;
    for (const word of words) if (word !== '\\') side.names.push(word);
    this.naming = side.names.length < (side.count ?? 0) ? side : undefined;
  }

  private namesOf(side: Side, keyword: string): (string | undefined)[] {
    if (side.namesLine === undefined) return new Array<undefined>(side.count ?? 0).fill(undefined);
    if (side.names.length !== side.count) throw this.wrongNames(side, keyword);
    return side.names;
  }

  private wrongNames(side: Side, list: string): InputError {
    const ports = counted(side.count ?? 0, side === this.inputs ? 'input' : 'output');
    return new InputError(`${list} has ${counted(side.names.length, 'name')} for ${ports}`, { line: side.namesLine });
  }

  private matrixLine(content: string): void {
    const { cells, symbols } = this;
    const inputCount = this.inputs.count;
    if (inputCount === undefined || this.outputs.count === undefined) throw this.error('a row comes before .i and .o');
    const width = inputCount + this.outputs.count;
    let { filled, column } = this;
    const wrapped = column > 0;
    for (let at = 0; at < content.length; at++) {
      const code = content.charCodeAt(at);
      let symbol = code < symbols.length ? symbols[code] : INVALID;
      if (symbol > FREE) {
        if (symbol === BLANK) continue;
        if (symbol === COMMENT) break;
        if (symbol === INVALID || column < inputCount) {
          const allowed = column < inputCount ? 'an input is 0, 1 or -' : 'an output is 0, 1, - or ~';
          throw this.error(`unexpected ${quoted(content[at])} in a row: ${allowed}`);
        }
        if (symbol === THREE) this.firstThree ??= this.line;
        symbol = symbol === FOUR ? ONE : SILENT;
      }
      if (column === 0) {
        // A row that starts inside a word, or on the tail of a wrapped one, shows a miscount above it.
        if (at > 0 && filled > this.filled && (wrapped || symbols[content.charCodeAt(at - 1)] !== BLANK))
          throw this.misfit();
        checkLimit(this.lines.push(this.line), LIMITS.gates, 'rows');
      }
      cells[filled++] = symbol;
      if (++column === width) column = 0;
    }
    this.filled = filled;
    this.column = column;
  }

  private misfit(): InputError {
    const shape = `${counted(this.inputs.count ?? 0, 'input')} and ${counted(this.outputs.count ?? 0, 'output')}`;
    return new InputError(`this row does not have ${shape}, as .i and .o say`, { line: this.lines.at(-1) });
  }

  private error(cause: string): InputError {
    return new InputError(cause, { line: this.line });
  }
}

function wordsOf(content: string): string[] {
  return uncommented(content).split(/\s+/);
}
