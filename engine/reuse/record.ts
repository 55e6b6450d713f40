// What a netlist carries so that a later run can go on from it. All of it is a hint: nothing that is read here is trusted.
import { deflateSync, inflateSync } from 'node:zlib';
import type { Cell, Netlist } from '../network/netlist.ts';
import { LIMITS } from '../support/limits.ts';

/** Logic whose inputs and outputs have names that an edit elsewhere does not change. */
export interface NamedLogic {
  inputs: string[];
  outputs: string[];
  logic: Netlist;
}

/** A carry chain, or a wire across the boundary of a module. */
export interface ChainRecord {
  /** Numbers by which it is known again. See `chains.ts`. */
  traits: number[];
  /** The kinds of decision that its plan took on it. */
  taken: string[];
}

/** The decisions that a design's logic was mapped under. */
export interface DesignRecord {
  /** The steps of its script before the plan. */
  steps: string[];
  /** Those that come before them, which give the passes on words their aims. */
  words: string[];
  chains: ChainRecord[];
  /** For the kinds `enable` and `reset`: the latches whose control is on a pin, and those where it is logic. */
  controls: Record<string, [onPins: string[], asLogic: string[]]>;
  period: number;
  /** A hash of its source, which tells whether that has been edited. */
  digest: number;
  /** How many runs have led to it, and whether a search has improved it in any of them. */
  runs: number;
  isSearched: boolean;
}

export interface MappingRecord extends NamedLogic {
  /** The fabric and what the run worked to, as `purposeOf` words it. It is absent in a record made from a plain netlist. */
  purpose?: string;
  design?: DesignRecord;
}

/** A cell as its table, its tier or -1 for a LUT, and how far back each fan-in is. */
type PackedCell = [table: string, tier: number, ...distances: number[]];
const MOST_FANINS = 8;

export function encodeRecord({ logic: { inputCount, cells, outputs }, ...rest }: MappingRecord): string {
  const packed = cells.map(({ kind, table, tier = 0, fanins }, at): PackedCell => [
    table.toString(16),
    kind === 'dedicated-mux' ? tier : -1,
    ...fanins.map((fanin) => inputCount + at - fanin),
  ]);
  return deflateSync(JSON.stringify({ ...rest, cells: packed, signals: outputs })).toString('base64url');
}

/** Undefined where the text is damaged. */
export function decodeRecord(text: string): MappingRecord | undefined {
  const list = <Item>(given: unknown, isItem: (item: Item, at: number) => boolean): Item[] => {
    if (!Array.isArray(given) || !given.every(isItem)) throw new TypeError('not a record');
    return given;
  };
  const texts = (given: unknown): string[] => list(given, (item) => typeof item === 'string');
  const within = (given: unknown, least: number, most: number): number[] =>
    list<number>(given, (item) => Number.isInteger(item) && item >= least && item <= most);
  try {
    const json = inflateSync(Buffer.from(text, 'base64url'), { maxOutputLength: LIMITS.bytes }).toString();
    const { purpose, design, cells: packed, signals, ...names } = JSON.parse(json);
    const [inputs, outputs] = [texts(names.inputs), texts(names.outputs)];
    const cells = list<PackedCell>(packed, ({ length }) => length <= 2 + MOST_FANINS).map(
      ([digits, tier, ...distances], at): Cell => {
        const signal = inputs.length + at;
        const fanins = within(distances, 1, signal).map((distance) => signal - distance);
        const table = BigInt.asUintN(2 ** fanins.length, BigInt(`0x${digits}`));
        if (within([tier], -1, MOST_FANINS)[0] >= 0) return { kind: 'dedicated-mux', tier, fanins, table };
        return { kind: fanins.length === 0 ? 'constant' : 'lut', fanins, table };
      },
    );
    const logic = { inputCount: inputs.length, cells, outputs: within(signals, 0, inputs.length + cells.length - 1) };
    const chains = list<ChainRecord>(design.chains, ({ traits, taken }) =>
      Boolean(within(traits, -Infinity, Infinity) && texts(taken)),
    );
    for (const [onPins, asLogic] of Object.values<string[][]>(design.controls)) [onPins, asLogic].forEach(texts);
    if (logic.outputs.length !== outputs.length || !(design.period > 0)) return undefined;
    const own = {
      steps: texts(design.steps),
      chains,
      controls: design.controls,
      period: Number(design.period),
      digest: Number(design.digest),
      runs: within([design.runs], 1, 2 ** 30)[0],
      words: texts(design.words),
      isSearched: design.isSearched === true,
    };
    return { purpose: String(purpose), inputs, outputs, logic, design: own };
  } catch {
    return undefined;
  }
}
