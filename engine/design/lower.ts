import type { Fabric } from '../fabric/fabric.ts';
import { NamePool } from '../formats/names.ts';
import { Aig, copyCones, type Literal, markCones, TRUE } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import { GraphCopy } from '../network/cut-logic.ts';
import { type HardCell, type Latch, logicInputNames, type PinBit, type Ports } from '../network/ports.ts';
import { range } from '../support/arrays.ts';
import type { Plan, Prepared } from './decisions.ts';
import { type FixedCell, fixedCellsOf, type PinSource, spareInputs } from './fixed-cells.ts';
import { fitRegister, flipFlopFor, type Pins } from './flip-flops.ts';
import type { LatchLogic, Root } from './machine.ts';

/** A design with all decisions made, which leaves plain combinational logic to be mapped to LUTs. */
export interface Lowered {
  plan: Plan;
  ports: Ports;
  /** For each output of the ports' logic. */
  sinks: PinSource[];
  fixedCells: FixedCell[];
  /** For each input of the ports' logic, its position among the machine's inputs. */
  portInputs: number[];
  specification: Specification;
  /** For each input of the specification, its position among the machine's inputs. */
  inputs: number[];
  /** Marks the outputs of the specification that go to a flip-flop's data pin, and nowhere else. */
  registered: number[];
}

export function lower(prepared: Prepared, plan: Plan, fabric: Fabric): Lowered {
  return new Lowering(prepared, plan, fabric).finish();
}

class Lowering {
  private readonly prepared: Prepared;
  private readonly plan: Plan;
  private readonly fabric: Fabric;
  private readonly aig: Aig;
  private readonly copy: GraphCopy;
  private readonly roots: (Root & { registered: boolean })[] = [];
  private readonly shared = new Map<Literal, number>();
  private readonly inputNames: string[];
  private readonly names: NamePool;
  private readonly controls = new Map<string, { name: string; source: PinSource }>();

  constructor(prepared: Prepared, plan: Plan, fabric: Fabric) {
    const { aig, ports } = prepared.machine;
    this.prepared = prepared;
    this.plan = plan;
    this.fabric = fabric;
    this.aig = new Aig(aig.inputCount + spareInputs(plan), aig.andCount);
    this.copy = new GraphCopy(aig, this.aig);
    this.inputNames = logicInputNames(ports);
    this.names = new NamePool([...this.inputNames, ...ports.outputs]);
    for (let input = 0; input < aig.inputCount; input++) this.copy.setInput(input, aig.input(input));
  }

  finish(): Lowered {
    const { aig, copy, fabric, plan } = this;
    const { machine } = this.prepared;
    const { ports } = machine;
    const folded = new Set(
      [...plan].map((decision) => ('chain' in decision ? '' : `${decision.kind} ${decision.control}`)),
    );
    const kept = machine.registers.flatMap((register, index) => {
      if (!register) return [];
      const pins: Pins = {
        enable: !folded.has(`enable ${register.enable}`),
        reset: !folded.has(`reset ${register.reset}`),
      };
      const [latch, input] = [ports.latches[index], ports.inputs.length + index];
      const choice = flipFlopFor(machine.aig, latch, register, pins, fabric);
      copy.setInput(input, aig.input(input) ^ Number(choice?.inverted ?? false));
      return [{ latch, register, input, pins, choice }];
    });
    const sourceOf = (value: Literal): PinSource => this.source({ value, care: TRUE });
    const fixedCells = fixedCellsOf(this.prepared, plan, fabric, { aig, copy, sourceOf });

    const sinks = machine.outputs.map((root) => this.source(this.copied(root)));
    const latches = kept.map(({ latch: source, register, input, pins, choice }): Latch => {
      const { latch, data, clock, enable, reset } = fitRegister(
        aig,
        source,
        this.copiedRegister(register),
        copy.of(aig.input(input)),
        pins,
        choice,
      );
      const stem = source.name.replace(/\[-?\d+\]$/, '');
      sinks.push(this.source(data, true));
      const clockName = clock === undefined ? source.clock : this.net({ value: clock, care: TRUE }, source.clock ?? '');
      return {
        ...latch,
        ...(clockName !== undefined && { clock: clockName }),
        ...(enable && { enable: { net: this.net(enable, `${stem}_enable`), activeHigh: enable.activeHigh } }),
        ...(reset && {
          reset: {
            net: this.net(reset, `${stem}_reset`),
            activeHigh: reset.activeHigh,
            value: reset.resetsTo,
            asynchronous: reset.asynchronous,
            ...(reset.needsEnable && { needsEnable: true }),
          },
        }),
      };
    });
    const hardCells = ports.hardCells?.map((cell) => this.hardCell(cell));
    const controls = [...this.controls.values()];
    const firstHardNet = ports.inputs.length + ports.latches.length;
    return {
      plan,
      ports: {
        ...ports,
        latches,
        controls: controls.map(({ name }) => name),
        ...(hardCells && { hardCells }),
        ...(machine.removed.length > 0 && { removed: machine.removed }),
      },
      sinks: [...sinks, ...controls.map(({ source }) => source)],
      fixedCells,
      portInputs: [
        ...range(ports.inputs.length),
        ...kept.map(({ input }) => input),
        ...(ports.hardNets ?? []).map((_, at) => firstHardNet + at),
      ],
      registered: this.roots.map(({ registered }) => Number(registered)),
      ...this.specification(),
    };
  }

  private copied({ value, care }: Root): Root {
    return { value: this.copy.of(value), care: this.copy.of(care) };
  }

  private copiedRegister({ data, enable, reset, care, clock }: LatchLogic): LatchLogic {
    const { copy } = this;
    return {
      data: copy.of(data),
      enable: copy.of(enable),
      reset: copy.of(reset),
      care: copy.of(care),
      clock: clock === undefined ? undefined : copy.of(clock),
    };
  }

  /** Pins with the same value share an output, which matters wherever it does to any of them. */
  private source({ value, care }: Root, registered = false): PinSource {
    const { aig, roots, shared } = this;
    if (value <= TRUE || (!aig.isAnd(value >> 1) && (value & 1) === 0)) return { literal: value };
    const output = (registered ? undefined : shared.get(value)) ?? roots.push({ value, care, registered }) - 1;
    if (!registered) shared.set(value, output);
    roots[output].care = aig.or(roots[output].care, care);
    return { output };
  }

  /** The name by which a latch or a hard cell reads a value. */
  private net(root: Root, wanted: string, registered = false): string {
    const source = this.source(root, registered);
    const input = 'literal' in source ? this.inputNames[(source.literal >> 1) - 1] : undefined;
    if (input !== undefined) return input;
    const key = JSON.stringify(source);
    const control = this.controls.get(key) ?? { name: this.names.claim(wanted), source };
    this.controls.set(key, control);
    return control.name;
  }

  private hardCell(cell: HardCell): HardCell {
    const flipFlop = this.fabric.flipFlops?.find(({ name }) => name === cell.type);
    const pins = cell.pins.map((pin) => {
      const connect = (bit: PinBit): PinBit => {
        const root = typeof bit === 'string' ? this.prepared.machine.nets.get(bit) : undefined;
        return root ? this.net(this.copied(root), String(bit), pin.name === flipFlop?.data) : bit;
      };
      return pin.direction === 'output' ? pin : { ...pin, bits: pin.bits.map(connect) };
    });
    return { ...cell, pins };
  }

  /** The logic on the inputs that it uses. */
  private specification(): Pick<Lowered, 'specification' | 'inputs'> {
    const { aig: source, roots } = this;
    const [values, cares] = [roots.map(({ value }) => value), roots.map(({ care }) => care)];
    const used = markCones(source, [...values, ...cares]);
    const inputs = range(source.inputCount).filter((input) => used[input + 1]);
    const aig = new Aig(inputs.length, source.andCount);
    const literals = new Array<Literal>(source.inputCount).fill(0);
    inputs.forEach((input, at) => (literals[input] = aig.input(at)));
    return {
      inputs,
      specification: {
        aig,
        values: copyCones(source, values, aig, literals),
        cares: copyCones(source, cares, aig, literals),
      },
    };
  }
}
