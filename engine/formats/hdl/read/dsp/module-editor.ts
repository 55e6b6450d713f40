import { isKept } from '../../../../network/ports.ts';
import type { Bit, DspUse, Gates, Operand, Stage } from '../../../../targets/dsp.ts';
import type { JsonBit, JsonCell, JsonModule, JsonValues } from '../../yosys-json.ts';

/** A DSP block that is not yet a cell of the module. */
export interface Block extends DspUse {
  name: string;
  attributes?: JsonValues;
  /** The part of `output` that holds its value. */
  result: Operand;
}

/** A bit of a pin that a net is on. A port or a kept wire has no owner. */
export interface Reader {
  owner?: JsonCell | Block;
  pin: string;
  position: number;
}

export const OPERAND_STAGES = ['a', 'b', 'addend'] as const satisfies Stage[];

/** Changes a flat module in place. Nets that are replaced keep their readers until `settle` is called. */
export class ModuleEditor implements Gates {
  readonly cells: Record<string, JsonCell>;
  readonly blocks: Block[] = [];
  private readonly module: JsonModule;
  private readonly replacements = new Map<JsonBit, Bit>();
  private readers = new Map<JsonBit, Reader[]>();
  private lastNet = 1;

  constructor(module: JsonModule) {
    this.module = module;
    this.cells = module.cells ??= {};
    for (const bits of this.buses())
      for (const bit of bits) if (typeof bit === 'number' && bit > this.lastNet) this.lastNet = bit;
  }

  newNets(count: number): number[] {
    return Array.from({ length: count }, () => ++this.lastNet);
  }

  /** Gives the readers and the names of some nets to others. */
  replace(nets: readonly JsonBit[], others: readonly Bit[]): void {
    nets.forEach((net, at) => typeof net === 'number' && this.replacements.set(net, others[at]));
  }

  /** As of the last `settle`. */
  readersOf(net: JsonBit): readonly Reader[] {
    return this.readers.get(net) ?? [];
  }

  /** Carries out the replacements, and finds each net's readers. */
  settle(): void {
    const resolved = <Given extends JsonBit>(bit: Given): Given | Bit => {
      const other = this.replacements.get(bit);
      return other === undefined ? bit : resolved(other);
    };
    for (const bits of this.buses()) bits.forEach((bit, at) => (bits[at] = resolved(bit)));
    for (const block of this.blocks) {
      block.clock &&= resolved(block.clock);
      for (const controls of Object.values(block.registers))
        [controls.enable, controls.reset] = [resolved(controls.enable), resolved(controls.reset)];
    }
    this.replacements.clear();

    this.readers = new Map();
    const read = (bits: readonly JsonBit[], pin: string, owner?: Reader['owner']): void =>
      bits.forEach((bit, position) => {
        if (typeof bit !== 'number') return;
        if (!this.readers.has(bit)) this.readers.set(bit, []);
        this.readers.get(bit)?.push({ owner, pin, position });
      });
    for (const { bits } of Object.values(this.module.ports)) read(bits, '');
    for (const { bits, attributes } of Object.values(this.module.netnames ?? {}))
      if (isKept(attributes)) read(bits, '');
    for (const cell of Object.values(this.cells)) {
      for (const [pin, bits] of Object.entries(cell.connections))
        if (cell.port_directions?.[pin] !== 'output') read(bits, pin, cell);
    }
    for (const block of this.blocks) {
      for (const stage of OPERAND_STAGES) read(block[stage]?.bits ?? [], stage, block);
      const controls = Object.values(block.registers).flatMap(({ enable, reset }) => [enable, reset]);
      read([block.clock ?? '0', ...controls], '', block);
    }
  }

  readonly not = (bit: Bit): Bit => (bit === '0' ? '1' : bit === '1' ? '0' : this.gate('$_NOT_', { A: [bit] }));

  readonly or = (a: Bit, b: Bit): Bit => {
    if (a === '1' || b === '0') return a;
    return b === '1' || a === '0' ? b : this.gate('$_OR_', { A: [a], B: [b] });
  };

  and(a: Bit, b: Bit): Bit {
    return this.gate('$_AND_', { A: [a], B: [b] });
  }

  private gate(type: string, inputs: JsonCell['connections']): Bit {
    const [output] = this.newNets(1);
    const connections = { ...inputs, Y: [output] };
    this.cells[`$dsp$gate$${output}`] = { type, port_directions: { Y: 'output' }, connections };
    return output;
  }

  private *buses(): Iterable<JsonBit[]> {
    const { ports, netnames = {} } = this.module;
    for (const { bits } of [...Object.values(ports), ...Object.values(netnames)]) yield bits;
    for (const { connections } of Object.values(this.cells)) yield* Object.values(connections);
    for (const block of this.blocks) for (const stage of OPERAND_STAGES) yield block[stage]?.bits ?? [];
  }
}
