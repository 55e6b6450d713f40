import { Aig, type Literal, TRUE } from '../../network/aig.ts';
import type { Circuit } from '../../network/circuit.ts';
import type { Latch } from '../../network/ports.ts';
import { range } from '../../support/arrays.ts';
import { InputError } from '../../support/errors.ts';
import type { ReadContext, SourceFile, Warn } from '../format.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { distinctNames } from '../names.ts';
import { isBinaryAiger } from '../sniff.ts';
import { stemOf } from '../source.ts';
import { counted, quoted } from '../../support/text.ts';
import { Scanner } from './scanner.ts';

/** The letters of the symbol table: inputs, latches, outputs, bad states, constraints, justice and fairness. */
type Section = 'i' | 'l' | 'o' | 'b' | 'c' | 'j' | 'f';
type Header = Record<Section | 'variables' | 'ands', number>;

const FALLBACK_NAMES: Record<Section, string> = {
  i: 'i',
  l: 'l',
  o: 'o',
  b: 'bad',
  c: 'constraint',
  j: 'justice',
  f: 'fairness',
};

/** A literal of the file that is an output of the logic. */
interface Sink {
  literal: number;
  line: number | undefined;
}

interface Port {
  section: Section;
  position: number;
  /** Tells the literals of one justice property apart. */
  suffix?: string;
}

const UNDEFINED = -1;
const BEING_BUILT = -2;

export function readAiger([file]: readonly SourceFile[], { warn }: ReadContext): Circuit {
  const binary = isBinaryAiger(file.bytes);
  const scanner = new Scanner(binary ? file.bytes : new TextEncoder().encode(file.text));
  return new AigerReader(scanner, readHeader(scanner, binary), binary).read(stemOf(file.name), warn);
}

function readHeader(scanner: Scanner, binary: boolean): Header {
  const [magic, ...words] = (scanner.nextLine() ?? '').split(/\s+/);
  if (
    magic.toLowerCase() !== (binary ? 'aig' : 'aag') ||
    words.length < 5 ||
    words.length > 9 ||
    /\D/.test(words.join(''))
  ) {
    throw scanner.error("expected the header 'aag M I L O A' or 'aig M I L O A'");
  }
  const [variables, i, l, o, ands, b = 0, c = 0, j = 0, f = 0] = words.map(Number);
  const place = { line: scanner.line };
  checkLimit(i, LIMITS.ports, 'inputs', place);
  checkLimit(l, LIMITS.ports, 'latches', place);
  checkLimit(o + b + c + j + f, LIMITS.ports, 'outputs', place);
  checkLimit(Math.max(ands, variables - i - l), LIMITS.gates, 'AND gates', place);
  if (binary ? variables !== i + l + ands : variables < i + l + ands) {
    throw scanner.error(`the header has ${variables} variables, but ${i + l + ands} inputs, latches and AND gates`);
  }
  // Every entry takes two bytes or more, so a header alone can claim no memory.
  if (2 * ((binary ? 0 : i) + l + o + ands) > scanner.remaining + 1)
    throw scanner.error('the file is shorter than its header says');
  return { variables, ands, i, l, o, b, c, j, f };
}

class AigerReader {
  private readonly scanner: Scanner;
  private readonly header: Header;
  private readonly binary: boolean;
  private readonly aig: Aig;
  /** Our literal for each variable of the file. */
  private readonly literals: Int32Array;

  constructor(scanner: Scanner, header: Header, binary: boolean) {
    this.scanner = scanner;
    this.header = header;
    this.binary = binary;
    this.aig = new Aig(header.i + header.l, header.ands);
    this.literals = new Int32Array(header.variables + 1).fill(UNDEFINED, 1);
  }

  read(name: string, warn: Warn): Circuit {
    const { header, scanner, aig, binary } = this;
    for (let input = 0; input < header.i; input++) {
      this.define(binary ? aig.input(input) : scanner.numbers(1, 1, 'an input')[0], aig.input(input));
    }
    const latches = range(header.l).map((index) => this.latch(aig.input(header.i + index)));
    const outputs = this.outputs();
    if (binary) this.binaryAnds();
    else this.asciiAnds();
    const values = [...outputs, ...latches].map(({ literal, line }) => this.resolved(literal, line));
    const properties = outputs.length - header.o;
    if (properties > 0) {
      warn(
        `${counted(properties, 'bad-state, constraint, justice or fairness literal')} became ordinary outputs, after the others`,
      );
    }

    const symbols = this.symbols();
    const namesOf = (list: readonly Port[]): string[] =>
      distinctNames(
        list.map(({ section, position, suffix = '' }) => symbols.get(section + position)?.concat(suffix)),
        (index) => `${FALLBACK_NAMES[list[index].section]}${list[index].position}${list[index].suffix ?? ''}`,
        warn,
      );
    const sources = namesOf(
      (['i', 'l'] as const).flatMap((section) => range(header[section]).map((position) => ({ section, position }))),
    );
    const ports = {
      name,
      inputs: sources.slice(0, header.i),
      outputs: namesOf(outputs),
      latches: latches.map(({ initial }, index) => ({ name: sources[header.i + index], initial })),
      controls: [],
    };
    return { aig, values, cares: values.map(() => TRUE), ports };
  }

  private latch(state: Literal): Sink & Pick<Latch, 'initial'> {
    const { scanner, binary } = this;
    const [own, next, reset = 0] = binary
      ? [state, ...scanner.numbers(1, 2, 'a latch')]
      : scanner.numbers(2, 3, 'a latch');
    this.define(own, state);
    if (reset > 1 && reset !== own)
      throw scanner.error(`a latch resets to 0, 1 or its own literal ${own}, not ${reset}`);
    return { literal: next, line: scanner.line, initial: reset === own ? 'unknown' : reset === 1 ? 'one' : 'zero' };
  }

  private outputs(): (Sink & Port)[] {
    const { scanner, header } = this;
    const sinks: (Sink & Port)[] = [];
    const add = (port: Port): void => {
      const [literal] = scanner.numbers(1, 1, 'an output');
      checkLimit(sinks.push({ ...port, literal, line: scanner.line }), LIMITS.ports, 'outputs');
    };
    const addAll = (section: Section): void => range(header[section]).forEach((position) => add({ section, position }));
    (['o', 'b', 'c'] as const).forEach(addAll);
    const sizes = range(header.j).map(() => scanner.numbers(1, 1, 'the size of a justice property')[0]);
    sizes.forEach((size, position) => {
      for (let part = 0; part < size; part++) add({ section: 'j', position, suffix: `_${part}` });
    });
    addAll('f');
    return sinks;
  }

  private binaryAnds(): void {
    const { scanner, literals, aig } = this;
    for (let variable = aig.firstAnd; variable < literals.length; variable++) {
      const left = 2 * variable - scanner.packedNumber();
      const right = left - scanner.packedNumber();
      if (right < 0 || left === 2 * variable) throw scanner.damaged();
      literals[variable] = aig.and(literals[left >> 1] ^ (left & 1), literals[right >> 1] ^ (right & 1));
    }
  }

  /** The gates of an ASCII file come in any order. */
  private asciiAnds(): void {
    const { scanner, literals } = this;
    const gates = new Map<number, { operands: number[]; line: number | undefined }>();
    for (let index = 0; index < this.header.ands; index++) {
      const [own, ...operands] = scanner.numbers(3, 3, 'an AND gate');
      this.define(own, UNDEFINED);
      if (gates.has(own / 2)) throw scanner.error(`the literal ${own} is defined twice`);
      gates.set(own / 2, { operands, line: scanner.line });
    }
    const waits = (literal: number): boolean => gates.has(Math.floor(literal / 2)) && literals[literal >> 1] < 0;
    const stack = [...gates.keys()].reverse();
    while (stack.length > 0) {
      const variable = stack[stack.length - 1];
      const gate = gates.get(variable);
      const waiting = gate?.operands.find(waits);
      if (waiting !== undefined) {
        literals[variable] = BEING_BUILT;
        if (literals[waiting >> 1] === BEING_BUILT)
          throw new InputError(`a combinational loop runs through the literal ${2 * variable}`, { line: gate?.line });
        stack.push(waiting >> 1);
      } else if (gate) {
        literals[variable] = this.aig.and(
          this.resolved(gate.operands[0], gate.line),
          this.resolved(gate.operands[1], gate.line),
        );
        stack.pop();
      }
    }
  }

  private define(own: number, literal: Literal): void {
    const most = 2 * this.header.variables;
    if (own % 2 === 1 || own < 2 || own > most)
      throw this.scanner.error(`expected an even literal from 2 to ${most}, but found ${own}`);
    if (this.literals[own >> 1] !== UNDEFINED) throw this.scanner.error(`the literal ${own} is defined twice`);
    this.literals[own >> 1] = literal;
  }

  private resolved(literal: number, line: number | undefined): Literal {
    if (literal < 2 * this.literals.length && this.literals[literal >> 1] >= 0)
      return this.literals[literal >> 1] ^ (literal & 1);
    throw new InputError(`nothing defines the literal ${literal}`, { line });
  }

  private symbols(): Map<string, string> {
    const { scanner } = this;
    const symbols = new Map<string, string>();
    // ABC puts binary data right after the `c` that starts the comments.
    for (let text = scanner.nextLine(); text !== undefined && !/^c(?!\d+\s)/i.test(text); text = scanner.nextLine()) {
      const match = /^([ilobcjf])(\d+)\s+(\S.*)$/is.exec(text);
      if (!match) throw scanner.error(`expected a symbol such as 'i0 name', or 'c', but found ${quoted(text)}`);
      const section = match[1].toLowerCase() as Section;
      if (Number(match[2]) >= this.header[section])
        throw scanner.error(`the symbol ${quoted(text)} names nothing in the header`);
      symbols.set(section + Number(match[2]), match[3]);
    }
    return symbols;
  }
}
