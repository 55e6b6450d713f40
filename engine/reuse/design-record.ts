// Names for the inputs and outputs of a design's lowered logic, and for the decisions of its plan.
import type { Decision, Plan, Prepared } from '../design/decisions.ts';
import type { PinSource } from '../design/fixed-cells.ts';
import type { Lowered } from '../design/lower.ts';
import type { Cut } from '../design/machine.ts';
import type { LoweredMapping } from '../design/sum-luts.ts';
import { compose, dependsOn, tableBit, tableFromRows, variableTable } from '../logic/table.ts';
import { TRUE } from '../network/aig.ts';
import type { Cell, Signal } from '../network/netlist.ts';
import { logicInputNames } from '../network/ports.ts';
import { groupBy } from '../support/arrays.ts';
import { chainsIn, matchChains, traitsOf } from './chains.ts';
import { pinsOf } from './pins.ts';
import type { DesignRecord, NamedLogic } from './record.ts';

const CONTROLS = ['enable', 'reset'] as const;

/** A prepared design, whose chains are called by their numbers in an earlier record if there is one. */
export class NamedDesign {
  private readonly prepared: Prepared;
  private readonly earlier: DesignRecord | undefined;
  private readonly chains: Cut[][];
  private readonly traits: number[][];
  private readonly numbers: (number | undefined)[];

  constructor(prepared: Prepared, earlier?: DesignRecord) {
    this.prepared = prepared;
    this.earlier = earlier;
    this.chains = chainsIn(prepared.machine);
    this.traits = traitsOf(prepared.machine, this.chains);
    this.numbers = earlier
      ? matchChains(
          this.traits,
          earlier.chains.map(({ traits }) => traits),
        )
      : [...this.chains.keys()];
  }

  /** For each decision, whether the earlier plan took it. Undefined for one that it did not have. */
  earlierDecisions(): (boolean | undefined)[] {
    const { chains = [], controls = {} } = this.earlier ?? {};
    const numberOf = new Map(this.chains.map(([first], at) => [first, this.numbers[at]]));
    const votes = new Map<string, number>();
    for (const kind of CONTROLS) {
      controls[kind]?.forEach((names, isLogic) =>
        names.forEach((name) => votes.set(`${kind} ${name}`, isLogic ? 1 : -1)),
      );
    }
    return this.prepared.decisions.map((decision) => {
      if ('chain' in decision) return chains[numberOf.get(decision.chain.bits[0]) ?? -1]?.taken.includes(decision.kind);
      const sum = this.latchesOf(decision).reduce((all, name) => all + (votes.get(`${decision.kind} ${name}`) ?? 0), 0);
      return sum === 0 ? undefined : sum > 0;
    });
  }

  /** What each earlier number of an adder's cell, as `Cell.adder` has it, is now. */
  adderNumbers(): Map<number, number> {
    const pairs = this.chains.flatMap((bits, at) => {
      const earlier = this.earlier?.chains[this.numbers[at] ?? -1]?.bits ?? [];
      return bits.flatMap(({ bit }, position) =>
        bit === undefined ? [] : [0, 1].map((sum) => [2 * earlier[position] + sum, 2 * bit + sum] as const),
      );
    });
    return new Map(pairs);
  }

  decisionsOf(plan: Plan): Pick<DesignRecord, 'chains' | 'controls'> {
    const taken = groupBy([...plan], (decision) => ('chain' in decision ? decision.chain.bits[0] : undefined));
    const chains = this.chains.map((bits, at) => ({
      bits: bits.map(({ bit = -1 }) => bit),
      traits: this.traits[at],
      taken: taken.get(bits[0])?.map(({ kind }) => kind) ?? [],
    }));
    const latches = (kind: string, isLogic: boolean): string[] =>
      this.prepared.decisions.flatMap((one) =>
        one.kind === kind && plan.has(one) === isLogic ? this.latchesOf(one) : [],
      );
    return {
      chains,
      controls: Object.fromEntries(CONTROLS.map((kind) => [kind, [latches(kind, false), latches(kind, true)]])),
    };
  }

  /** The name of each input of a plan's specification, and all the names of each output. */
  portsOf(lowered: Lowered): { inputs: string[]; outputs: string[][] } {
    const names = this.inputNames(lowered);
    const outputs = lowered.specification.values.map((): string[] => []);
    for (const [name, source] of sourcesOf(lowered, names)) if ('output' in source) outputs[source.output].push(name);
    return { inputs: lowered.inputs.map((input) => names[input]), outputs };
  }

  /** A mapping of a plan, with the LUTs back in its logic that have since become a part of a sum's. */
  logicOf(plain: Lowered, { lowered, logic }: LoweredMapping): NamedLogic {
    const inputs = Array.from(this.inputNames(plain), (name = '') => name);
    const ofLogic = (signal: Signal): Signal => lowered.inputs[signal] ?? inputs.length + signal - logic.inputCount;
    const cells = logic.cells.map((cell): Cell => ({ ...cell, fanins: cell.fanins.map(ofLogic) }));
    const add = (cell: Cell): Signal => inputs.length + cells.push(cell) - 1;
    const constants = [0n, 1n].map((table) => add({ kind: 'constant', fanins: [], table }));
    const readers = new Map<number, Signal>();
    const sums = new Map(lowered.fixedCells.map((cell, at) => [cell.input, [cell, plain.fixedCells[at]]]));
    const signalOf = (source: PinSource): Signal => {
      if ('output' in source) return ofLogic(logic.outputs[source.output]);
      if (source.literal <= TRUE) return constants[source.literal];
      const input = (source.literal >> 1) - 1;
      const [now, was] = sums.get(input) ?? [];
      if (!now || now.table === was.table) return input;
      if (!readers.has(input)) {
        // The sum and its two addends tell the carry, so the reader is a function of those three and of its spare pin.
        const pins = now.operands.map(signalOf).with(2, input);
        const own = was.operands[1];
        const table = tableFromRows(pins.length, (row) => {
          const addends = 'literal' in own && own.literal <= TRUE ? (row & 1) | (own.literal << 1) : row & 3;
          return tableBit(now.table, (row & ~4) | (tableBit(was.table, addends) === Boolean(row & 4) ? 0 : 4));
        });
        const fanins = [
          ...new Set(pins.filter((pin, at) => !constants.includes(pin) && dependsOn(table, pins.length, at))),
        ];
        const operands = pins.map((pin) =>
          fanins.includes(pin)
            ? variableTable(fanins.indexOf(pin), fanins.length)
            : tableFromRows(fanins.length, () => pin === constants[1]),
        );
        readers.set(input, add({ kind: 'lut', fanins, table: compose(table, operands, fanins.length) }));
      }
      return readers.get(input) as Signal;
    };
    const now = new Map(sourcesOf(lowered, inputs));
    const pins = sourcesOf(plain, inputs);
    // A pin that reads a sum itself is not among those that the sum's LUT has taken over.
    const outputs = pins.map(([name, source]) =>
      'output' in source
        ? signalOf(now.get(name) as PinSource)
        : source.literal <= TRUE
          ? constants[source.literal]
          : (source.literal >> 1) - 1,
    );
    return { inputs, outputs: pins.map(([name]) => name), logic: { inputCount: inputs.length, cells, outputs } };
  }

  private latchesOf(decision: Decision): string[] {
    const { registers, ports } = this.prepared.machine;
    if ('chain' in decision) return [];
    return registers.flatMap((register, at) =>
      register?.[decision.kind] === decision.control ? [ports.latches[at].name] : [],
    );
  }

  /** By their positions among the machine's inputs. A fixed cell is named for its chain, its bit and its kind. */
  private inputNames({ fixedCells }: Lowered): string[] {
    const names = logicInputNames(this.prepared.machine.ports).map((name) => `=${name}`);
    const bits = new Map<number | undefined, string[]>();
    this.chains.forEach((chain, at) =>
      chain.forEach(({ kind, bit, input }, position) => {
        const key = kind === 'wire' ? ~input : bit;
        bits.set(key, [...(bits.get(key) ?? []), `${this.numbers[at] ?? `new${at}`}.${position}`]);
        names[input] = `${this.numbers[at] ?? `new${at}`}.${position}`;
        if (kind === 'adder') names[input + 1] = `${names[input]}+`;
      }),
    );
    // An adder that is built twice drives inputs beyond the machine's.
    for (const { input, adder = 0 } of fixedCells) names[input] ??= `${bits.get(adder >> 1)?.[0]}'${adder & 1}`;
    return names;
  }
}

/** Each pin that reads the logic, by its name, with its source. `inputs` names the fixed cells. */
function sourcesOf(
  { ports, sinks, fixedCells }: Lowered,
  inputs: readonly string[],
): [name: string, source: PinSource][] {
  return [
    ...pinsOf(ports).flatMap(({ name, output }): [string, PinSource][] =>
      output === undefined ? [] : [[name, sinks[output]]],
    ),
    ...fixedCells.flatMap(({ input, operands }) =>
      operands.map((source, at): [string, PinSource] => [`operand ${inputs[input]} ${at}`, source]),
    ),
  ];
}
