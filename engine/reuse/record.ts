// What a netlist carries so that a later run can go on from it. All of it is a hint: nothing that is read here is trusted.
import { deflateSync, inflateSync } from 'node:zlib';
import type { Cell, Netlist } from '../network/netlist.ts';
import type { Latch, StateRelation } from '../network/ports.ts';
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
  /** The position of each of its bits among those of all adders. */
  bits: number[];
}

/** A design after retiming, with all its cells. Its outputs are its pins. */
export interface RetimedRecord extends NamedLogic {
  /** For each pin, a hash of its logic before any move. */
  hashes: [pin: string, hash: number][];
  /** The latches that the moves have added. */
  added: Latch[];
  relation: StateRelation;
  period: number;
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
  /** The area of the netlist, and the gates and latches of its source. */
  area: number;
  sourceSize: number;
  /** A hash of its source, which tells whether that has been edited. */
  digest: number;
  /** How many runs have led to it, and whether any of them searched. */
  runs: number;
  isSearched: boolean;
  retimed?: RetimedRecord;
}

export interface MappingRecord extends NamedLogic {
  /** The fabric and what the run worked to, as `purposeOf` words it. It is absent in a record made from a plain netlist. */
  purpose?: string;
  design?: DesignRecord;
}

/** A cell as its table, how far back each fan-in is, and its other fields unless it is a plain LUT. */
type PackedCell = [table: string, distances: number[], rest?: Partial<Cell>];
type PackedNetlist = Omit<Netlist, 'cells'> & { cells: PackedCell[] };

const MOST_FANINS = 8;

function packed({ inputCount, cells, outputs }: Netlist): PackedNetlist {
  const pack = ({ table, fanins, kind, tier, pins, inLatch, adder }: Cell, at: number): PackedCell => {
    const own: PackedCell = [table.toString(16), fanins.map((fanin) => inputCount + at - fanin)];
    return kind === 'lut' && !pins && !inLatch ? own : [own[0], own[1], { kind, tier, pins, inLatch, adder }];
  };
  return { inputCount, cells: cells.map(pack), outputs };
}

/** Refuses what could make a later step loop or swell. Any other damage makes a step or the proof fail. */
function unpacked({ inputCount, cells, outputs }: PackedNetlist): Netlist {
  const below = (end: number, signals: number[]): number[] => {
    if (signals.every((signal) => Number.isInteger(signal) && signal >= 0 && signal < end)) return signals;
    throw new RangeError('a signal is out of range');
  };
  const unpack = (
    [digits, distances, { kind = 'lut', tier, pins, inLatch, adder } = {}]: PackedCell,
    at: number,
  ): Cell => {
    const fanins = below(
      inputCount + at,
      distances.slice(0, MOST_FANINS).map((distance) => inputCount + at - distance),
    );
    const table = BigInt.asUintN(2 ** fanins.length, BigInt(`0x${digits}`));
    return { kind, fanins, table, tier, pins, inLatch, adder };
  };
  return { inputCount, cells: cells.map(unpack), outputs: below(inputCount + cells.length, outputs) };
}

export function encodeRecord(record: MappingRecord): string {
  return deflateSync(JSON.stringify(record, (key, value) => (key === 'logic' ? packed(value) : value))).toString(
    'base64url',
  );
}

/** Undefined where the text is cut short or garbled, which the checksum of its compression shows. */
export function decodeRecord(text: string): MappingRecord | undefined {
  try {
    const json = inflateSync(Buffer.from(text, 'base64url'), { maxOutputLength: LIMITS.bytes }).toString();
    const record = JSON.parse(json) as MappingRecord;
    for (const part of [record, record.design?.retimed ?? []].flat())
      part.logic = unpacked({ ...(part.logic as unknown as PackedNetlist), inputCount: part.inputs.length });
    return record;
  } catch {
    return undefined;
  }
}
