import { range } from '../../../../support/arrays.ts';
import { cellOf, constantBits, Statement } from './rtlil.ts';

/** One bit of a signal as RTLIL spells it: a constant such as `1'z`, or a wire's bit such as `\q [3]`. */
export type RtlilBit = string;

export const [LOW, HIGH, UNKNOWN, RELEASED] = ["1'0", "1'1", "1'x", "1'z"];

export const isConstant = (bit: RtlilBit): boolean => bit.startsWith("1'");
export const wireOf = (bit: RtlilBit): string => bit.split(' ', 1)[0];
export const positionOf = (bit: RtlilBit): number => Number(bit.slice(bit.lastIndexOf('[') + 1, -1));

/** The signal of some bits, which are given lowest first. */
export const joined = (bits: readonly RtlilBit[]): string => `{ ${bits.toReversed().join(' ')} }`;

/** The signals that follow the keyword of a line such as `assign` or `connect`. */
export function operandsOf({ text }: Statement): string[] {
  return text.match(/(?<= )(?:\{ .*?(?<= )\}(?= |$)|\S+(?: \[[\d:]+\](?= |$))?)/g) ?? [];
}

export const typeOf = ({ text }: Statement): string => text.split(' ')[1];

/** The names of a cell's connected pins. */
export function pinsOf({ body }: Statement): string[] {
  return body.filter(({ keyword }) => keyword === 'connect').map((line) => typeOf(line).slice(1));
}

export function setPin(cell: Statement, pin: string, signal: string): void {
  const others = cell.body.filter(({ text }) => !text.startsWith(`connect \\${pin} `));
  cell.body = [...others, new Statement(`connect \\${pin} ${signal}`)];
}

/** Reads a module's signals bit by bit, and adds wires and logic to it. What is added joins the module at `finish`. */
export class RtlilSignals {
  readonly module: Statement;
  readonly wires: Map<string, Statement>;
  private readonly added: Statement[] = [];

  constructor(module: Statement) {
    this.module = module;
    this.wires = new Map(module.body.filter(({ keyword }) => keyword === 'wire').map((wire) => [wire.name, wire]));
  }

  /** Lowest first. */
  bits(signal: string): RtlilBit[] {
    const chunks = [...signal.matchAll(/(?<=^| )([\\$\d-]\S*)(?: \[(\d+)(?::(\d+))?\])?/g)];
    return chunks.reverse().flatMap(([, word, high, low = high]): RtlilBit[] => {
      const constant = word.startsWith("0'") ? '' : constantBits(word);
      if (constant !== undefined) return [...constant].reverse().map((digit) => `1'${digit}`);
      const [first, last] = high === undefined ? [0, this.widthOf(word) - 1] : [Number(low), Number(high)];
      return range(last - first + 1).map((at) => `${word} [${first + at}]`);
    });
  }

  pin(cell: Statement, name: string): RtlilBit[] {
    return this.bits(cell.valueOf(name));
  }

  widthOf(wire: string): number {
    return this.wires.get(wire)?.option('width', 1) ?? 0;
  }

  /** A new wire, whose name is the wanted one if that is free. A `port` is a direction. */
  wire(width: number, wanted = '$added', port?: string): Statement {
    let name = wanted;
    for (let count = this.wires.size; this.wires.has(name); count++) name = `${wanted}_${count}`;
    const wire = new Statement(`wire width ${width} ${port ? `${port} ${this.wires.size + 1} ` : ''}${name}`);
    this.wires.set(name, wire);
    this.added.push(wire);
    return wire;
  }

  newBits(width: number): RtlilBit[] {
    return this.bits(this.wire(width).name);
  }

  add(statement: Statement): void {
    this.added.push(statement);
  }

  connect(targets: readonly RtlilBit[], sources: readonly RtlilBit[]): void {
    this.add(new Statement(`connect ${joined(targets)} ${joined(sources)}`));
  }

  /** An operator such as `$not` or `$lt`, on one operand or two. */
  operate(type: string, width: number, operands: readonly RtlilBit[][], signed = false): RtlilBit[] {
    const { name } = this.wire(width);
    const named = operands.map((bits, at) => ({ pin: 'AB'[at], bits }));
    const parameters = named.flatMap(({ pin, bits }) => [
      [`${pin}_SIGNED`, Number(signed)],
      [`${pin}_WIDTH`, bits.length],
    ]);
    const pins = Object.fromEntries(named.map(({ pin, bits }) => [pin, joined(bits)]));
    this.add(cellOf(type, `${name}$cell`, { ...Object.fromEntries(parameters), Y_WIDTH: width }, { ...pins, Y: name }));
    return this.bits(name);
  }

  /** An operator whose result is one bit. */
  test(type: string, ...operands: RtlilBit[][]): RtlilBit {
    return this.operate(type, 1, operands)[0];
  }

  mux(select: RtlilBit, whenOne: readonly RtlilBit[], whenZero: readonly RtlilBit[]): RtlilBit[] {
    const { name } = this.wire(whenOne.length);
    const pins = { A: joined(whenZero), B: joined(whenOne), S: select, Y: name };
    this.add(cellOf('$mux', `${name}$cell`, { WIDTH: whenOne.length }, pins));
    return this.bits(name);
  }

  /** Yosys needs each wire declared before its first use. */
  finish(): void {
    const added = this.added.splice(0);
    const isWire = ({ keyword }: Statement): boolean => keyword === 'wire';
    this.module.body = [...added.filter(isWire), ...this.module.body, ...added.filter((line) => !isWire(line))];
  }
}
