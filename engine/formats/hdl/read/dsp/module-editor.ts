import type { DspBit, DspUse, GateMaker, Operand, DspStage } from '../../../../targets/dsp.ts';
import { Design } from '../../../../word/design.ts';
import { sumCell, type Term } from '../../../../word/sums.ts';
import { resized, type Word } from '../../../../network/words.ts';
import type { JsonBit, JsonCell, JsonValues } from '../../../../word/yosys-json.ts';

/** A DSP block's pins need a value, so x becomes 0. */
export const known = (bit: JsonBit): DspBit => (bit === 'x' || bit === 'z' ? '0' : bit);

export const knownWord = ({ bits, signed }: Word): Operand => ({ bits: bits.map(known), signed });

/** A DSP block that is not yet a cell of the module. */
export interface PendingBlock extends DspUse {
  name: string;
  attributes?: JsonValues;
  /** The part of `output` that holds its value. */
  result: Operand;
}

export const OPERAND_STAGES = ['a', 'b', 'addend'] as const satisfies DspStage[];

/** A design with DSP blocks that are still being set up. Readers and replaced nets are as of the last `settle`. */
export class ModuleEditor extends Design<PendingBlock> implements GateMaker {
  readonly blocks: PendingBlock[] = [];
  private readonly replacements = new Map<JsonBit, DspBit>();

  /** Puts a sum in the place of a cell. A single number needs no cell. */
  putSum(name: string, terms: readonly Term[]): void {
    const cell = this.cells[name];
    const { Y } = cell.connections;
    if (terms.length === 1 && terms[0].weight === 1n && terms[0].factors.length === 1) {
      this.replace(Y, resized(knownWord(terms[0].factors[0]), Y.length));
      Reflect.deleteProperty(this.cells, name);
      return;
    }
    const sum = sumCell(terms);
    this.cells[name] = {
      ...sum,
      attributes: cell.attributes,
      port_directions: { Y: 'output' },
      connections: { ...sum.connections, Y },
    };
  }

  /** Gives the readers and the names of some nets to others. */
  replace(nets: readonly JsonBit[], others: readonly DspBit[]): void {
    nets.forEach((net, at) => typeof net === 'number' && this.replacements.set(net, others[at]));
  }

  /** Carries out the replacements, and finds each net's readers. */
  settle(): void {
    const resolved = <Given extends JsonBit>(bit: Given): Given | DspBit => {
      const other = this.replacements.get(bit);
      return other === undefined ? bit : resolved(other);
    };
    const operands = this.blocks.flatMap((block) => OPERAND_STAGES.map((stage) => block[stage]?.bits ?? []));
    for (const bits of [...this.buses(), ...operands]) bits.forEach((bit, at) => (bits[at] = resolved(bit)));
    for (const block of this.blocks) {
      block.clock &&= resolved(block.clock);
      for (const controls of Object.values(block.registers))
        [controls.enable, controls.reset] = [resolved(controls.enable), resolved(controls.reset)];
    }
    this.replacements.clear();

    this.index();
    for (const block of this.blocks) {
      for (const stage of OPERAND_STAGES) this.read(block[stage]?.bits ?? [], stage, block);
      const controls = Object.values(block.registers).flatMap(({ enable, reset }) => [enable, reset]);
      this.read([block.clock ?? '0', ...controls], '', block);
    }
  }

  readonly not = (bit: DspBit): DspBit => (bit === '0' ? '1' : bit === '1' ? '0' : this.gate('$_NOT_', { A: [bit] }));

  readonly or = (a: DspBit, b: DspBit): DspBit => {
    if (a === '1' || b === '0') return a;
    return b === '1' || a === '0' ? b : this.gate('$_OR_', { A: [a], B: [b] });
  };

  and(a: DspBit, b: DspBit): DspBit {
    return this.gate('$_AND_', { A: [a], B: [b] });
  }

  private gate(type: string, inputs: JsonCell['connections']): DspBit {
    const [output] = this.newNets(1);
    const connections = { ...inputs, Y: [output] };
    this.cells[`$dsp$gate$${output}`] = { type, port_directions: { Y: 'output' }, connections };
    return output;
  }
}
