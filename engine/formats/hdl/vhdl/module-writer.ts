import type { Numbering } from './units.ts';

/** `0`, `1`, `x` or `z`, or a wire and a position, as `\count [3]`. A signal lists its bits from the lowest. */
export type Bits = readonly string[];

export const isConstant = (bits: Bits): boolean => bits.every((bit) => bit.length === 1);
export const filled = (width: number, bit: string): Bits => new Array<string>(width).fill(bit);
export const literal = (bits: Bits): string => `${bits.length}'${bits.toReversed().join('')}`;
export const rtlilString = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;

export type RtlilValues = Record<string, string | number>;

interface Wire {
  width: number;
  /** Such as `input 2`. */
  role: string;
  attributes: RtlilValues;
  numbering?: Numbering;
}

interface Cell {
  type: string;
  name: string;
  /** A name may have `signed` or `real` and a blank before it. */
  parameters: RtlilValues;
  pins: Record<string, Bits>;
  attributes: RtlilValues;
}

/** Builds the RTLIL of one module. */
export class ModuleWriter {
  /** Those of the wires and cells that are made next. */
  attributes: RtlilValues = {};
  readonly initial = new Map<string, string>();
  /** Bits that are to become the first named bit that they drive: a register's, to get its name, and an inout pin's. */
  readonly unnamed = new Map<string, 'register' | 'inout'>();
  private readonly wires = new Map<string, Wire>();
  private readonly memories: string[] = [];
  private readonly cells: Cell[] = [];
  private readonly connections: [Bits, Bits][] = [];
  private readonly renamed = new Map<string, string>();
  private readonly names = new Set<string>();

  /** A name that nothing else in the module has. Without a stem it is one of Yosys's inner names. */
  nameFor(stem: string): string {
    const first = stem === '' ? `$${this.names.size}` : `\\${stem}`;
    let name = first;
    for (let count = 2; this.names.has(name); count++) name = `${first}_${count}`;
    this.names.add(name);
    return name;
  }

  wire(width: number, stem = '', role = '', numbering?: Numbering): Bits {
    if (width === 0) return [];
    const name = this.nameFor(stem);
    this.wires.set(name, { width, role, numbering, attributes: this.attributes });
    return Array.from({ length: width }, (_, at) => `${name} [${at}]`);
  }

  memory(stem: string, width: number, size: number): string {
    const name = this.nameFor(stem);
    this.memories.push(...attributeLines(this.attributes), `memory width ${width} size ${size} ${name}`);
    return name;
  }

  cell(type: string, parameters: RtlilValues, pins: Record<string, Bits>, stem = ''): void {
    this.cells.push({ type, name: this.nameFor(stem), parameters, pins, attributes: this.attributes });
  }

  /** One of Yosys's operators, on one operand or on two. */
  operator(type: string, width: number, signed: boolean, A: Bits, B?: Bits): Bits {
    const Y = this.wire(width);
    const second = B && { B_SIGNED: Number(signed && !type.includes('sh')), B_WIDTH: Math.max(1, B.length) };
    const parameters = { A_SIGNED: Number(signed), A_WIDTH: Math.max(1, A.length), ...second, Y_WIDTH: width };
    const operand = (bits: Bits): Bits => (bits.length > 0 ? bits : [type === '$reduce_and' ? '1' : '0']);
    if (width > 0) this.cell(type, parameters, { A: operand(A), ...(B && { B: operand(B) }), Y });
    return Y;
  }

  mux(S: Bits, A: Bits, B: Bits): Bits {
    const Y = this.wire(A.length);
    if (Y.length > 0) this.cell('$mux', { WIDTH: A.length }, { A, B, S, Y });
    return Y;
  }

  /** Drives bits that have no name of the source's. Whatever may still be renamed stays so. */
  passOn(targets: Bits, sources: Bits, only?: 'inout'): void {
    const kinds = sources.map((bit) => this.unnamed.get(bit));
    this.drive(targets, sources, only);
    kinds.forEach((kind, at) => kind && kind === (only ?? kind) && this.unnamed.set(targets[at], kind));
  }

  /** With `only`, the targets may have other drivers too, and so no register may become one of them. */
  drive(targets: Bits, sources: Bits, only?: 'inout'): void {
    const rest = sources.flatMap((bit, at) => {
      const kind = this.unnamed.get(bit);
      if (!kind || kind !== (only ?? kind) || bit === targets[at]) return [at];
      this.unnamed.delete(bit);
      this.renamed.set(bit, targets[at]);
      return [];
    });
    if (rest.length > 0) this.connections.push([rest.map((at) => targets[at]), rest.map((at) => sources[at])]);
  }

  text(name: string, attributes: RtlilValues): string {
    const lines = [...attributeLines(attributes), `module \\${name}`];
    const initial = new Map([...this.initial].map(([bit, value]) => [this.finalName(bit), value]));
    const withInitial = new Set([...initial.keys()].map((bit) => bit.split(' ')[0]));
    for (const [wire, { width, role, numbering, attributes }] of this.wires) {
      lines.push(...attributeLines(attributes));
      if (withInitial.has(wire))
        lines.push(
          `attribute \\init ${literal(filled(width, 'x').map((x, at) => initial.get(`${wire} [${at}]`) ?? x))}`,
        );
      if (numbering && width === 1) lines.push('attribute \\single_bit_vector 1');
      const range = numbering ? `offset ${numbering.offset} ${numbering.upto ? 'upto' : ''}` : '';
      lines.push(`wire width ${width} ${range} ${role} ${wire}`);
    }
    lines.push(...this.memories);
    for (const { type, name, parameters, pins, attributes } of this.cells) {
      lines.push(...attributeLines(attributes), `cell ${type} ${name}`);
      for (const [key, value] of Object.entries(parameters))
        lines.push(`parameter ${key.replace(/\S+$/, '\\$&')} ${value}`);
      for (const [pin, bits] of Object.entries(pins)) lines.push(`connect \\${pin} ${this.signal(bits)}`);
      lines.push('end');
    }
    for (const [targets, sources] of this.connections)
      lines.push(`connect ${this.signal(targets)} ${this.signal(sources)}`);
    return `${lines.join('\n')}\nend\n`;
  }

  private finalName(bit: string): string {
    for (let next = this.renamed.get(bit); next !== undefined; next = this.renamed.get(bit)) bit = next;
    return bit;
  }

  private signal(bits: Bits): string {
    if (bits.length > 0 && isConstant(bits)) return literal(bits);
    const named = bits.map((bit) => (bit.length === 1 ? `1'${bit}` : this.finalName(bit)));
    const [wire] = named[0]?.split(' ') ?? [];
    if (this.wires.get(wire)?.width === bits.length && named.every((bit, at) => bit === `${wire} [${at}]`)) return wire;
    return `{ ${named.reverse().join(' ')} }`;
  }
}

function attributeLines(attributes: RtlilValues): string[] {
  return Object.entries(attributes).map(([name, value]) => `attribute \\${name} ${value}`);
}
